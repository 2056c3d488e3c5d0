/**
 * Turns the second-order upwind scheme into its high-resolution form, equations (58) and (59) of Banks and Henshaw,
 * "Upwind schemes for the wave equation in second-order form". Its twin is `shaders/nodal/limiter.wgsl`.
 *
 * The linear scheme takes the slope of w to be the mean of the differences on a node's two sides. Here the gap between
 * their MinMod and that mean is passed to the neighbours, which conserves w. Near surfaces and outside the domain there is no gap.
 */
import { wrap } from "../numerics/scalar";
import { AXES, cellCount } from "../staggered/grid";
import { INCREMENT, NO_STENCIL, type NodalData } from "./data";

const minMod = (a: number, b: number): number =>
  a * b > 0 ? Math.sign(a) * Math.min(Math.abs(a), Math.abs(b)) : 0;

export function applyLimiter(
  { grid, kinds, palette, changeStart = 0 }: NodalData,
  state: Float64Array,
): void {
  const cells = cellCount(grid);
  const [x, y] = grid;
  const increment = INCREMENT * cells;
  for (const axis of AXES.filter((candidate) => !grid[candidate].isFlat)) {
    const { size, spacing } = grid[axis];
    const stride = axis === 0 ? 1 : x.size;
    for (let j = y.first; j < y.first + y.count; j++) {
      for (let i = x.first, node = j * x.size + i; i < x.first + x.count; i++, node++) {
        const { gain, faceGains, stencil } = palette[kinds[node]];
        if (stencil === NO_STENCIL) continue;
        const along = axis === 0 ? i : j;
        const before = node + (wrap(along - 1, size) - along) * stride;
        const after = node + (wrap(along + 1, size) - along) * stride;
        const behind = state[increment + node] - state[increment + before];
        const ahead = state[increment + after] - state[increment + node];
        const courant = Math.sqrt(gain * faceGains[axis]) / spacing;
        const share = (courant / 4) * (minMod(behind, ahead) - (behind + ahead) / 2);
        state[changeStart + after] += share / 2;
        state[changeStart + before] -= share / 2;
        state[changeStart + cells + after] += share;
        state[changeStart + cells + before] -= share;
      }
    }
  }
}
