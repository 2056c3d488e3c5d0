/** Finds the nodes from which a point of a region takes its value, by tensor Lagrange interpolation. */
import type { Point } from "../../geometry/rings";
import { lagrangeSlopes, lagrangeValues } from "../../numerics/lagrange";
import type { Terms } from "../../numerics/sparse";
import { ACTIVE, type Block, type Collar, foldSign, GHOST, type Grid, nodeAt, UNUSED } from "./grids";
import { regionAt } from "./loops";
import { footingOn, type Wall, WallIndex } from "./wall";

/** A point in a grid's index space. */
export interface Place {
  grid: Grid;
  position: Point;
  /** The gradients of the two indices. */
  gradients: [Point, Point];
}

/** A square of nodes round a place. */
export interface Donors extends Place {
  first: Point;
  width: number;
}

/** In cells, how far off centre a place may lie in its square, beyond the square's own edge. */
const MOST_EXTRAPOLATION = 0.25;

export class DonorFinder {
  readonly index: WallIndex;
  private readonly blocks = new Map<number, Block>();
  /** For each wall, its collars. */
  private readonly collars: Collar[][];

  constructor(
    grids: readonly Grid[],
    private readonly walls: readonly Wall[],
    /** The region outside each wall. */
    private readonly outsides: readonly number[],
    private readonly kinds: Uint8Array,
  ) {
    const depths = grids.map((grid) =>
      grid.kind === "collar" ? (grid.height - 2 * grid.wallRow + 1) * grid.depthStep : 0,
    );
    this.index = new WallIndex(walls, Math.max(...depths) || 1);
    this.collars = walls.map(() => []);
    const numbers = new Map(walls.map((wall, number) => [wall, number]));
    for (const grid of grids) {
      if (grid.kind === "block") this.blocks.set(grid.region, grid);
      else this.collars[numbers.get(grid.wall) ?? 0].push(grid);
    }
  }

  borders(region: number): (wall: number) => boolean {
    return (wall) => wall + 1 === region || this.outsides[wall] === region;
  }

  /** Near a wall only: the region that holds a point. */
  regionNear(point: Point): number | undefined {
    const nearest = this.index.nearest(point, () => true);
    if (!nearest) return undefined;
    const { offset } = footingOn(this.walls[nearest.wall], nearest.node, point);
    // A point on a metal's surface belongs to the side that has a field.
    const [{ side } = { side: 1 }] = this.collars[nearest.wall];
    const slack = 1e-6 * side * this.walls[nearest.wall].spacing;
    return offset + slack >= 0 ? this.outsides[nearest.wall] : nearest.wall + 1;
  }

  regionAt(point: Point): number {
    return this.regionNear(point) ?? regionAt(this.walls, point);
  }

  inBlock(region: number, point: Point): Place | undefined {
    const grid = this.blocks.get(region);
    if (!grid) return undefined;
    const { origin, spacings } = grid;
    return {
      grid,
      position: [(point[0] - origin[0]) / spacings[0], (point[1] - origin[1]) / spacings[1]],
      gradients: [
        [1 / spacings[0], 0],
        [0, 1 / spacings[1]],
      ],
    };
  }

  /** In the collar of the region's nearest wall. */
  inCollar(region: number, point: Point): Place | undefined {
    const nearest = this.index.nearest(point, this.borders(region));
    const grid = nearest && this.collars[nearest.wall].find((collar) => collar.region === region);
    if (!nearest || !grid) return undefined;
    const { along, offset, normal, curvature } = footingOn(grid.wall, nearest.node, point);
    const [perColumn, perRow] = [grid.wall.spacing * (1 + curvature * offset), grid.side * grid.depthStep];
    return {
      grid,
      position: [along, grid.wallRow + offset / perRow],
      gradients: [
        [-normal[1] / perColumn, normal[0] / perColumn],
        [normal[0] / perRow, normal[1] / perRow],
      ],
    };
  }

