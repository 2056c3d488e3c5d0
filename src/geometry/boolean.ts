/**
 * Polygon booleans and offsets. They are exact on a lattice: inputs are rounded to multiples of `quantum`.
 * Results are simple rings that do not cross one another.
 */
// The package's index would bring all of it into the page, which needs half.
import { ClipType, FillRule, PathType } from "clipper2-ts/dist/Core.js";
import { Clipper64 } from "clipper2-ts/dist/Engine.js";
import { ClipperOffset, EndType, JoinType } from "clipper2-ts/dist/Offset.js";
import { boundsOf, distanceToSegment, type Point, type Ring } from "./rings";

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

function clip(
  kind: ClipType,
  subject: readonly Ring[],
  other: readonly Ring[],
  quantum: number,
  rule = FillRule.NonZero,
): Ring[] {
  const clipper = new Clipper64();
  clipper.addPaths(toLattice(subject, quantum), PathType.Subject);
  clipper.addPaths(toLattice(other, quantum), PathType.Clip);
  const paths: LatticePath[] = [];
  clipper.execute(kind, rule, paths);
  return fromLattice(paths, quantum);
}

export const unite = (rings: readonly Ring[], quantum: number): Ring[] =>
  clip(ClipType.Union, rings, [], quantum);

export const subtractRings = (from: readonly Ring[], removed: readonly Ring[], quantum: number): Ring[] =>
  clip(ClipType.Difference, from, removed, quantum);

export const intersectRings = (first: readonly Ring[], second: readonly Ring[], quantum: number): Ring[] =>
  clip(ClipType.Intersection, first, second, quantum);

/** Simple rings for what is filled wherever the given ones overlap an odd number of times. */
export const uniteEvenOdd = (rings: readonly Ring[], quantum: number): Ring[] =>
  clip(ClipType.Union, rings, [], quantum, FillRule.EvenOdd);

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
  const offset = new ClipperOffset(MITRE_LIMIT, (roundedTo ?? 0) / quantum);
  offset.addPaths(toLattice([path], quantum), joins, ends);
  const paths: LatticePath[] = [];
  offset.execute(thickness / 2 / quantum, paths);
  return fromLattice(paths, quantum);
}

/** Drops the points that the path can do without, to within `tolerance`, by Douglas and Peucker's rule. */
export function thinOut(points: readonly Point[], tolerance: number): Point[] {
  const kept = new Set([0, points.length - 1]);
  const stretches = [[0, points.length - 1]];
  for (const [first, last] of stretches) {
    let [farthest, widest] = [first, tolerance];
    for (let i = first + 1; i < last; i++) {
      const gap = distanceToSegment([points[first], points[last]], points[i]);
      if (gap > widest) [farthest, widest] = [i, gap];
    }
    if (farthest === first) continue;
    kept.add(farthest);
    stretches.push([first, farthest], [farthest, last]);
  }
  // A ring of four points or fewer would fall flat.
  return points.filter((_, i) => points.length < 5 || kept.has(i));
}
