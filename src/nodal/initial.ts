/** The state for a scenario's initial fields. The flux gives u_t, as −div w / a. */
import type { Point } from "../geometry/rings";
import type { Scenario } from "../scenario/schema";
import { AXES, oriented } from "../staggered/grid";
import { type InitialField, initialFields } from "../staggered/initial-fields";
import type { NodalBuilder } from "./builder";
import { INCREMENT, POTENTIAL } from "./data";
import type { Leapfrog } from "./scheme";
import { Stencils } from "./stencils";

/** The sixth-order central difference, and its step in cells. */
const DERIVATIVE = [3 / 4, -3 / 20, 1 / 60];
const FINE_STEP = 1 / 8;
/** A smooth field's slope is within this share of the differences across the cells nearby. */
const SMOOTH = 0.25;

export function initialState(
  scenario: Scenario,
  builder: NodalBuilder,
  fluxStart: number | undefined,
  startPoles: (fields: Float64Array, state: Float64Array) => void,
): Float64Array {
  const { assembly, network, step } = builder;
  const { grid, cells } = assembly;
  const state = new Float64Array(assembly.stateSize);
  const [scalar, ...fluxes] = initialFields(scenario, grid);

  for (let j = 0, node = 0; j < grid[1].size; j++) {
    for (let i = 0; i < grid[0].size; i++, node++) {
      const isLive = !network.isFrozen(i, j);
      if (isLive && scalar) state[node] = scalar([i + 0.5, j + 0.5]);
      state[POTENTIAL * cells + node] = -state[node] / 2;

      for (const axis of AXES) {
        const flux = fluxes[axis];
        if (!flux || fluxStart === undefined || grid[axis].isFlat) continue;
        const [dx, dy] = oriented(axis, 1, 0);
        const profile = (shift: number): number => flux([i + 0.5 + shift * dx, j + 0.5 + shift * dy]);
        const [low, high] = [0, 1].map((end) => Number(network.faceGainAt(i, j, 2 * axis + end) > 0));
        state[fluxStart + axis * cells + node] = low * profile(-0.5);
        if (!isLive) continue;
        const outflow = low && high ? slopeOf(profile) : high * profile(0.5) - low * profile(-0.5);
        state[INCREMENT * cells + node] -= (assembly.gain[node] * outflow) / grid[axis].spacing;
      }
    }
  }
  const fields = state.slice();
  if (step.kind === "leapfrog") prepareFirstStep(state, builder, step);
  startPoles(fields, state);
  return state;
}

/** The slope per cell at 0: to round-off where the profile is smooth, and as a difference across the cell at a jump. */
function slopeOf(profile: (shift: number) => ReturnType<InitialField>): number {
  const [before, across, after] = [-1, 0, 1].map((cell) => profile(cell + 0.5) - profile(cell - 0.5));
  let slope = 0;
  DERIVATIVE.forEach((weight, k) => {
    slope += (weight * (profile((k + 1) * FINE_STEP) - profile(-(k + 1) * FINE_STEP))) / FINE_STEP;
  });
  return Math.abs(slope - across) <= SMOOTH * Math.max(Math.abs(before), Math.abs(across), Math.abs(after))
    ? slope
    : across;
}

/** Sets w to w + F w − S u / 2, from which the ordinary step, w + S u, makes the scheme's own first step. */
function prepareFirstStep(
  state: Float64Array,
  { assembly, network, courants }: NodalBuilder,
  { S, F }: Leapfrog,
): void {
  const { grid, cells } = assembly;
  const stencils = new Stencils(network, [S, F], courants);
  const velocity = state.slice(INCREMENT * cells, (INCREMENT + 1) * cells);
  for (let j = 0, node = 0; j < grid[1].size; j++) {
    for (let i = 0; i < grid[0].size; i++, node++) {
      if (network.isFrozen(i, j)) continue;
      const weights = stencils.at(i, j);
      stencils.offsets.forEach(([dx, dy]: Point, k) => {
        const neighbour = network.nodeAt(i + dx, j + dy);
        state[INCREMENT * cells + node] +=
          weights[2 * k + 1] * velocity[neighbour] - (weights[2 * k] * state[neighbour]) / 2;
      });
    }
  }
}
