/** What the benchmarks share. */
import { advanceTo, startSimulation } from "../../engine/run";
import type { Curve } from "../../formats/log-plot";
import type { Gpu } from "../../gpu/device";
import { linspace, median, roundTo } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { Physics, Scenario, ScenarioInput } from "../../scenario/schema";
import type { CpuTuning } from "../../solver/contract";

export interface Measurement {
  name: string;
  value: number;
  unit: string;
  atLeast?: number;
  atMost?: number;
  /** The raw figures behind the value. */
  detail: string;
  /** Errors against seconds, for `--plot`. */
  curve?: Curve;
}

export type Benchmark = () => Promise<Measurement[]>;

export const REPEATS = 3;

export { median };

export const millions = (rate: number): string => `${roundTo(rate / 1e6, 3)} M`;

export function glassRod(
  physics: Physics,
  resolution: number,
  changes: Partial<ScenarioInput> = {},
): Scenario {
  return parseScenario({
    version: 1,
    physics,
    domain: { min: [-1.25, -1.25], max: [1.25, 1.25] },
    materials: { glass: { epsilon: 2.25 } },
    objects: [{ shape: "circle", center: [0, 0], radius: 0.5, material: "glass" }],
    sources: [{ kind: "plane", waveform: { kind: "pulse", frequency: 0.9, bandwidth: 1.6 } }],
    monitors: [{ id: "widths", kind: "scattering", frequencies: linspace(0.5, 1.3, 9) }],
    solver: { method: "conformal", resolution },
    ...changes,
  });
}

/** Cell updates a second over the first `steps` steps, with monitors and guards running. */
export async function updateRate(
  scenario: Scenario,
  steps: number,
  gpu?: Gpu,
  cpu?: CpuTuning,
): Promise<number> {
  const simulation = await startSimulation(scenario, gpu, cpu);
  const { cells, dt } = simulation.plan.program;
  const started = performance.now();
  await advanceTo(simulation, steps * dt);
  const seconds = (performance.now() - started) / 1e3;
  simulation.backend.dispose();
  return (cells * steps) / seconds;
}

/** Measures two rates turn about, so that a busy spell on the machine slows both. */
export async function compareRates(
  ours: () => Promise<number>,
  theirs: () => Promise<number> | number,
): Promise<{ value: number; unit: string; detail: string }> {
  const pairs: [number, number][] = [];
  for (let turn = 0; turn < REPEATS; turn++) pairs.push([await ours(), await theirs()]);
  const ratios = pairs.map(([a, b]) => a / b);
  const [first, second] = [0, 1].map((side) => millions(median(pairs.map((pair) => pair[side]))));
  const spread = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  return { value: median(ratios), unit: "×", detail: `${first} against ${second} cells/s; ratios ${spread}` };
}
