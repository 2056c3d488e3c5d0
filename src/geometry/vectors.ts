/** Points and directions in 3D. */
import { toRadians } from "../numerics/scalar";

export type Vector = readonly [x: number, y: number, z: number];

/** A box along the axes. */
export interface Block {
  min: Vector;
  max: Vector;
}

/** A 1D or 2D scene lies at z = 0. */
export const toVector = (parts: ArrayLike<number>): Vector => [parts[0], parts[1] ?? 0, parts[2] ?? 0];

export const vectorOf = (part: (axis: number) => number): Vector => [part(0), part(1), part(2)];

export const axisVector = (axis: number, length = 1): Vector =>
  vectorOf((other) => (other === axis ? length : 0));

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const scaled = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];

/** a + factor · b */
export const plus = (a: Vector, b: Vector, factor = 1): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];

export const minus = (a: Vector, b: Vector): Vector => plus(a, b, -1);

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

/** The zero vector stays as it is. */
export function unit(a: Vector): Vector {
  const length = Math.hypot(...a) || 1;
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** Where the x, y and z axes point after turns about x, then y, then z, in degrees. Right angles are exact. */
export function turnedAxes(degrees: readonly number[] = [0, 0, 0]): [Vector, Vector, Vector] {
  const exactly = (turn: (radians: number) => number): number[] =>
    degrees.map((angle) => (angle % 90 === 0 ? Math.round(turn(toRadians(angle))) : turn(toRadians(angle))));
  const [cx, cy, cz] = exactly(Math.cos);
  const [sx, sy, sz] = exactly(Math.sin);
  return [
    [cy * cz, cy * sz, -sy],
    [sx * sy * cz - cx * sz, sx * sy * sz + cx * cz, sx * cy],
    [cx * sy * cz + sx * sz, cx * sy * sz - sx * cz, cx * cy],
  ];
}

/** Points are given flat, three numbers to each. */
export function blockAround(points: ArrayLike<number>): Block {
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    min[i % 3] = Math.min(min[i % 3], points[i]);
    max[i % 3] = Math.max(max[i % 3], points[i]);
  }
  return { min: toVector(min), max: toVector(max) };
}

export const blocksOverlap = (a: Block, b: Block): boolean =>
  [0, 1, 2].every((axis) => a.min[axis] <= b.max[axis] && b.min[axis] <= a.max[axis]);