  /** For a node of another grid. Its donors are never interpolated themselves, so one gather fills every node. */
  forNode(region: number, point: Point, width: number, own: Grid): Donors | undefined {
    const block = own.kind === "collar" ? this.inBlock(region, point) : undefined;
    const isActive = (kind: number): boolean => kind === ACTIVE;
    const centred = block && this.square([block], width, isActive, 0);
    if (centred) return centred;
    const collar = this.inCollar(region, point);
    const places = [block, collar].filter((place) => place !== undefined);
    return this.square(places, width, (kind) => kind === ACTIVE || kind === GHOST, width);
  }

  /** For a monitor or the painter, which may read any node that has a value. */
  forSample(region: number, point: Point, width: number): Donors | undefined {
    const block = this.inBlock(region, point);
    const centred = block && this.square([block], width, (kind) => kind === ACTIVE, 0);
    if (centred) return centred;
    const places = [this.inCollar(region, point), block].filter((place) => place !== undefined);
    return this.square(places, width, (kind) => kind !== UNUSED, width);
  }

  /** The most nearly centred square whose nodes are all acceptable. */
  private square(
    places: Place[],
    width: number,
    accepts: (kind: number) => boolean,
    mostShift: number,
  ): Donors | undefined {
    const half = (width - 1) / 2;
    let best: Donors | undefined;
    let least = Infinity;
    for (const place of places) {
      const [x, y] = place.position;
      const [i0, j0] = [Math.round(x - half), Math.round(y - half)];
      const reach = Math.min(mostShift, Math.ceil(half));
      for (let k = 0; k <= 2 * reach; k++) {
        for (let m = 0; m <= 2 * reach; m++) {
          const [i, j] = [i0 + outwards(m), j0 + outwards(k)];
          const [offX, offY] = [Math.abs(i + half - x), Math.abs(j + half - y)];
          const cost = offX ** 2 + offY ** 2;
          if (cost >= least || Math.max(offX, offY) > half + MOST_EXTRAPOLATION) continue;
          if (!this.isWhole(place.grid, i, j, width, accepts)) continue;
          [best, least] = [{ ...place, first: [i, j], width }, cost];
        }
      }
    }
    return best;
  }

  private isWhole(
    grid: Grid,
    i: number,
    j: number,
    width: number,
    accepts: (kind: number) => boolean,
  ): boolean {
    for (let row = j; row < j + width; row++) {
      for (let column = i; column < i + width; column++) {
        const node = nodeAt(grid, column, row);
        if (node < 0 || !accepts(this.kinds[node])) return false;
      }
    }
    return true;
  }
}

/** 0, 1, −1, 2, −2, … */
const outwards = (k: number): number => (k % 2 === 1 ? (k + 1) / 2 : -k / 2);

/** The value at the donors' place or, given a direction, the slope along it. `ends` are the field's own mirrors. */
export function weightsOf(donors: Donors, direction?: Point, ends = donors.grid.ends): Terms {
  const { grid, position, gradients, first, width } = donors;
  const nodes = Array.from({ length: width }, (_, k) => k);
  const offsets = [position[0] - first[0], position[1] - first[1]];
  const [alongI, alongJ] = offsets.map((offset) => lagrangeValues(nodes, offset));
  const [slopesI, slopesJ] = direction ? offsets.map((offset) => lagrangeSlopes(nodes, offset)) : [];
  const [rateI, rateJ] = gradients.map(([x, y]) => (direction ? x * direction[0] + y * direction[1] : 0));
  const terms: Terms = [];
  for (let k = 0; k < width; k++) {
    for (let m = 0; m < width; m++) {
      const i = first[0] + m;
      const j = first[1] + k;
      const sign = foldSign(i, grid.width, ends[0]) * foldSign(j, grid.height, ends[1]);
      const weight = direction
        ? rateI * slopesI[m] * alongJ[k] + rateJ * alongI[m] * slopesJ[k]
        : alongI[m] * alongJ[k];
      if (Math.abs(weight) > 1e-14) terms.push([nodeAt(grid, i, j), sign * weight]);
    }
  }
  return terms;
}
