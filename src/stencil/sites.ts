/**
 * The places on the grid that hold unknowns, and what lies at and between them. Points are in grid coordinates, and
 * may lie beyond a wall or a periodic side, where the scene and the fields are their own images.
 */
import type { Point } from "../geometry/rings";
import { clamp, wrap } from "../numerics/scalar";
import type { Terms } from "../numerics/sparse";
import { AXES, cellCount, type Grid, isPeriodic } from "../staggered/grid";
import type { Coefficients, Patch } from "../staggered/patch";
import type { Shapes } from "./shapes";

/** Where a grid line passes from one region to another. */
export interface Crossing {
  axis: number;
  /** The coordinate on that axis. */
  position: number;
  point: Point;
  /** The regions before and after it. */
  below: number;
  above: number;
  /** In the scene's units. It points out of `below`, and the curvature is positive where that is convex. */
  normal: Point;
  curvature: number;
}

export const shifted = ([x, y]: Point, axis: number, by: number): Point =>
  axis === 0 ? [x + by, y] : [x, y + by];

export class Sites {
  readonly grid: Grid;
  readonly cells: number;
  /** Those along which the fields can vary. */
  readonly axes: number[];

  constructor(
    readonly patch: Patch,
    readonly shapes: Shapes,
    readonly isCollocated: boolean,
  ) {
    this.grid = patch.grid;
    this.cells = cellCount(patch.grid);
    this.axes = AXES.filter((axis) => !patch.grid[axis].isFlat);
  }

  /** Where a plane's unknown lies in cell (i, j). Planes 1 and 2 are the fluxes, and the rest lie with u. */
  pointOf(plane: number, i: number, j: number): Point {
    if (this.isCollocated) return [i + 0.5, j + 0.5];
    return [plane === 1 ? i : i + 0.5, plane === 2 ? j : j + 0.5];
  }

  locate(index: number): { plane: number; point: Point } {
    const [plane, cell] = [Math.floor(index / this.cells), index % this.cells];
    const width = this.grid[0].size;
    return { plane, point: this.pointOf(plane, cell % width, Math.floor(cell / width)) };
  }

  index(plane: number, [x, y]: Point): number {
    const cell = Math.floor(this.fold(1, y)) * this.grid[0].size + Math.floor(this.fold(0, x));
    return plane * this.cells + cell;
  }

  /** A plane's value at one of its sites. */
  value(plane: number, point: Point): Terms {
    const sign = this.imageSign(plane, 0, point[0]) * this.imageSign(plane, 1, point[1]);
    return [[this.index(plane, point), sign]];
  }

  /** Whether a plane's site is a real one: no image, and no flux through a free wall or along a flat axis. */
  isReal(plane: number, point: Point): boolean {
    return AXES.every((axis) => {
      const { size, sides, isFlat } = this.grid[axis];
      const position = point[axis];
      if (isPeriodic(this.grid[axis])) return !(isFlat && plane === 1 + axis);
      if (position === 1 || position === size - 1) return sides[position === 1 ? 0 : 1] === "pinned";
      return position > 1 && position < size - 1;
    });
  }

  /** At a node or the middle of a face. */
  regionAt([x, y]: Point): number {
    return this.shapes.regionAt([this.fold(0, x), this.fold(1, y)]);
  }

  isMetal(region: number): boolean {
    return this.patch.regions[region].fill.isMetal;
  }

  /** Regions are uniform. */
  material(region: number): Coefficients {
    return this.patch.regions[region].at(0, 0);
  }

  /** The crossing in the half cell after `start`, whose ends must lie in different regions. */
  crossingAfter(start: Point, axis: number): Crossing {
    const middle = shifted(start, axis, 0.25);
    const [below, above] = [start, shifted(start, axis, 0.5)].map((point) => this.regionAt(point));
    const image: Point = [this.fold(0, middle[0]), this.fold(1, middle[1])];
    const senses = AXES.map((other) => (this.wallsPassed(other, middle[other]).length % 2 === 0 ? 1 : -1));
    const { position, normal, curvature } = this.shapes.outlineNear(below, axis, image);
    const point = shifted(middle, axis, senses[axis] * clamp(position - image[axis], -0.25, 0.25));
    return {
      axis,
      position: point[axis],
      point,
      below,
      above,
      normal: [senses[0] * normal[0], senses[1] * normal[1]],
      curvature,
    };
  }

  /** A wall lies one cell in from each end of an axis that is not periodic. */
  private fold(axis: number, position: number): number {
    const { size } = this.grid[axis];
    if (position >= 1 && position <= size - 1) return position;
    if (isPeriodic(this.grid[axis])) return wrap(position, size);
    return size - 1 - Math.abs(wrap(position - 1, 2 * (size - 2)) - (size - 2));
  }

  /** The ends, 0 or 1, of the walls in which a position is mirrored. */
  private wallsPassed(axis: number, position: number): number[] {
    const { size } = this.grid[axis];
    if (isPeriodic(this.grid[axis]) || (position >= 1 && position <= size - 1)) return [];
    const end = position < 1 ? 0 : 1;
    return [end, ...this.wallsPassed(axis, 2 * (end === 0 ? 1 : size - 1) - position)];
  }

  /** The normal flux is odd at a free wall, and the other fields at a pinned one. Absorbers end in a free wall. */
  private imageSign(plane: number, axis: number, position: number): number {
    const isOdd = (end: number): boolean =>
      (this.grid[axis].sides[end] === "pinned") !== (plane === 1 + axis);
    return this.wallsPassed(axis, position).filter(isOdd).length % 2 === 0 ? 1 : -1;
  }
}
