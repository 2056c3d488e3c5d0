/**
 * Polygon booleans and offsets. They are exact on a lattice: inputs are rounded to multiples of `quantum`.
 * Results are simple rings that do not cross one another.
 */
import {
  difference,
  EndType,
  FillRule,
  inflatePaths,
  intersect,
  JoinType,
  ramerDouglasPeuckerD,
  union,
} from "clipper2-ts";
import { boundsOf, type Point, type Ring } from "./rings";

type LatticePath = { x: number; y: number }[];

const toLattice = (rings: readonly Ring[], quantum: number): LatticePath[] =>
  rings.map((ring) => ring.map(([x, y]) => ({ x: Math.round(x / quantum), y: Math.round(y / quantum) })));

const fromLattice = (paths: LatticePath[], quantum: number): Ring[] =>
  paths.map((path) => path.map(({ x, y }): Point => [x * quantum, y * quantum]));

/** The finest lattice on which products of coordinates up to `margin` beyond the rings stay exact. */
export function quantumFor(rings: readonly Ring[], margin = 0): number {
  const { min, max } = boundsOf(rings);
  const extent = Math.max(max[0] - min[0], max[1] - min[1]) + 2 * margin;
  return 2 ** (Math.ceil(Math.log2(extent)) - 26);
}

export function unite(rings: readonly Ring[], quantum: number): Ring[] {
  return fromLattice(union(toLattice(rings, quantum), FillRule.NonZero), quantum);
}

export function subtractRings(from: readonly Ring[], removed: readonly Ring[], quantum: number): Ring[] {
  return fromLattice(
    difference(toLattice(from, quantum), toLattice(removed, quantum), FillRule.NonZero),
    quantum,
  );
}

export function intersectRings(first: readonly Ring[], second: readonly Ring[], quantum: number): Ring[] {
  return fromLattice(
    intersect(toLattice(first, quantum), toLattice(second, quantum), FillRule.NonZero),
    quantum,
  );
}

/** Simple rings for what is filled wherever the given ones overlap an odd number of times. */
export function uniteEvenOdd(rings: readonly Ring[], quantum: number): Ring[] {
  return fromLattice(union(toLattice(rings, quantum), FillRule.EvenOdd), quantum);
}

/**
 * The outline of a path drawn with a pen of the given width. Corners are mitred and ends flat, unless they are
 * to be `roundedTo` within a tolerance.
 */
export function thicken(
  path: readonly Point[],
  thickness: number,
  closed: boolean,
  roundedTo?: number,
): Ring[] {
  const quantum = quantumFor([path], thickness);
  const openEnds = roundedTo ? EndType.Round : EndType.Butt;
  const ends = closed && path.length > 2 ? EndType.Joined : openEnds;
  const joins = roundedTo ? JoinType.Round : JoinType.Miter;
  const MITRE_LIMIT = 2;
  const paths = inflatePaths(
    toLattice([path], quantum),
    thickness / 2 / quantum,
    joins,
    ends,
    MITRE_LIMIT,
    (roundedTo ?? 0) / quantum,
  );
  return fromLattice(paths, quantum);
}

/** Drops the points that the path can do without, to within `tolerance`. */
export function thinOut(points: readonly Point[], tolerance: number): Point[] {
  const path = points.map(([x, y]) => ({ x, y }));
  return ramerDouglasPeuckerD(path, tolerance).map(({ x, y }) => [x, y]);
}
