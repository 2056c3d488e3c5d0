/** Overlapping grids for a 3D scene: it sorts their nodes into kinds, and finds and checks every donor. */
import type { Distance } from "../../../geometry/distances";
import type { Vector } from "../../../geometry/vectors";
import { ACTIVE, EXTRAPOLATED, GHOST, INTERPOLATED, UNUSED } from "../grids";
import { boundsOf, distanceTo } from "./bodies";
import type { Chart } from "./chart";
import { type Columns, columnsOf } from "./columns";
import { bestOf, type Donors, donorsIn } from "./donors";
import {
  type Block,
  type Collar,
  foldInto,
  type Grid,
  indicesOf,
  nodeAt,
  paddingOf,
  pointOf,
  positionIn,
  sizeOf,
  stridesOf,
} from "./grids";
import type { Copy } from "./lattice";
import type { Layout, Request } from "./layout";

export interface Interpolation {
  node: number;
  donors: Donors;
}

/** Thrown with the place of a node that has no donors. */
export class Orphan extends Error {
  constructor(readonly at: Vector) {
    super("A node has no donors.");
  }
}

export class Composite {
  readonly kinds: Uint8Array;
  /** 1 for the nodes under a collar, where the overlap needs damping. */
  readonly isNear: Uint8Array;
  readonly blocks: Block[];
  readonly collars: Collar[];
  readonly columns = new Map<Chart, Columns>();
  /** In the order in which they are filled: from chart to chart along a line, from collars, past closed sides, and from blocks. */
  readonly betweenCharts: Interpolation[] = [];
  readonly fromCollars: Interpolation[] = [];
  readonly mirrored: Copy[] = [];
  readonly fromBlocks: Interpolation[] = [];
  /** 1 for the nodes that samples, and the collars' fringes, may read. */
  readonly isReadable: Uint8Array;
  private readonly distances: Distance[];

  constructor(
    readonly layout: Layout,
    private readonly request: Request,
  ) {
    const { grids, nodes, bodies, charts, lattice } = layout;
    [this.kinds, this.isNear, this.isReadable] = [0, 1, 2].map(() => new Uint8Array(nodes));
    this.blocks = grids.filter((grid) => grid.kind === "block");
    this.collars = grids.filter((grid) => grid.kind === "collar");
    this.distances = bodies.map(distanceTo);
    charts.forEach((atlas, body) =>
      columnsOf(atlas, lattice, bodies[body].through, request.width).forEach((columns, k) =>
        this.columns.set(atlas[k], columns),
      ),
    );
    const isSound = new Uint8Array(nodes);
    for (const collar of this.collars) this.sortCollar(collar, isSound);
    for (const block of this.blocks) this.sortBlock(block, isSound);
    for (const collar of this.collars) this.fillCollar(collar, isSound);
  }

  columnsOf({ chart }: Collar): Columns {
    return this.columns.get(chart) as Columns;
  }

  regionAt(at: Vector): number {
    return 1 + this.distances.findLastIndex((distance) => distance(...at) <= 0);
  }

  blockOf(region: number): Block | undefined {
    return this.blocks.find((block) => block.region === region);
  }

  /** The nearest wall of a region, and how far within the region a point lies. */
  nearestWall(region: number, at: Vector): { body: number; clearance: number } {
    const nearest = { body: -1, clearance: Infinity };
    this.layout.bodies.forEach(({ outside }, body) => {
      const side = outside === region ? 1 : body + 1 === region ? -1 : 0;
      const clearance = side === 0 ? Infinity : side * this.distances[body](...at);
      if (clearance < nearest.clearance) Object.assign(nearest, { body, clearance });
    });
    return nearest;
  }

  /** Donors among the collars of a region's nearest wall. */
  inCollars(region: number, at: Vector, width: number, usable: Uint8Array): Donors | undefined {
    const { body } = this.nearestWall(region, at);
    const collars = this.collars.filter((collar) => collar.body === body && collar.region === region);
    return this.bestIn(collars, at, [width, width], usable);
  }

  private bestIn(grids: Grid[], at: Vector, widths: number[], usable: Uint8Array): Donors | undefined {
    let best: Donors | undefined;
    for (const grid of grids) {
      if (best && best.skew <= 0.75) break;
      best = bestOf([best, donorsIn(grid, positionIn(this.layout.lattice, grid, at), widths, usable)]);
    }
    return best;
  }

  private sortCollar(collar: Collar, isSound: Uint8Array): void {
    const { start, chart, shape, wallLine, topLine } = collar;
    const columns = this.columnsOf(collar);
    const { reach } = this.request;
    this.isNear.fill(1, start, start + sizeOf(collar));
    for (let line = 0, node = start; line < shape[2]; line++) {
      for (let column = 0; column < chart.columns; column++, node++) {
        const distance = columns.distances[column];
        const isValued =
          line <= topLine ? distance <= reach || columns.isSound[column] : distance + line - topLine <= reach;
        if (!isValued) continue;
        const own = line > topLine ? INTERPOLATED : line >= wallLine ? ACTIVE : GHOST;
        this.kinds[node] = line === 0 ? EXTRAPOLATED : distance > 0 ? INTERPOLATED : own;
        this.isReadable[node] = Number(line > 0);
        isSound[node] = Number(line > 0 && line <= topLine && columns.isSound[column]);
      }
    }
  }

