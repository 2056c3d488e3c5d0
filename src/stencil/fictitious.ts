/**
 * The matched interface and boundary method along one grid line, at second order. Where a crossing parts two values
 * of a field, each side's parabola is continued to the far one, and the jump conditions fix those fictitious values.
 * Crossings round a single value are solved together: (19) of Nguyen and Zhao, "A new high order dispersive FDTD
 * method for Drude material with complex interfaces".
 */
import { inverse, Matrix } from "ml-matrix";
import type { Point } from "../geometry/rings";
import { derivativeWeights } from "../numerics/lagrange";
import { clamp } from "../numerics/scalar";
import { sumTerms, type Terms, weighTerms } from "../numerics/sparse";
import { applyDifference, centredDifference, type SchemeContext, YEE_DIFFERENCE } from "./scheme";
import { type Crossing, shifted } from "./sites";

/** A field's value and its slope along the line, on one side of a crossing. */
export type Trace = [value: Terms, slope: Terms];

/** Gives the trace on the other side from that on the reference side. Both parts must be affine in it. */
export interface Jump {
  reference: number;
  across(trace: Trace): Trace;
}

/** The side below a crossing continued to the site above it, and the other way round. */
export type Ghosts = [upwards: Terms, downwards: Terms];

/** Columns from here up stand for fictitious values while they are solved for. */
const UNKNOWN = 2 ** 30;
/** This many crossings on each side are solved with a given one. */
const CHAIN = 2;
/** In cells. Two crossings round a site are kept this far from it, since their system is singular if they meet. */
const LEAST_GAP = 0.02;
/** A parabola between two crossings closer than this has a curvature that would shorten the time step. */
const NARROWEST_CHORD = 0.5;
const SECOND_DIFFERENCE = centredDifference(2, 3);

/** Solves equations, each of which sums to zero, for the `count` unknowns that `unknown` made. */
export function eliminate(equations: Terms[]): Terms[] {
  const matrix = Matrix.zeros(equations.length, equations.length);
  const known = equations.map((terms, row) => {
    for (const [column, weight] of terms) if (column >= UNKNOWN) matrix.set(row, column - UNKNOWN, -weight);
    return terms.filter(([column]) => column < UNKNOWN);
  });
  return inverse(matrix)
    .to2DArray()
    .map((weights) => weighTerms(weights, known));
}

export const unknown = (number: number): Terms => [[UNKNOWN + number, 1]];

/** The two equations that a jump sets between the traces below and above a crossing. */
export function matchTraces(jump: Jump, crossing: Crossing, [below, above]: Trace[]): Terms[] {
  const [reference, other] = jump.reference === crossing.below ? [below, above] : [above, below];
  return jump.across(reference).map((terms, k) => weighTerms([1, -1], [terms, other[k]]));
}

/** The trace of the polynomial through values at these positions. */
export function traceAt(position: number, spacing: number, positions: number[], values: Terms[]): Trace {
  const slopes = derivativeWeights(positions, position, 1).map((weight) => weight / spacing);
  return [weighTerms(derivativeWeights(positions, position, 0), values), weighTerms(slopes, values)];
}

export class MatchedLines {
  private readonly solved = new Map<string, Ghosts>();
  private readonly jumps = new Map<string, Jump>();

  constructor(
    private readonly context: SchemeContext,
    private readonly jumpFor: (plane: number, crossing: Crossing) => Jump,
  ) {}

  /** A plane's derivative midway between two of its sites. */
  slope(plane: number, axis: number, point: Point): Terms {
    const { sites, note } = this.context;
    const [low, high] = [-0.5, 0.5].map((side) => shifted(point, axis, side));
    const [below, here, above] = [low, point, high].map((site) => sites.regionAt(site));
    const difference = (valueAt: (site: Point) => Terms): Terms =>
      applyDifference(sites, YEE_DIFFERENCE, axis, point, valueAt);
    const plain = (site: Point): Terms => sites.value(plane, site);
    if (below === here && here === above) return difference(plain);

    let terms: Terms;
    if (below === above) terms = this.grazingSlope(plane, axis, point, difference(plain));
    else {
      const [upwards, downwards] = this.ghosts(plane, axis, low);
      const [first, second] = here === above ? [downwards, plain(high)] : [plain(low), upwards];
      terms = difference((site) => (site[axis] < point[axis] ? first : second));
    }
    return note({ kind: "irregular", plane, point, axis, derivative: 1, terms });
  }

