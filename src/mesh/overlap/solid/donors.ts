/** Tensor Lagrange interpolation in a donor grid's indices, Henshaw's (4.1). */
import type { Vector } from "../../../geometry/vectors";
import { clamp } from "../../../numerics/scalar";
import { type Grid, nodeAt } from "./grids";

export interface Donors {
  grid: Grid;
  /** The indices of the point, and of the first donor. */
  position: Vector;
  first: Vector;
  /** The donors along the first two axes, and along the third. */
  width: number;
  depth: number;
  /** How far off centre the point lies, squared, in nodes. */
  skew: number;
}

/** The first of the `width` nodes that lie nearest a position. */
export const centredOn = (position: number, width: number): number => Math.round(position - (width - 1) / 2);

const NEARBY = [0, -1, 1, -2, 2];
const SHIFTS = NEARBY.flatMap((i) => NEARBY.flatMap((j) => NEARBY.map((k): Vector => [i, j, k]))).sort(
  (a, b) => Math.hypot(...a) - Math.hypot(...b),
);

/** A point may lie this far outside its donors, in nodes. */
const OVERHANG = 0.5;

/** The most nearly centred donors in a grid that are all `usable`. */
export function donorsIn(
  grid: Grid,
  position: Vector,
  [width, depth]: readonly number[],
  usable: Uint8Array,
): Donors | undefined {
  const widths = [width, width, depth];
  const centred = position.map((place, axis) =>
    clamp(centredOn(place, widths[axis]), 0, grid.shape[axis] - widths[axis]),
  );
  const holds = (first: number, axis: number): boolean =>
    first >= 0 &&
    first + widths[axis] <= grid.shape[axis] &&
    Math.abs(position[axis] - first - (widths[axis] - 1) / 2) <= (widths[axis] - 1) / 2 + OVERHANG;
  const isWhole = ([i, j, k]: Vector): boolean => {
    for (let row = 0; row < width * depth; row++) {
      const node = nodeAt(grid, i, j + (row % width), k + Math.floor(row / width));
      for (let along = 0; along < width; along++) if (!usable[node + along]) return false;
    }
    return true;
  };
  if (!centred.every(holds)) return undefined;
  for (const shift of SHIFTS) {
    const first: Vector = [centred[0] + shift[0], centred[1] + shift[1], centred[2] + shift[2]];
    if (!first.every(holds) || !isWhole(first)) continue;
    const skew =
      Math.hypot(...first.map((index, axis) => position[axis] - index - (widths[axis] - 1) / 2)) ** 2;
    return { grid, position, first, width, depth, skew };
  }
  return undefined;
}

export function bestOf(candidates: readonly (Donors | undefined)[]): Donors | undefined {
  return candidates.reduce(
    (best, next) => (next && (!best || next.skew < best.skew) ? next : best),
    undefined,
  );
}
