/**
 * Solves the conditions on one chart's wall for its ghosts, as sweeps over the wall.
 *
 * Mixed derivatives tie each node's ghosts to its neighbours', and that coupled system can be singular. So each node is
 * first solved alone without them, and then again with them taken from that guess. This keeps the order.
 */
import type { Vector } from "../../geometry/vectors";
import type { Chart } from "../../mesh/overlap/solid/chart";
import type { Collar } from "../../mesh/overlap/solid/grids";
import { AXES } from "../../mesh/overlap/solid/lattice";
import { invertByLu } from "../../numerics/dense-inverse";
import type { WaveMedium } from "../../sources/currents";
import { FOURTH_ORDER, SECOND_ORDER } from "../ghosts";
import { type Metric, plainLaplacian, slopeOf } from "../laplacians";
import { Calculus, type Factor, type Field, mapField, product, type Stencil, valueAt } from "../stencil";
import {
  acrossInterface,
  type Condition,
  NORMAL,
  onMetal,
  type Surface,
  type WallVector,
} from "./conditions";
import { orthogonalMetric, spacingOf } from "./patches";

/** Where a value for each of the chart's columns starts in the state, for each quantity that the scheme fills. */
export type Place = number[];

/** A sum of operators along the wall. */
export type Form = [Place, Factor][];

export type WallUpdate = [target: Place, form: Form];

export interface Side {
  collar: Collar;
  medium: WaveMedium;
  /** A component on a line, counted from the wall. */
  line(line: number, component: number): Place;
  /** A component of a guess. Its neighbouring charts' columns are filled in. */
  guess(vector: Exclude<WallVector, "field">, component: number): Place;
}

const LINES = [-2, -1, 0, 1, 2];

/** Lengths are in `unit`s. */
function surfaceOf(chart: Chart, unit: number, order: number): Surface {
  const shape = [chart.width, chart.height];
  const spacingsAt = (offset: number): Float64Array[] =>
    [0, 1].map((axis) =>
      Float64Array.from(
        { length: chart.columns },
        (_, column) => spacingOf(chart, column, offset * unit, axis) / unit,
      ),
    );
  const metricAt = (offset: number): Metric => orthogonalMetric(shape, spacingsAt(offset), 1);
  const STEP = 1e-3;
  const [spacings, above] = [spacingsAt(0), spacingsAt(STEP)];
  const [first, second] = spacings.map((spacing, axis) =>
    spacing.map((h, k) => (above[axis][k] / h - 1) / STEP),
  );
  const metric = metricAt(0);
  const { calculus, R } = metric;
  const { plus, times, overAxes } = calculus;
  const narrow = plainLaplacian(metric, 2);
  const fallsOf = (accuracy: number): Stencil[] =>
    spacings.map((spacing, axis) =>
      times(
        mapField(spacing, (h) => -1 / h),
        slopeOf(calculus, axis, accuracy),
      ),
    );
  return {
    K: first.map((curvature, k) => curvature + second[k]),
    Kn: first.map((curvature, k) => -(curvature ** 2) - second[k] ** 2),
    laplacian: plainLaplacian(metric, order),
    narrow,
    wide: plus(
      narrow,
      overAxes((axis) => times(1 / 4, R[axis][axis], calculus.second(axis, 2))),
    ),
    laplacianSlope: plus(
      ...[STEP, -STEP].map((offset) => times(0.5 / offset, plainLaplacian(metricAt(offset), 2))),
    ),
    falls: fallsOf(order),
    narrowFalls: fallsOf(2),
  };
}

export class Wall {
  readonly chart: Chart;
  readonly calculus: Calculus;
  private readonly surface: Surface;
  /** For each of a node's axes, its components. */
  private readonly frame: Float64Array[][];
  /** For each axis: its conditions, and for each of those, the sum of its known terms and of its guessed ones. */
  private readonly equations: { condition: Condition; known: Place; guessed?: Place }[][];

  constructor(
    /** One for metal, and two for an interface. */
    readonly sides: Side[],
    private readonly order: number,
    private readonly allocate: () => Place,
  ) {
    const { chart, depthStep } = sides[0].collar;
    this.chart = chart;
    this.calculus = new Calculus([chart.width, chart.height]);
    this.surface = surfaceOf(chart, depthStep, order);
    const frames = Array.from({ length: chart.columns }, (_, column): Vector[] => chart.frameAt(column));
    this.frame = AXES.map((axis) =>
      AXES.map((part) => Float64Array.from(frames, (frame) => frame[axis][part])),
    );
    this.equations = AXES.map((axis) =>
      (sides.length > 1 ? acrossInterface : onMetal)(this.surface, axis)
        .filter(({ isDerived }) => order === 4 || !isDerived)
        .map((condition) => ({
          condition,
          known: allocate(),
          guessed: condition.along?.some(([vector]) => vector !== "field") ? allocate() : undefined,
        })),
    );
  }

  /** How far past the stepped columns the wall has values. */
  get reach(): number {
    return this.order / 2 + 1;
  }

  /** The known terms of the condition on div E. */
  get divergence(): Place {
    return this.equations[NORMAL][0].known;
  }

  /** The solves that follow the first. An interface's guess at ΔE is good enough only after one of them. */
  get sweeps(): number {
    return this.order === 4 ? this.sides.length : 0;
  }

