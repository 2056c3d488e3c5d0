/** Splits a row of the grid into runs of cells with equal coefficients, so the CPU kernel need not load them. */
import type { StaggeredData } from "./data";
import { cellCount } from "./grid";

const SHORTEST_UNIFORM_RUN = 6;

/**
 * Each run is (first cell, end, step to the neighbour along x, step to the neighbour along y, is uniform).
 * These are for the update of the given components. `direction` is −1 if the update reads the neighbours before each
 * cell and 1 if it reads those after. The one cell in a row whose neighbour wraps round has a run to itself.
 */
export function findRuns(
  { grid, gain, loss }: StaggeredData,
  rowNumber: number,
  components: number[],
  direction: 1 | -1,
): number[] {
  const width = grid[0].size;
  const cells = cellCount(grid);
  const offsets = components.map((component) => component * cells);
  const alike = (a: number, b: number): boolean => {
    for (let k = 0; k < offsets.length; k++) {
      const offset = offsets[k];
      if (gain[offset + a] !== gain[offset + b] || (loss && loss[offset + a] !== loss[offset + b]))
        return false;
    }
    return true;
  };

  const runs: number[] = [];
  const row = rowNumber * width;
  const stepY = ((row + direction * width + cells) % cells) - row;
  const wrapping = direction < 0 ? row : row + width - 1;
  runs.push(wrapping, wrapping + 1, -direction * (width - 1), stepY, 0);

  const end = direction < 0 ? row + width : wrapping;
  let mixedFrom = direction < 0 ? row + 1 : row;
  for (let first = mixedFrom; first < end;) {
    let next = first + 1;
    while (next < end && alike(first, next)) next++;
    if (next - first >= SHORTEST_UNIFORM_RUN) {
      if (mixedFrom < first) runs.push(mixedFrom, first, direction, stepY, 0);
      runs.push(first, next, direction, stepY, 1);
      mixedFrom = next;
    }
    first = next;
  }
  if (mixedFrom < end) runs.push(mixedFrom, end, direction, stepY, 0);
  return runs;
}

export function joinRows(rows: readonly number[][]): Int32Array {
  const joined = new Int32Array(rows.reduce((total, { length }) => total + length, 0));
  let end = 0;
  for (const row of rows) {
    joined.set(row, end);
    end += row.length;
  }
  return joined;
}
