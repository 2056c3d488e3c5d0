/**
 * The augmented system. Outside the conductor u is taken as 0, so it jumps at each crossing. The unknowns Q are
 * those jumps, hᵏ[u⁽ᵏ⁾] for k = 0 to 4, and they correct the box's plain differences near the wall.
 */
import { derivativeTable } from "../../numerics/lagrange";
import { packRows, scaleTerms, type SparseMatrix, type Terms } from "../../numerics/sparse";
import { transposeSparse } from "../../numerics/sparse-product";
import type { Conductor } from "./body";
import { lineStart, nodeCount, stridesOf } from "./box";
import { type Crossing, type Fictitious, lastInside } from "./fictitious";

/** In two dimensions or three. */
export type Place = readonly number[];

const JUMPS = 5;
/** The second difference (10), by distance from its centre. */
export const SECOND_DIFFERENCE = [-5 / 2, 4 / 3, -1 / 12];

/** A crossing, with the values beyond it and those beyond the other end of its run. */
export interface ClosedCrossing extends Crossing<Place> {
  values: Fictitious<Place>[];
  opposite: Fictitious<Place>[];
}

export interface JumpSystem {
  /** Q = `fromField` · U + `fromWalls` · levels. This is (21), with `fromField` as −C. */
  fromField: SparseMatrix;
  fromWalls: SparseMatrix;
  /** B, of (11) to (18). */
  corrections: SparseMatrix;
}

/** `datumOf` gives the wall's temperature or flux for a fictitious value, as terms in the levels. */
export function assembleJumps(
  body: Conductor,
  crossings: readonly ClosedCrossing[],
  datumOf: (value: Fictitious<Place>) => Terms,
): JumpSystem {
  const jumps = crossings.flatMap((crossing) => jumpsAt(body, crossing, datumOf));
  const columns = packRows(crossings.flatMap((crossing) => correctionsBy(body, crossing)));
  return {
    fromField: packRows(jumps.map(({ field }) => field)),
    fromWalls: packRows(jumps.map(({ walls }) => walls)),
    corrections: transposeSparse(columns, nodeCount(body.box)),
  };
}

/** The node at a place on a crossing's grid line. */
export function nodeOnLine({ box }: Conductor, { axis, line }: Crossing<Place>, place: number): number {
  return lineStart(box, axis, line) + place * stridesOf(box)[axis];
}

/** (19) and (20): the derivatives of the quartic through two nodes outside and three inside, right minus left. */
function jumpsAt(
  body: Conductor,
  crossing: ClosedCrossing,
  datumOf: (value: Fictitious<Place>) => Terms,
): { field: Terms; walls: Terms }[] {
  const { axis, run, outward, at, values, opposite } = crossing;
  const depths = [2, 1, 0, -1, -2];
  const places = depths.map((depth) => lastInside(crossing) + outward * depth);
  const samples = depths.map((depth, m): { field: Terms; walls: Terms } => {
    const value: Fictitious<Place> | undefined =
      depth > 0 ? values[depth - 1] : opposite[run.low - run.high - depth - 1];
    if (!value) return { field: [[nodeOnLine(body, crossing, places[m]), 1]], walls: [] };
    return { field: value.terms, walls: scaleTerms(datumOf(value), value.dataWeight) };
  });
  return derivativeTable(places.map((place) => place - at[axis])).map((weights) => ({
    field: samples.flatMap(({ field }, m) => scaleTerms(field, -outward * weights[m])),
    walls: samples.flatMap(({ walls }, m) => scaleTerms(walls, -outward * weights[m])),
  }));
}

/** For each jump, what it adds at each node whose difference reaches across: the Taylor series of Theorems 1 to 4. */
function correctionsBy(body: Conductor, crossing: Crossing<Place>): Terms[] {
  const alpha = crossing.at[crossing.axis];
  const left = lastInside(crossing) - (crossing.outward > 0 ? 0 : 1);
  const columns = Array.from({ length: JUMPS }, (): Terms => []);
  const pairs = [
    [left, left + 1],
    [left, left + 2],
    [left - 1, left + 1],
  ];
  for (const pair of pairs) {
    const nodes = pair.map((place) => nodeOnLine(body, crossing, place));
    if (!nodes.some((node) => body.isInside[node])) continue;
    for (const centre of [0, 1]) {
      const offset = pair[1 - centre] - alpha;
      let weight = SECOND_DIFFERENCE[pair[1] - pair[0]] * (centre === 0 ? -1 : 1);
      for (let k = 0; k < JUMPS; weight *= offset / ++k) columns[k].push([nodes[centre], weight]);
    }
  }
  return columns;
}
