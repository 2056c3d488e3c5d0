/** Where the regions lie on the grid: from their outlines, or exactly for flat layers. */
import { Boundary, type Foot } from "../geometry/boundaries";
import type { FlatLayers } from "../geometry/flat-layers";
import { scanLines } from "../geometry/raster";
import { mapRings, type Point } from "../geometry/rings";
import { clamp } from "../numerics/scalar";
import { AXES, isPeriodic, oriented, spacingsOf } from "../staggered/grid";
import type { Patch } from "../staggered/patch";

/** Points are in grid coordinates, and within the grid. */
export interface Shapes {
  /** At a node or the middle of a face. */
  regionAt(point: Point): number;
  /** The nearest place where a region's outline crosses the line of nodes through a point. */
  outlineNear(region: number, axis: number, point: Point): Outline;
}

type Outline = { position: number } & Pick<Foot, "normal" | "curvature">;

const nearestOf = (stops: readonly number[], position: number): number =>
  stops.reduce(
    (best, stop) => (Math.abs(stop - position) < Math.abs(best - position) ? stop : best),
    Infinity,
  );

export class DrawnShapes implements Shapes {
  /** The larger spacing. */
  readonly scale: number;
  /** The regions at the nodes, the x faces and the y faces of the patch. */
  private readonly maps: Int32Array[];
  private readonly stops: number[][][][];
  private readonly boundaries: Boundary[];

  constructor(private readonly patch: Patch) {
    const { regions, grid, width, height } = patch;
    this.scale = Math.max(...spacingsOf(grid));
    this.maps = [this.paint(0.5, 0.5), this.paint(0, 0.5), this.paint(0.5, 0)];
    this.stops = regions.map(({ rings }) =>
      AXES.map((axis) => scanLines(rings, axis, 0.5, axis === 0 ? height : width).map((line) => line.flat())),
    );
    this.boundaries = regions.map(({ rings }) => {
      const scaled = mapRings(rings, ([x, y]) => [x * this.spacing(0), y * this.spacing(1)]);
      return new Boundary(scaled, this.scale);
    });
  }

  regionAt([x, y]: Point): number {
    const { halo, width } = this.patch;
    const [i, j] = [Math.floor(x), Math.floor(y)];
    return this.maps[i === x ? 1 : j === y ? 2 : 0][(j + halo[1]) * width + i + halo[0]];
  }

  outlineNear(region: number, axis: number, point: Point): Outline {
    const { halo } = this.patch;
    const line = this.stops[region][axis][Math.floor(point[1 - axis]) + halo[1 - axis]];
    const stop = nearestOf(line, point[axis] + halo[axis]) - halo[axis];
    const position = clamp(stop, point[axis] - 0.5, point[axis] + 0.5);
    const foot = this.nearest(region, oriented(axis, position, point[1 - axis]), 1);
    return { position, normal: foot?.normal ?? oriented(axis, 1, 0), curvature: foot?.curvature ?? 0 };
  }

  /** The nearest part of a region's outline, within so many cells. Its lengths are in the scene's unit. */
  nearest(region: number, [x, y]: Point, reach: number): Omit<Foot, "point"> | undefined {
    const { halo } = this.patch;
    const scaled: Point = [(x + halo[0]) * this.spacing(0), (y + halo[1]) * this.spacing(1)];
    return this.boundaries[region].nearest(scaled, reach * this.scale);
  }

  /** Each region's outline, and the way from its coordinates back to the grid's. */
  outlines(): { boundaries: Boundary[]; toGrid: (point: Point) => Point } {
    const { halo } = this.patch;
    return {
      boundaries: this.boundaries,
      toGrid: ([x, y]) => [x / this.spacing(0) - halo[0], y / this.spacing(1) - halo[1]],
    };
  }

  /** Points a cell apart along the outlines that lie on the grid. */
  trace(): Point[] {
    const { boundaries, toGrid } = this.outlines();
    return boundaries
      .flatMap((boundary) => boundary.walk(this.scale).flat())
      .map(({ point }) => toGrid(point))
      .filter((point) => this.patch.grid.every(({ size }, axis) => point[axis] >= 0 && point[axis] <= size));
  }

  private spacing(axis: number): number {
    const { isFlat, spacing } = this.patch.grid[axis];
    return isFlat ? this.scale : spacing;
  }

  private paint(offsetX: number, offsetY: number): Int32Array {
    const { regions, width, height } = this.patch;
    const map = new Int32Array(width * height).fill(-1);
    const column = (x: number): number => clamp(Math.ceil(x - offsetX), 0, width);
    regions.forEach(({ rings }, region) => {
      scanLines(rings, 0, offsetY, height).forEach((intervals, row) => {
        for (const [start, end] of intervals)
          map.fill(region, row * width + column(start), row * width + column(end));
      });
    });
    // Rounding can leave a hair's gap between two regions.
    for (let cell = 0; cell < map.length; cell++) if (map[cell] < 0) map[cell] = map[cell - 1] ?? 0;
    return map;
  }
}

/** Outlines are rounded to about 1e-5 of a cell, which a scheme of high order would notice. */
export class LayeredShapes implements Shapes {
  readonly axis: number;
  /** Where the interfaces lie. A site on one belongs to the layer before it. */
  readonly cuts: number[];
  private readonly regions: number[];

  constructor({ grid, regions }: Patch, { axis, layers }: FlatLayers) {
    const { origin, spacing, size } = grid[axis];
    // An interface that is meant to lie on a node must not be rounded to before it.
    const snapped = (x: number): number =>
      Math.abs(x - Math.round(2 * x) / 2) < 1e-10 ? Math.round(2 * x) / 2 : x;
    this.axis = axis;
    this.cuts = layers.slice(1).map(({ start }) => snapped((start - origin) / spacing));
    this.regions = layers.map(({ material }) => regions.findIndex(({ fill }) => fill.name === material));
    if (isPeriodic(grid[axis]) && this.regions[0] !== this.regions.at(-1)) {
      this.cuts = [0, ...this.cuts, size];
      this.regions = [this.regions[layers.length - 1], ...this.regions, this.regions[0]];
    }
  }

  regionAt(point: Point): number {
    return this.regions[this.layerAt(point[this.axis])];
  }

  /** Layer n lies between cuts n − 1 and n. */
  layerAt(position: number): number {
    return this.cuts.findLastIndex((cut) => cut < position) + 1;
  }

  outlineNear(region: number, axis: number, point: Point): Outline {
    const position = nearestOf(this.cuts, point[axis]);
    const sense = this.regions[this.cuts.indexOf(position)] === region ? 1 : -1;
    return { position, normal: oriented(axis, sense, 0), curvature: 0 };
  }
}
