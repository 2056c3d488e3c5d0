/** The convolutional perfectly matched layers of the 3D grid. The coefficients are those of `../absorber.ts`. */
import { absorberProfile, type AbsorberTuning, PROFILE_STRIDE } from "../absorber";
import type { RowAssembly } from "../row-assembly";
import { type Absorbers, PROFILE_ROWS, SHARE_ROW } from "./data";
import { cellCount, shareInside, type SolidGrid } from "./grid";

const profileRow = (axis: number, half: number, row: number, longest: number): number =>
  ((2 * axis + half) * PROFILE_ROWS + row) * longest;

/** A layer's memory is four copies of the grid, cut down to its cells along its axis: two for E, and then two for H. */
export function createAbsorbers(assembly: RowAssembly, grid: SolidGrid, tuning: AbsorberTuning): Absorbers {
  const longest = Math.max(...grid.map(({ size }) => size));
  const profiles = new Float64Array(profileRow(3, 0, 0, longest));
  const layers = grid.map((line, axis) => {
    const { lines, profile } = absorberProfile(line, assembly.dt, tuning);
    for (const half of [0, 1]) {
      for (let row = 0; row < SHARE_ROW; row++)
        lines.forEach(
          (cell, i) =>
            (profiles[profileRow(axis, half, row, longest) + cell] =
              profile[PROFILE_STRIDE * i + 3 * half + row]),
        );
      for (let cell = 0; cell < line.size; cell++)
        profiles[profileRow(axis, half, SHARE_ROW, longest) + cell] = shareInside(line, cell + half / 2);
    }
    const low = lines.filter((cell) => cell < line.first).length;
    const memoryStart = assembly.allocate((4 * lines.length * cellCount(grid)) / line.size);
    return { low, high: lines[low] ?? line.size, count: lines.length, memoryStart };
  });
  return { longest, profiles, layers };
}
