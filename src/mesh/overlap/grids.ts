/** The component grids. Their nodes are numbered one grid after another, row by row. */
import type { Point } from "../../geometry/rings";
import { wrap } from "../../numerics/scalar";
import { offsetFrom, type Wall } from "./wall";

/** What lies past a grid's end: its other end, its image in a mirror half a cell out, or nothing. */
export type End = "wrap" | "even" | "odd" | "none";

export const UNUSED = 0;
/** The scheme steps it. */
export const ACTIVE = 1;
/** It takes its value from another grid. */
export const INTERPOLATED = 2;
/** The conditions on a wall set it. */
export const GHOST = 3;
/** The deepest ghost, which continues those before it. */
export const EXTRAPOLATED = 4;

export interface Sheet {
  start: number;
  width: number;
  height: number;
  /** The low and the high end of each axis. */
  ends: [End, End][];
}

/** A Cartesian grid round one region. All of them lie on one lattice. */
export interface Block extends Sheet {
  kind: "block";
  region: number;
  /** Where its first node lies. */
  origin: Point;
  spacings: Point;
}

/** A thin grid on one side of a wall. Its rows are the wall's offsets, and its columns the wall's normals. */
export interface Collar extends Sheet {
  kind: "collar";
  region: number;
  wall: Wall;
  /** 1 outside the loop, and −1 inside it. */
  side: number;
  /** The row on the wall. Those before it are ghosts. */
  wallRow: number;
  depthStep: number;
}

export type Grid = Block | Collar;

const offsetOfRow = ({ side, wallRow, depthStep }: Collar, row: number): number =>
  side * (row - wallRow) * depthStep;

/** The spacing along a row, over that along the wall. Where it is not positive, the normals have crossed. */
export const stretchAt = (collar: Collar, i: number, row: number): number =>
  1 + collar.wall.curvatures[i] * offsetOfRow(collar, row);

export const pointOf = (grid: Grid, i: number, j: number): Point =>
  grid.kind === "block"
    ? [grid.origin[0] + i * grid.spacings[0], grid.origin[1] + j * grid.spacings[1]]
    : offsetFrom(grid.wall, i, offsetOfRow(grid, j));

/** The index along an axis that holds the value at `index`. */
export function foldIndex(index: number, count: number, [low]: [End, End]): number {
  if (index >= 0 && index < count) return index;
  if (low === "wrap") return wrap(index, count);
  const within = wrap(index, 2 * count);
  return within < count ? within : 2 * count - 1 - within;
}

/** The factor on that value, which is 0 if there is none. */
export function foldSign(index: number, count: number, ends: [End, End]): number {
  if (index >= 0 && index < count) return 1;
  const end = ends[index < 0 ? 0 : 1];
  return end === "none" ? 0 : end === "odd" ? -1 : 1;
}

/** The node that holds the value at (i, j), or −1. */
export function nodeAt({ start, width, height, ends }: Sheet, i: number, j: number): number {
  if (foldSign(i, width, ends[0]) === 0 || foldSign(j, height, ends[1]) === 0) return -1;
  return start + foldIndex(j, height, ends[1]) * width + foldIndex(i, width, ends[0]);
}

export function forEachNode(sheet: Sheet, visit: (node: number, i: number, j: number) => void): void {
  for (let j = 0, node = sheet.start; j < sheet.height; j++) {
    for (let i = 0; i < sheet.width; i++) visit(node++, i, j);
  }
}