  /**
   * The two stages that set the wall's own values. On an interface, (7.14), the side whose cells hold more of the
   * inertia gives its values to the other.
   */
  projection(): WallUpdate[][] {
    const inertiaOf = ({ medium, collar }: Side): number => medium.a * collar.depthStep;
    const [giver, taker] = this.sides.toSorted((a, b) => inertiaOf(b) - inertiaOf(a)) as [Side, Side?];
    const normalPart = this.allocate();
    const gain = taker ? giver.medium.a / taker.medium.a - 1 : 1;
    return [
      [[normalPart, this.partOf(NORMAL, (component) => giver.line(0, component), gain)]],
      AXES.map((component): WallUpdate => {
        const along: Form = [[normalPart, this.frame[NORMAL][component]]];
        return taker
          ? [taker.line(0, component), [...along, [giver.line(0, component), 1]]]
          : [giver.line(0, component), along];
      }),
    ];
  }

  /** Sums the terms of each condition that read stepped nodes, and clears those that need a guess. */
  knownTerms(): WallUpdate[] {
    return this.equations.flatMap((equations, axis) =>
      equations.flatMap(({ condition, known, guessed }): WallUpdate[] => {
        const onLines = this.sides.flatMap((side) =>
          [0, 1, 2].flatMap((line) =>
            this.partOf(
              axis,
              (component) => side.line(line, component),
              this.weightOn(side, condition, line),
            ),
          ),
        );
        const update: WallUpdate = [known, [...onLines, ...this.termsAlong(condition, false)]];
        return guessed ? [update, [guessed, []]] : [update];
      }),
    );
  }

  guessedTerms(): WallUpdate[] {
    return this.equations
      .flat()
      .flatMap(({ condition, guessed }): WallUpdate[] =>
        guessed ? [[guessed, this.termsAlong(condition, true)]] : [],
      );
  }

  ghosts(): WallUpdate[] {
    const unknowns = this.sides.flatMap((side) =>
      [-1, -2].slice(0, this.order / 2).map((line) => ({ side, line })),
    );
    const size = unknowns.length;
    const inverses = this.equations.map((equations) => {
      const entries = equations.flatMap(({ condition }) =>
        unknowns.map(({ side, line }) => this.weightOn(side, condition, line)),
      );
      const inverse = entries.map(() => new Float64Array(this.chart.columns));
      for (let column = 0; column < this.chart.columns; column++) {
        const matrix = Float64Array.from(entries, (entry) => valueAt(entry, column));
        invertByLu(matrix, size).forEach((value, k) => (inverse[k][column] = -value));
      }
      return inverse;
    });
    return unknowns.flatMap(({ side, line }, unknown) =>
      AXES.map((component): WallUpdate => [
        side.line(line, component),
        this.equations.flatMap((equations, axis) =>
          equations.flatMap(({ known, guessed }, row): Form => {
            const weight = product(this.frame[axis][component], inverses[axis][unknown * size + row]);
            return (guessed ? [known, guessed] : [known]).map((place) => [place, weight]);
          }),
        ),
      ]),
    );
  }

  /** ∂E/∂n and ΔE on the wall, from the ghosts so far. */
  guesses(): WallUpdate[] {
    const { K, laplacian } = this.surface;
    return this.sides.flatMap((side) =>
      AXES.flatMap((component) => {
        const formOf = (jet: Condition["jet"]): Form =>
          LINES.map((line) => [side.line(line, component), this.jetOn(side, { jet }, line)]);
        const slope: WallUpdate = [side.guess("slope", component), formOf([[1, 1]])];
        // prettier-ignore
        const bend: Form = [...formOf([[2, 1], [1, K]]), [side.line(0, component), laplacian]];
        return this.sides.length > 1 ? [slope, [side.guess("laplacian", component), bend]] : [slope];
      }),
    );
  }

  /** An operator on a vector's part along one of each node's own axes. */
  private partOf(axis: number, vector: (component: number) => Place, operator: Factor): Form {
    return AXES.map((component) => [
      vector(component),
      this.calculus.times(this.frame[axis][component], operator),
    ]);
  }

  private termsAlong(condition: Condition, areGuessed: boolean): Form {
    return this.sides.flatMap((side) =>
      (condition.along ?? [])
        .filter(([vector]) => (vector !== "field") === areGuessed)
        .flatMap(([vector, axis, operator]) =>
          this.partOf(
            axis,
            (component) => (vector === "field" ? side.line(0, component) : side.guess(vector, component)),
            this.calculus.times(strengthOf(side, condition), operator),
          ),
        ),
    );
  }

  private weightOn(side: Side, condition: Condition, line: number): Field {
    return product(strengthOf(side, condition), this.jetOn(side, condition, line));
  }

  /** The weight of one line in a sum of derivatives along the normal. */
  private jetOn({ collar }: Side, { jet, isDerived }: Condition, line: number): Field {
    const table = this.order === 4 && !isDerived ? FOURTH_ORDER : SECOND_ORDER;
    const closeness = (collar.side * this.sides[0].collar.depthStep) / collar.depthStep;
    const parts = jet.filter(([p]) => table[p][line + 2] !== 0);
    const [sum] = this.calculus.plus(
      ...parts.map(([p, weight]) => product(closeness ** p * table[p][line + 2], weight)),
    );
    return (sum as Stencil[number] | undefined)?.weight ?? 0;
  }
}

const strengthOf = ({ collar, medium }: Side, { factor }: Condition): number =>
  collar.side * (factor?.(medium) ?? 1);
