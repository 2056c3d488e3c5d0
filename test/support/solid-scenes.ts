import { parseScenario } from "../../src/scenario/parse";

export const cube = (half) => ({ min: [-half, -half, -half], max: [half, half, half] });

export const pulse = (frequency, bandwidth) => ({ kind: "pulse", frequency, bandwidth });

export const solidScene = (parts) =>
  parseScenario({ version: 1, physics: "maxwell3d", materials: { glass: { epsilon: 2.25 } }, ...parts });

/** The largest error, relative to the largest exact value. */
export const gap = (got, exact) =>
  exact.reduce((most, value, i) => Math.max(most, Math.abs(got[i] - value)), 0) /
  exact.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
