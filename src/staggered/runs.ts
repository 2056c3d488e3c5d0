/** Splits a row of the grid into runs of cells with equal coefficients, so the CPU kernel need not load them. */
import type { Values } from "../numerics/sparse";
import { PROFILE_STRIDE } from "./absorber";
import type { StaggeredData } from "./data";
import { cellCount, type Grid } from "./grid";

export const FACES = 0;
export const NODES = 1;
type Site = typeof FACES | typeof NODES;

/** The kinds of run. That of the absorbers across y follows. */
const [UNIFORM, MIXED, ABSORBER_X] = [0, 1, 2];
const SHORTEST_UNIFORM_RUN = 8;
/** The decay, the response and the squeeze. */
const PROFILE_ROWS = 3;

export const longestSide = (grid: Grid): number => Math.max(grid[0].size, grid[1].size);

const profileAt = (grid: Grid, axis: number, site: number, cell: number): number =>
  (2 * axis + site) * PROFILE_ROWS * longestSide(grid) + cell;

/** The absorbers' coefficients, in rows with a place for each cell along an axis. */
export function profileTable({ grid, absorbers }: StaggeredData): Float64Array {
  const table = new Float64Array(profileAt(grid, 2, 0, 0));
  absorbers.forEach(({ lines, profile }, axis) => {
    profile.forEach((value, i) => {
      const [line, entry] = [Math.floor(i / PROFILE_STRIDE), i % PROFILE_STRIDE];
      const start = profileAt(grid, axis, Math.floor(entry / PROFILE_ROWS), lines[line]);
      table[start + (entry % PROFILE_ROWS) * longestSide(grid)] = value;
    });
  });
  return table;
}

/**
 * Each run starts (kind, first cell, count). Those of the stencil go on with the steps to the neighbours along x and y,
 * which lie before each cell for the faces and after it for the nodes. The one cell in a row whose neighbour wraps round
 * has a run to itself. The absorbers' runs come last, and go on with where their memory and their profile start.
 */
export function findRuns(
  { grid, absorbers }: StaggeredData,
  { gain, loss }: { gain: Values; loss: Values | undefined },
  j: number,
  site: Site,
): number[] {
  const [width, height, cells] = [grid[0].size, grid[1].size, cellCount(grid)];
  const row = j * width;
  const [a, b] = site === FACES ? [cells + row, 2 * cells + row] : [row, row];
  const alike = (i: number, k: number): boolean =>
    gain[a + i] === gain[a + k] &&
    gain[b + i] === gain[b + k] &&
    (!loss || (loss[a + i] === loss[a + k] && loss[b + i] === loss[b + k]));

  const direction: number = site === FACES ? -1 : 1;
  const stepY = ((row + direction * width + cells) % cells) - row;
  const wrapping = site === FACES ? 0 : width - 1;
  const runs: number[] = [];
  const add = (kind: number, first: number, end: number, stepX = direction): void => {
    const isDead = gain[a + first] === 0 && gain[b + first] === 0 && !loss?.[a + first] && !loss?.[b + first];
    if (first === end || (isDead && (kind === UNIFORM || end === first + 1))) return;
    runs.push(kind, row + first, end - first, stepX, stepY);
  };
  add(MIXED, wrapping, wrapping + 1, -direction * (width - 1));
  const end = site === FACES ? width : wrapping;
  let mixedFrom = site === FACES ? 1 : 0;
  for (let first = mixedFrom, next = first + 1; first < end; first = next++) {
    while (next < end && alike(first, next)) next++;
    if (next - first < SHORTEST_UNIFORM_RUN) continue;
    add(MIXED, mixedFrom, first);
    add(UNIFORM, first, next);
    mixedFrom = next;
  }
  add(MIXED, mixedFrom, end);

  const [x, y] = absorbers;
  for (let first = 0, next = 1; first < x.lines.length; first = next++) {
    while (x.lines[next] === x.lines[next - 1] + 1) next++;
    const memory = x.memoryStart + (site * height + j) * x.lines.length + first;
    runs.push(
      ABSORBER_X,
      row + x.lines[first],
      next - first,
      memory,
      profileAt(grid, 0, site, x.lines[first]),
    );
  }
  const line = y.lines.indexOf(j);
  if (line >= 0) {
    const memory = y.memoryStart + (site * y.lines.length + line) * width;
    runs.push(ABSORBER_X + 1, row, width, memory, profileAt(grid, 1, site, j));
  }
  return runs;
}
