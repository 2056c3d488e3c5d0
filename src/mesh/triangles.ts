/** A mesh of triangles whose edges may be curved: geometry and connectivity, and nothing of a solver's. */
import { type Box, distance, lerp, type Point } from "../geometry/rings";
import { gaussRule } from "../numerics/jacobi";

/** How far a curved edge lies from its chord, at the share `t` of the way along. It is zero at both ends. */
export type Bend = (t: number) => Point;

export type Corners = [Point, Point, Point];

export interface TriangleMesh {
  points: Point[];
  /** Three vertices each, anticlockwise. Side s of triangle k runs from vertex 3k + s to the next. */
  triangles: number[];
  /** For each triangle. */
  regions: number[];
  /** By `edgeKey`. Each runs from the lower vertex number to the higher. */
  bends: Map<number, Bend>;
}

const MOST_VERTICES = 2 ** 26;

export const edgeKey = (a: number, b: number): number => Math.min(a, b) * MOST_VERTICES + Math.max(a, b);

export const nextSide = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);

export const sideKey = ({ triangles }: Pick<TriangleMesh, "triangles">, side: number): number =>
  edgeKey(triangles[side], triangles[nextSide(side)]);

export const triangleOf = (side: number): number => Math.floor(side / 3);

export const reversed =
  (bend: Bend): Bend =>
  (t) =>
    bend(1 - t);

export const cornersOf = (
  { points, triangles }: Pick<TriangleMesh, "points"> & { triangles: ArrayLike<number> },
  triangle: number,
): Corners => [
  points[triangles[3 * triangle]],
  points[triangles[3 * triangle + 1]],
  points[triangles[3 * triangle + 2]],
];

export const endsOf = ({ points, triangles }: TriangleMesh, side: number): [Point, Point] => [
  points[triangles[side]],
  points[triangles[nextSide(side)]],
];

/** Positive if the corners run anticlockwise. */
export const signedArea = ([a, b, c]: Corners): number =>
  ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;

export const longestSide = ([a, b, c]: Corners): number =>
  Math.max(distance(a, b), distance(b, c), distance(c, a));

export const lowestAltitude = (corners: Corners): number => (2 * signedArea(corners)) / longestSide(corners);

export const centroidOf = ([a, b, c]: Corners): Point => [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];

/** The angle at `at` between the lines to `a` and `b`, in radians. */
export function angleAt(at: Point, a: Point, b: Point): number {
  const dot = (a[0] - at[0]) * (b[0] - at[0]) + (a[1] - at[1]) * (b[1] - at[1]);
  return Math.atan2(2 * Math.abs(signedArea([at, a, b])), dot);
}

export const smallestAngle = ([a, b, c]: Corners): number =>
  Math.min(angleAt(a, b, c), angleAt(b, c, a), angleAt(c, a, b));

/** A side's bend, in the side's own direction. Undefined if it is straight. */
export function bendOf({ triangles, bends }: TriangleMesh, side: number): Bend | undefined {
  const [from, to] = [triangles[side], triangles[nextSide(side)]];
  const bend = bends.get(edgeKey(from, to));
  return bend && (from < to ? bend : reversed(bend));
}

export const isCurved = (mesh: TriangleMesh, triangle: number): boolean =>
  mesh.bends.size > 0 && [0, 1, 2].some((side) => bendOf(mesh, 3 * triangle + side));

function pointOnSide(mesh: TriangleMesh, side: number, t: number): Point {
  const [x, y] = lerp(...endsOf(mesh, side), t);
  const [dx, dy] = bendOf(mesh, side)?.(t) ?? [0, 0];
  return [x + dx, y + dy];
}

/** The point with these barycentric weights. Each curved side's bend fades towards the other two sides. */
export function pointInTriangle(mesh: TriangleMesh, triangle: number, weights: readonly number[]): Point {
  let [x, y] = [0, 0];
  cornersOf(mesh, triangle).forEach((corner, side) => {
    const [from, to] = [weights[side], weights[(side + 1) % 3]];
    x += from * corner[0];
    y += from * corner[1];
    const bend = from * to > 1e-14 ? bendOf(mesh, 3 * triangle + side) : undefined;
    if (!bend) return;
    const along = to - from;
    const [dx, dy] = bend((1 + along) / 2);
    const blend = (4 * from * to) / (1 - along ** 2);
    x += blend * dx;
    y += blend * dy;
  });
  return [x, y];
}

/** The area of a triangle, with what its curved sides add or take away. */
export function areaOfTriangle(mesh: TriangleMesh, triangle: number): number {
  let area = signedArea(cornersOf(mesh, triangle));
  for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
    if (!bendOf(mesh, side)) continue;
    const [start] = endsOf(mesh, side);
    const { nodes, weights } = gaussRule(8);
    const STEP = 1e-4;
    nodes.forEach((node, i) => {
      const [before, after] = [-STEP, STEP].map((step) => pointOnSide(mesh, side, (1 + node) / 2 + step));
      area += (weights[i] * signedArea([start, before, after])) / (4 * STEP);
    });
  }
  return area;
}

export const NO_SIDE = -1;

/** For each side, the neighbour's side that lies along it, or `NO_SIDE`. */
export function twinSides({ triangles }: Pick<TriangleMesh, "triangles">): Int32Array {
  const twins = new Int32Array(triangles.length).fill(NO_SIDE);
  const waiting = new Map<number, number>();
  triangles.forEach((from, side) => {
    const key = edgeKey(from, triangles[nextSide(side)]);
    const twin = waiting.get(key);
    if (twin === undefined) waiting.set(key, side);
    else [twins[side], twins[twin]] = [twin, side];
  });
  return twins;
}

/** Rectangles cut by parallel diagonals, row by row, with two triangles each. */
export function regularMesh({ min, max }: Box, columns: number, rows: number): TriangleMesh {
  const mesh: TriangleMesh = { points: [], triangles: [], regions: [], bends: new Map() };
  const coordinate = (axis: number, step: number, steps: number): number =>
    step === steps ? max[axis] : min[axis] + ((max[axis] - min[axis]) * step) / steps;
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      mesh.points.push([coordinate(0, i, columns), coordinate(1, j, rows)]);
      if (i === columns || j === rows) continue;
      const [low, high] = [j * (columns + 1) + i, (j + 1) * (columns + 1) + i];
      mesh.triangles.push(low, low + 1, high + 1, low, high + 1, high);
      mesh.regions.push(0, 0);
    }
  }
  return mesh;
}

/** Each edge once, as x0, y0, x1, y1. A curved one comes in several pieces. */
export function edgeSegments(mesh: TriangleMesh): Float32Array {
  const CURVE_PIECES = 8;
  const coordinates: number[] = [];
  twinSides(mesh).forEach((twin, side) => {
    if (twin > side) return;
    const pieces = bendOf(mesh, side) ? CURVE_PIECES : 1;
    for (let piece = 0; piece < pieces; piece++) {
      coordinates.push(...pointOnSide(mesh, side, piece / pieces));
      coordinates.push(...pointOnSide(mesh, side, (piece + 1) / pieces));
    }
  });
  return Float32Array.from(coordinates);
}
