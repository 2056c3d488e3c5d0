/** The energy that the scheme conserves, and the largest magnitude. Its twin is `shaders/staggered/survey.wgsl`. */
import type { Program, Survey } from "../solver/contract";
import type { StaggeredData } from "./data";
import { polarizationEnergy } from "./polarization";

export function surveyState({ data, cells, dt }: Program<StaggeredData>, state: Float64Array): Survey {
  const { grid, gain, loss, energyTerms } = data;
  const [x, y] = grid;

  let total = 0;
  for (let component = 0; component < 3; component++) {
    const endX = Math.min(x.first + x.count + (component === 1 ? 1 : 0), x.size);
    const endY = Math.min(y.first + y.count + (component === 2 ? 1 : 0), y.size);
    const inverse = component === 0 ? 0 : 1 / grid[component - 1].spacing;
    for (let j = y.first; j < endY; j++) {
      const south = j > 0 ? -x.size : cells - x.size;
      for (let i = x.first, node = j * x.size + i; i < endX; i++, node++) {
        const index = component * cells + node;
        if (gain[index] === 0) continue;
        const west = i > 0 ? -1 : x.size - 1;
        // On faces, the slope term makes up for the half step between flux and scalar.
        const slope = inverse * (state[node] - state[node + (component === 1 ? west : south)]);
        const weight = loss ? 1 - loss[index] / 2 : 1;
        total += state[index] * ((weight * state[index]) / gain[index] - slope);
      }
    }
  }

  let energy = (dt * total) / 2 + polarizationEnergy(data.polarization, state);
  for (const [a, b, weight] of energyTerms) energy += weight * state[a] * state[b];
  return { energy: energy * x.spacing * y.spacing, peak: peakOf(state, 3 * cells) };
}

/** The largest magnitude among the first `count` values. */
export function peakOf(state: Float64Array, count: number): number {
  let peak = 0;
  for (let i = 0; i < count; i++) {
    const magnitude = Math.abs(state[i]);
    // Written so that NaN also counts as too large.
    if (!(magnitude <= peak)) peak = magnitude < Infinity ? magnitude : Infinity;
  }
  return peak;
}
