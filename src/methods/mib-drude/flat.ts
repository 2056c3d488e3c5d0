/** Differences of order 2M beside flat interfaces, with M fictitious values on each side (section 5.1 of the paper). */
import { Matrix, solve } from "ml-matrix";
import type { Point } from "../../geometry/rings";
import { derivativeWeights } from "../../numerics/lagrange";
import { sum } from "../../numerics/scalar";
import { type Terms, weighTerms } from "../../numerics/sparse";
import { eliminate, matchTraces, traceAt, unknown } from "../../stencil/fictitious";
import {
  applyDifference,
  centredDifference,
  type Difference,
  type SchemeContext,
} from "../../stencil/scheme";
import { type Crossing, shifted } from "../../stencil/sites";
import { jumpAt, type OneSided, RATE } from "./jumps";

/** The polynomial that passes through the value at `pin` and best fits those at `others`, as the weights of them all. */
function pinnedFit(pin: number, others: number[], degree: number): (x: number) => number[] {
  const powers = (x: number): number[] =>
    Array.from({ length: degree }, (_, k) => ((x - pin) / degree) ** (k + 1));
  const coefficients = solve(new Matrix(others.map(powers)), Matrix.eye(others.length));
  return (x) => {
    const weights = Matrix.rowVector(powers(x)).mmul(coefficients).to1DArray();
    return [1 - sum(weights), ...weights];
  };
}

export class FlatLines {
  /** For each plane and crossing: the side below continued upwards, and the side above downwards, nearest first. */
  private readonly solved = new Map<string, Terms[][]>();
  private readonly first: Difference;
  private readonly second: Difference;

  constructor(
    private readonly context: SchemeContext,
    private readonly order: number,
  ) {
    this.first = centredDifference(1, order);
    this.second = centredDifference(2, order + 1);
  }

  slope(plane: number, axis: number, point: Point): Terms {
    return this.differentiate(this.first, plane, axis, point);
  }

  curvature(plane: number, axis: number, point: Point): Terms {
    return this.differentiate(this.second, plane, axis, point);
  }

  private differentiate(difference: Difference, plane: number, axis: number, point: Point): Terms {
    const { sites, note } = this.context;
    const region = sites.regionAt(point);
    let isIrregular = false;
    const terms = applyDifference(sites, difference, axis, point, (site) => {
      if (sites.regionAt(site) === region) return sites.value(plane, site);
      isIrregular = true;
      const sense = Math.sign(site[axis] - point[axis]);
      let inside = point;
      while (sites.regionAt(shifted(inside, axis, sense / 2)) === region)
        inside = shifted(inside, axis, sense / 2);
      const crossing = sites.crossingAfter(sense > 0 ? inside : shifted(inside, axis, -0.5), axis);
      const [nearest] = this.sitesBeside(plane, crossing, sense, 1);
      return this.ghosts(plane, crossing)[sense > 0 ? 0 : 1][Math.abs(site[axis] - nearest[axis])];
    });
    const { derivative } = difference;
    return isIrregular ? note({ kind: "irregular", plane, point, axis, derivative, terms }) : terms;
  }

  /** A plane's sites below (−1) or above (+1) a crossing, nearest first. */
  private sitesBeside(
    plane: number,
    { axis, point, below }: Crossing,
    sense: number,
    count: number,
  ): Point[] {
    const { sites } = this.context;
    let last = shifted(sites.pointOf(plane, Math.floor(point[0]), Math.floor(point[1])), axis, 1);
    while (sites.regionAt(last) !== below) last = shifted(last, axis, -1);
    return Array.from({ length: count }, (_, k) => shifted(last, axis, sense > 0 ? 1 + k : -k));
  }

  /**
   * The two conditions fix the first ghost of each side. The paper finds the others from the same conditions on
   * polynomials of ever higher degree. The first polynomial meets those already, so it gives them all.
   */
  private ghosts(plane: number, crossing: Crossing): Terms[][] {
    const { axis, point, position } = crossing;
    const key = `${plane} ${point.join()}`;
    const known = this.solved.get(key);
    if (known) return known;

    const { order } = this;
    const { sites, note, isDamped } = this.context;
    const jump = jumpAt(this.context, plane, crossing, (region) => this.fieldsIn(region, crossing));
    // Through the paper's few nodes the polynomial swings so far that waves gain at each reflection.
    const count = isDamped ? 2 * order - 2 : order;
    const beside = [-1, 1].map((sense) => this.sitesBeside(plane, crossing, sense, count));
    const polynomial = (side: number, ghost: Terms): ((x: number) => Terms) => {
      const values = [ghost, ...beside[side].map((site) => sites.value(plane, site))];
      const weightsAt = pinnedFit(
        beside[1 - side][0][axis],
        beside[side].map((site) => site[axis]),
        order,
      );
      return (x) => weighTerms(weightsAt(x), values);
    };
    const traces = beside.map((own, side) => {
      const positions = [beside[1 - side][0], ...own.slice(0, order)].map((site) => site[axis]);
      return traceAt(
        position,
        sites.grid[axis].spacing,
        positions,
        positions.map(polynomial(side, unknown(side))),
      );
    });
    const ghosts = eliminate(matchTraces(jump, crossing, traces)).map((first, side) => {
      const valueAt = polynomial(side, first);
      return beside[1 - side]
        .slice(0, order / 2)
        .map((site) =>
          note({ kind: "ghost", plane, point: site, axis, derivative: 0, terms: valueAt(site[axis]) }),
        );
    });
    this.solved.set(key, ghosts);
    return ghosts;
  }

  /** One-sided polynomials across the interface, and centred differences along it. */
  private fieldsIn(region: number, crossing: Crossing): OneSided {
    const { sites } = this.context;
    const { axis, position } = crossing;
    const sense = region === crossing.below ? -1 : 1;
    const atCrossing = (plane: number, derivative: number, valueAt: (site: Point) => Terms): Terms => {
      const points = this.sitesBeside(plane, crossing, sense, this.order + (plane === 0 ? 2 : 1));
      const weights = derivativeWeights(
        points.map((site) => site[axis]),
        position,
        derivative,
      );
      const scale = sites.grid[axis].spacing ** -derivative;
      return weighTerms(
        weights.map((weight) => scale * weight),
        points.map(valueAt),
      );
    };
    const u = (site: Point): Terms => sites.value(0, site);
    const along = sites.axes.filter((other) => other !== axis);
    return {
      value: atCrossing(0, 0, u),
      rate: atCrossing(0, 0, (node) => sites.value(RATE, node)),
      laplacian: [
        ...atCrossing(0, 2, u),
        ...along.flatMap((other) => atCrossing(0, 0, (node) => this.curvature(0, other, node))),
      ],
      divergence: [
        ...atCrossing(1 + axis, 1, (face) => sites.value(1 + axis, face)),
        ...along.flatMap((other) => atCrossing(0, 0, (node) => this.slope(1 + other, other, node))),
      ],
    };
  }
}
