/** Splits the regular nodes into runs that share their weights and the distances to their neighbours. */
import { wrap } from "../numerics/scalar";
import { NO_STENCIL, type NodalData } from "./data";

/**
 * Each run is (first node, end, table, stencil). A table in `shifts` gives the distance in the state to each
 * neighbour. Nodes whose stencil crosses a periodic side have tables of their own.
 */
export function findRuns({ grid, kinds, palette, offsets }: NodalData): {
  runs: Int32Array;
  shifts: Int32Array;
} {
  const [{ size: width }, { size: height }] = grid;
  const halo = Math.max(...offsets.flat());
  const isInner = (index: number, size: number): boolean => index >= halo && index < size - halo;
  const tables = new Map<number, number>();
  const shifts: number[] = [];
  const tableFor = (i: number, j: number): number => {
    const key = (isInner(j, height) ? halo : j) * width + (isInner(i, width) ? halo : i);
    if (!tables.has(key)) {
      tables.set(key, tables.size);
      shifts.push(...offsets.map(([dx, dy]) => (wrap(j + dy, height) - j) * width + wrap(i + dx, width) - i));
    }
    return tables.get(key) ?? 0;
  };

  const runs: number[] = [];
  for (let j = 0; j < height; j++) {
    const row = j * width;
    for (let i = 0; i < width;) {
      const { stencil } = palette[kinds[row + i]];
      let end = i + 1;
      while (isInner(i, width) && isInner(end, width) && palette[kinds[row + end]].stencil === stencil) end++;
      if (stencil !== NO_STENCIL) runs.push(row + i, row + end, tableFor(i, j), stencil);
      i = end;
    }
  }
  return { runs: Int32Array.from(runs), shifts: Int32Array.from(shifts) };
}
