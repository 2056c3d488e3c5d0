/** The component grids in 3D. Their nodes are numbered one grid after another, with the first axis running fastest. */
import { type Block as Bounds, type Vector, vectorOf } from "../../../geometry/vectors";
import type { Chart } from "./chart";
import { AXES, type Copy, imageOf, type Lattice, PAD } from "./lattice";

interface Lump {
  start: number;
  shape: Vector;
  region: number;
}

/** A Cartesian grid round one region. All of them lie on one lattice. */
export interface Block extends Lump {
  kind: "block";
  /** The cell of its first node, counted from the domain's corner. */
  first: Vector;
  /** For each axis, whether it runs from one side of the domain to the other, and so has its mirrors or absorbers. */
  spans: boolean[];
}

/** A thin grid on one side of a chart. Its third index numbers the lines, which are the wall's offsets. */
export interface Collar extends Lump {
  kind: "collar";
  body: number;
  chart: Chart;
  /** 1 outside the body, and −1 inside it. */
  side: number;
  /** The line on the wall, and the last that is stepped. Ghosts come before them, and the fringe after. */
  wallLine: number;
  topLine: number;
  depthStep: number;
}

export type Grid = Block | Collar;

export const sizeOf = ({ shape }: Lump): number => shape[0] * shape[1] * shape[2];

export const stridesOf = ({ shape }: Lump): Vector => [1, shape[0], shape[0] * shape[1]];

export const nodeAt = ({ start, shape }: Lump, i: number, j: number, k: number): number =>
  start + i + shape[0] * (j + shape[1] * k);

export function indicesOf({ start, shape }: Lump, node: number): Vector {
  const row = Math.floor((node - start) / shape[0]);
  return [(node - start) % shape[0], row % shape[1], Math.floor(row / shape[1])];
}

export const offsetOfLine = ({ side, wallLine, depthStep }: Collar, line: number): number =>
  side * (line - wallLine) * depthStep;

export function pointOf({ domain, spacings }: Lattice, grid: Grid, node: number): Vector {
  const indices = indicesOf(grid, node);
  return grid.kind === "block"
    ? vectorOf((axis) => domain.min[axis] + (grid.first[axis] + indices[axis] + 0.5) * spacings[axis])
    : grid.chart.pointAt(indices[0] + grid.shape[0] * indices[1], offsetOfLine(grid, indices[2]));
}

/** A point's indices, which need not be whole. */
export function positionIn({ domain, spacings }: Lattice, grid: Grid, at: Vector): Vector {
  if (grid.kind === "block")
    return vectorOf((axis) => (at[axis] - domain.min[axis]) / spacings[axis] - 0.5 - grid.first[axis]);
  const [i, j, offset] = grid.chart.locate(at);
  return [i, j, grid.wallLine + (grid.side * offset) / grid.depthStep];
}

/** Along an axis that it `spans`, it covers the domain as well as `bounds`, and has `margin` cells more at an open side. */
export function blockOver(
  lattice: Lattice,
  region: number,
  bounds: Bounds,
  spans: boolean[],
  margin: number,
): Block {
  const { domain, spacings, counts, sides } = lattice;
  const cellOf = (point: Vector, axis: number): number => (point[axis] - domain.min[axis]) / spacings[axis];
  const first = vectorOf((axis) => {
    const low = Math.floor(cellOf(bounds.min, axis) + 1e-9);
    return !spans[axis] ? low - PAD : sides[axis][0] === "open" ? Math.min(low, 0) - margin : -PAD;
  });
  const shape = vectorOf((axis) => {
    const [high, count] = [Math.ceil(cellOf(bounds.max, axis) - 1e-9), counts[axis]];
    const end = !spans[axis]
      ? high + PAD
      : sides[axis][1] === "open"
        ? Math.max(high, count) + margin
        : count + PAD;
    return end - first[axis];
  });
  return { kind: "block", region, start: 0, first, shape, spans };
}

/** The node that holds the values at a block's indices, which may lie past a closed side. */
export function foldInto(lattice: Lattice, block: Block, indices: Vector): Omit<Copy, "node"> {
  const images = AXES.map((axis) => {
    const cell = block.first[axis] + indices[axis];
    return block.spans[axis] ? imageOf(lattice, axis, cell) : { cell, signs: [1, 1, 1] };
  });
  return {
    source: nodeAt(block, ...vectorOf((axis) => images[axis].cell - block.first[axis])),
    signs: vectorOf((component) => images.reduce((sign, { signs }) => sign * signs[component], 1)),
  };
}

/** For each axis and index: how many cells past a closed side it lies, or 0. */
export const paddingOf = ({ sides }: Lattice, { shape, spans }: Block): number[][] =>
  shape.map((count, axis) =>
    Array.from({ length: count }, (_, index) => {
      const depths = [PAD - index, index + 1 + PAD - count];
      return Math.max(0, ...depths.filter((_, end) => spans[axis] && sides[axis][end] !== "open"));
    }),
  );