  /** A plane's second derivative at one of its sites. */
  curvature(plane: number, axis: number, point: Point): Terms {
    const { sites, note } = this.context;
    const before = shifted(point, axis, -1);
    const cuts = [before, point].map((low) => this.crossingAbove(axis, low));
    const isNarrow = cuts[0] && cuts[1] && cuts[1].position - cuts[0].position < NARROWEST_CHORD;
    const terms = applyDifference(sites, SECOND_DIFFERENCE, axis, point, (site) => {
      if (cuts[0] && !isNarrow && site[axis] < point[axis]) return this.ghosts(plane, axis, before)[1];
      if (cuts[1] && !isNarrow && site[axis] > point[axis]) return this.ghosts(plane, axis, point)[0];
      return sites.value(plane, site);
    });
    return (cuts[0] ?? cuts[1])
      ? note({ kind: "irregular", plane, point, axis, derivative: 2, terms })
      : terms;
  }

  /** The crossing between a site and the next of its plane. Two with no such site between them count as one or none. */
  private crossingAbove(axis: number, low: Point): Crossing | undefined {
    const { sites } = this.context;
    const middle = shifted(low, axis, 0.5);
    const [below, above] = [low, shifted(low, axis, 1)].map((site) => sites.regionAt(site));
    if (below === above) return undefined;
    return { ...sites.crossingAfter(sites.regionAt(middle) === below ? middle : low, axis), above };
  }

  private jumpAt(plane: number, crossing: Crossing): Jump {
    const key = `${plane} ${crossing.axis} ${crossing.point.join()} ${crossing.above}`;
    const jump = this.jumps.get(key) ?? this.jumpFor(plane, crossing);
    this.jumps.set(key, jump);
    return jump;
  }

  private ghosts(plane: number, axis: number, low: Point): Ghosts {
    const key = `${plane} ${axis} ${low.join()}`;
    const ghosts = this.solved.get(key) ?? this.solveChain(plane, axis, low);
    this.solved.set(key, ghosts);
    return ghosts;
  }

  private solveChain(plane: number, axis: number, low: Point): Ghosts {
    const { sites, note } = this.context;
    const siteAt = (k: number): Point => shifted(low, axis, k);
    const crossingAt = (k: number): Crossing | undefined => this.crossingAbove(axis, siteAt(k));
    let [first, last] = [0, 0];
    while (first > -CHAIN && crossingAt(first - 1)) first--;
    while (last < CHAIN && crossingAt(last + 1)) last++;

    /** The trace at `position` of the parabola centred on site k. Beyond the chain it drops to a line. */
    const traceOf = (k: number, position: number): Trace => {
      const neighbour = (side: number): Terms | undefined => {
        const gap = k + Math.min(side, 0);
        if (gap >= first && gap <= last) return unknown(2 * (gap - first) + (side < 0 ? 1 : 0));
        return crossingAt(gap) ? undefined : sites.value(plane, siteAt(k + side));
      };
      const values = [neighbour(-1), sites.value(plane, siteAt(k)), neighbour(1)];
      const positions = [k - 1, k, k + 1].filter((_, i) => values[i]);
      const given = values.filter((value) => value !== undefined);
      return traceAt(position, sites.grid[axis].spacing, positions, given);
    };
    const equations = Array.from({ length: last - first + 1 }, (_, i) => first + i).flatMap((k) => {
      const crossing = crossingAt(k) as Crossing;
      const [lowest, highest] = [k + (k > first ? LEAST_GAP : 0), k + 1 - (k < last ? LEAST_GAP : 0)];
      const position = clamp(crossing.position - low[axis], lowest, highest);
      return matchTraces(this.jumpAt(plane, crossing), crossing, [
        traceOf(k, position),
        traceOf(k + 1, position),
      ]);
    });
    const [upwards, downwards] = eliminate(equations).slice(-2 * first);
    return [
      note({ kind: "ghost", plane, point: siteAt(1), axis, derivative: 0, terms: upwards }),
      note({ kind: "ghost", plane, point: low, axis, derivative: 0, terms: downwards }),
    ];
  }

  /** Where a line only grazes a region, both values lie outside it. Their slope is carried in at both crossings. */
  private grazingSlope(plane: number, axis: number, point: Point, slope: Terms): Terms {
    const { sites } = this.context;
    const ends = [-0.5, 0.5].map((side) => shifted(point, axis, side));
    const mean = weighTerms(
      [0.5, 0.5],
      ends.map((site) => sites.value(plane, site)),
    );
    const carried = [ends[0], point].map((start, k) => {
      const crossing = sites.crossingAfter(start, axis);
      const traces: Trace[] = [
        [mean, slope],
        [unknown(0), unknown(1)],
      ];
      const equations = matchTraces(
        this.jumpAt(plane, crossing),
        crossing,
        k === 0 ? traces : traces.toReversed(),
      );
      return [0.5, eliminate(equations)[1]] as const;
    });
    return sumTerms(carried);
  }
}
