/**
 * Exact measures of a region on the grid of unit cells [i, i + 1] × [j, j + 1], for 0 ≤ i < width and
 * 0 ≤ j < height. The work grows with the region's perimeter, not its area.
 */
import { clipToBox, lerp, type Point, type Ring, segmentsOf } from "./rings";

/** The integral of n nᵀ along the boundary inside a cell. Unlike the mean normal, it survives a thin layer. */
export interface NormalTensor {
  xx: number;
  xy: number;
  yy: number;
}

export interface CoverageVisitor {
  /** The cells from `first` up to `end`, all in one row, lie wholly inside. Cells are numbered row by row. */
  full(first: number, end: number): void;
  partial(cell: number, fraction: number, normals: NormalTensor): void;
}

/** A cell covered to within this of nothing, or of all, counts as such. */
const NEGLIGIBLE = 2e-5;

interface EdgeCell extends NormalTensor {
  /** How much of the cell's height the boundary descends. Cells to its right are covered by as much. */
  descent: number;
  area: number;
}

export function visitCoverage(
  rings: readonly Ring[],
  width: number,
  height: number,
  visitor: CoverageVisitor,
): void {
  const cells = traceBoundary(clipToBox(rings, { min: [0, 0], max: [width, height] }), width, height);
  const order = Int32Array.from(cells.keys()).sort();
  let covered = 0;
  order.forEach((cell, k) => {
    const edge = cells.get(cell) as EdgeCell;
    const fraction = covered + edge.area;
    if (fraction > 1 - NEGLIGIBLE) visitor.full(cell, cell + 1);
    else if (fraction > NEGLIGIBLE) visitor.partial(cell, fraction, edge);

    const rowContinues = Math.floor(order[k + 1] / width) === Math.floor(cell / width);
    covered = rowContinues ? covered + edge.descent : 0;
    if (covered > 0.5 && order[k + 1] > cell + 1) visitor.full(cell + 1, order[k + 1]);
  });
}

function traceBoundary(rings: readonly Ring[], width: number, height: number): Map<number, EdgeCell> {
  const cells = new Map<number, EdgeCell>();
  for (const [from, to] of segmentsOf(rings)) {
    const stops = [0, ...gridCrossings(from, to, 0), ...gridCrossings(from, to, 1), 1].sort((a, b) => a - b);
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const length = Math.hypot(dx, dy);
    if (length === 0) continue;

    for (let k = 1; k < stops.length; k++) {
      const share = stops[k] - stops[k - 1];
      const [x, y] = lerp(from, to, stops[k] - share / 2);
      const i = Math.max(0, Math.min(Math.floor(x), width - 1));
      const key = Math.max(0, Math.min(Math.floor(y), height - 1)) * width + i;
      const cell = cells.get(key) ?? { descent: 0, area: 0, xx: 0, xy: 0, yy: 0 };
      cells.set(key, cell);
      cell.descent -= share * dy;
      cell.area -= share * dy * (i + 1 - x);
      cell.xx += (share * dy * dy) / length;
      cell.xy -= (share * dx * dy) / length;
      cell.yy += (share * dx * dx) / length;
    }
  }
  return cells;
}

/** Where along a segment, from 0 to 1, its coordinate on `axis` is a whole number. */
function gridCrossings(from: Point, to: Point, axis: number): number[] {
  const crossings: number[] = [];
  const high = Math.max(from[axis], to[axis]);
  for (let line = Math.floor(Math.min(from[axis], to[axis])) + 1; line < high; line++) {
    crossings.push((line - from[axis]) / (to[axis] - from[axis]));
  }
  return crossings;
}

export type Interval = readonly [start: number, end: number];

/**
 * The stretches inside the region of `count` lines that run along `axis`.
 * Line k lies at `offset + k` on the other axis.
 */
export function scanLines(rings: readonly Ring[], axis: number, offset: number, count: number): Interval[][] {
  const across = 1 - axis;
  const crossings = Array.from({ length: count }, (): number[] => []);
  for (const [a, b] of segmentsOf(rings)) {
    const first = Math.max(0, Math.ceil(Math.min(a[across], b[across]) - offset));
    const end = Math.min(count, Math.ceil(Math.max(a[across], b[across]) - offset));
    for (let line = first; line < end; line++) {
      crossings[line].push(lerp(a, b, (offset + line - a[across]) / (b[across] - a[across]))[axis]);
    }
  }
  return crossings.map((stops) => {
    stops.sort((a, b) => a - b);
    return Array.from({ length: stops.length / 2 }, (_, k): Interval => [stops[2 * k], stops[2 * k + 1]]);
  });
}
