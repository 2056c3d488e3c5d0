/**
 * Polygon booleans and offsets. They are exact on a lattice: inputs are rounded to multiples of `quantum`.
 * Results are simple rings that do not cross one another.
 */
import { difference, EndType, FillRule, inflatePaths, JoinType, union } from "clipper2-ts";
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

/** The outline of a path drawn with a pen of the given width, with mitred corners and flat ends. */
export function thicken(path: readonly Point[], thickness: number, closed: boolean): Ring[] {
  const quantum = quantumFor([path], thickness);
  const ends = closed && path.length > 2 ? EndType.Joined : EndType.Butt;
  const paths = inflatePaths(toLattice([path], quantum), thickness / 2 / quantum, JoinType.Miter, ends);
  return fromLattice(paths, quantum);
}
