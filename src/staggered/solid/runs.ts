/** Splits the 3D grid into runs of cells of one kind, for the CPU kernel. */
import type { Stack } from "../machine";
import { GAIN, KIND_STRIDE, type SolidData } from "./data";
import { cellAt, cellCount } from "./grid";

/** The cells in one of the four memories of each axis's absorbers. */
export const memoryCells = ({ grid, absorbers }: SolidData): number[] =>
  absorbers.layers.map(({ count }, axis) => (count * cellCount(grid)) / grid[axis].size);

const STENCIL = -1;

/**
 * Each layer's runs, as (cell, count, kind, i, j, k, absorber, memory). The absorber is STENCIL for the plain update,
 * and otherwise the axis whose absorber the run adds, with its memory at that place in the state.
 */
export function findRuns({ grid, cellKinds, kinds, absorbers: { layers } }: SolidData): number[][] {
  const [x, y, z] = layers;
  const [width, height, depth] = grid.map(({ size }) => size);
  const isStepped = (kind: number): boolean => {
    for (let component = 0; component < 6; component++)
      if (kinds[KIND_STRIDE * kind + GAIN + component] > 0) return true;
    return false;
  };
  const lineOf = ({ low, high }: typeof x, cell: number): number =>
    cell <= low ? cell - 1 : cell >= high ? cell - high + low : -1;

  return Array.from({ length: depth }, (_, k) => {
    const runs: number[] = [];
    for (let j = 1; k > 0 && k < depth - 1 && j < height - 1; j++) {
      const row = cellAt(grid, [0, j, k]);
      const [lineY, lineZ] = [lineOf(y, j), lineOf(z, k)];
      for (let start = 1, i = 2; i < width; i++) {
        const kind = cellKinds[row + start];
        if (cellKinds[row + i] === kind && i < width - 1) continue;
        const add = (first: number, end: number, absorber: number, memory: number): void => {
          if (first < end) runs.push(row + first, end - first, kind, first, j, k, absorber, memory);
        };
        if (isStepped(kind)) {
          add(start, i, STENCIL, 0);
          const [memoryX, high] = [x.memoryStart + x.count * (j + height * k), Math.max(start, x.high)];
          add(start, Math.min(i, x.low + 1), 0, memoryX + lineOf(x, start));
          add(high, i, 0, memoryX + lineOf(x, high));
          if (lineY >= 0) add(start, i, 1, y.memoryStart + start + width * (lineY + y.count * k));
          if (lineZ >= 0) add(start, i, 2, z.memoryStart + start + width * (j + height * lineZ));
        }
        start = i;
      }
    }
    return runs;
  });
}

export function stackOf(data: SolidData): Stack {
  const { layers } = data.absorbers;
  const [cells, slabs, memories] = [cellCount(data.grid), data.grid[2].size, memoryCells(data)];
  const layerCells = cells / slabs;
  const { low, high } = layers[2];
  return {
    slabs,
    cells,
    regularSize: layers[2].memoryStart + 4 * memories[2],
    placeOf(index) {
      if (index < 6 * cells)
        return (index < 3 * cells ? 0 : slabs) + (Math.floor(index / layerCells) % slabs);
      const axis = layers.findLastIndex(({ memoryStart }) => memoryStart <= index);
      const copies = (index - layers[axis].memoryStart) / memories[axis];
      const within = (index - layers[axis].memoryStart) % memories[axis];
      const line = Math.floor(within / (axis === 2 ? layerCells : memories[axis] / slabs));
      const slab = axis < 2 ? line : line < low ? line + 1 : line - low + high;
      return (copies < 2 ? 0 : slabs) + slab;
    },
  };
}