  private fillCollar(collar: Collar, isSound: Uint8Array): void {
    const { lattice } = this.layout;
    const { width } = this.request;
    const block = this.blocks.filter(({ region }) => region === collar.region);
    const others = this.collars.filter(
      (other) => other !== collar && other.body === collar.body && other.side === collar.side,
    );
    for (let node = collar.start + collar.chart.columns; node < collar.start + sizeOf(collar); node++) {
      if (this.kinds[node] === UNUSED || isSound[node]) continue;
      const at = pointOf(lattice, collar, node);
      const isOuter = indicesOf(collar, node)[2] > collar.topLine;
      const donors = isOuter
        ? this.bestIn(block, at, [width, width], this.isReadable)
        : this.bestIn(others, at, [width, 1], isSound);
      if (!donors) throw new Orphan(at);
      (isOuter ? this.fromBlocks : this.betweenCharts).push({ node, donors });
    }
  }

  private sortBlock(block: Block, isSound: Uint8Array): void {
    const { kinds, layout } = this;
    const { lattice } = layout;
    const { region, start, shape } = block;
    const padding = paddingOf(lattice, block);
    const isPad = ([i, j, k]: Vector): boolean => padding[0][i] + padding[1][j] + padding[2][k] > 0;
    const own = this.collars.filter((collar) => collar.region === region);
    const thickness = Math.max(
      0,
      ...own.map(({ shape, wallLine, depthStep }) => (shape[2] - wallLine) * depthStep),
    );
    kinds.fill(region === 0 ? ACTIVE : UNUSED, start, start + sizeOf(block));
    this.isReadable.fill(Number(region === 0), start, start + sizeOf(block));

    const holes = new Map<number, number>();
    for (const body of new Set(own.map((collar) => collar.body))) {
      const { min, max } = boundsOf(layout.bodies[body]);
      const [low, high] = [min, max].map((corner, end) =>
        positionIn(lattice, block, corner).map((index, axis) => {
          const outer = Math.round(index + (2 * end - 1) * (thickness / lattice.spacings[axis] + 1));
          return Math.min(Math.max(outer, 0), shape[axis] - 1);
        }),
      );
      for (let k = low[2]; k <= high[2]; k++) {
        for (let j = low[1]; j <= high[1]; j++) {
          for (let i = low[0]; i <= high[0]; i++) {
            const node = nodeAt(block, i, j, k);
            const { clearance } = this.nearestWall(region, pointOf(lattice, block, node));
            const isStepped = clearance >= layout.standOffs[region];
            kinds[node] = isStepped ? ACTIVE : UNUSED;
            this.isNear[node] = Number(clearance < thickness);
            this.isReadable[node] = Number(clearance > 0);
            if (!isStepped && clearance > -this.request.reach * lattice.cell && !isPad([i, j, k]))
              holes.set(node, clearance);
          }
        }
      }
    }

    const shifts = shiftsWithin(this.request.reach, stridesOf(block));
    for (const [node, clearance] of holes) {
      const isNeeded =
        clearance > 0 ||
        shifts.some((shift) => kinds[node + shift] === ACTIVE && this.holds(block, node + shift));
      // The picture takes the curl at every node in the region, and so wants one more layer.
      if (!isNeeded && clearance < -lattice.cell) continue;
      const at = pointOf(lattice, block, node);
      const donors = this.inCollars(region, at, this.request.width, isSound);
      if (!donors && isNeeded) throw new Orphan(at);
      if (!donors) continue;
      kinds[node] = INTERPOLATED;
      this.fromCollars.push({ node, donors });
    }

    for (let k = 0, node = start; k < shape[2]; k++) {
      for (let j = 0; j < shape[1]; j++) {
        for (let i = 0; i < shape[0]; i++, node++) {
          if (!isPad([i, j, k])) continue;
          const { source, signs } = foldInto(lattice, block, [i, j, k]);
          kinds[node] = kinds[source] === UNUSED ? UNUSED : INTERPOLATED;
          this.isReadable[node] = this.isReadable[source];
          if (kinds[node] !== UNUSED) this.mirrored.push({ node, source, signs });
        }
      }
    }
  }

  private holds(grid: Grid, node: number): boolean {
    return node >= grid.start && node < grid.start + sizeOf(grid);
  }
}

/** The shifts to the nodes that lie no more than `reach` steps away along the grid lines. */
function shiftsWithin(reach: number, strides: Vector): number[] {
  const steps = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  return steps.flatMap((i) =>
    steps.flatMap((j) =>
      steps
        .filter((k) => Math.abs(i) + Math.abs(j) + Math.abs(k) <= reach)
        .map((k) => i + j * strides[1] + k * strides[2]),
    ),
  );
}
