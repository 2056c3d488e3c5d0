/** The ways in which a refinement study measures a run: by its field, or by its monitors. */
import { prepare } from "../../engine/plan";
import { runScenario } from "../../engine/run";
import { converges, type Results } from "../../engine/settling";
import type { Gpu } from "../../gpu/device";
import { maxAbs, roundTo } from "../../numerics/scalar";
import type { Monitor, Scenario } from "../../scenario/schema";
import { transientEnd } from "../../sources/waveform";
import { type Picture, relativeTo, resample, sizeOf, subtractFields } from "../compare/fields";
import { Pane } from "../compare/pane";
import { recogniseField } from "../exact";
import { exactMonitor } from "../exact/monitors";

export interface Measurement {
  measure: "monitors" | "field";
  /** What the error is of, in words. */
  quantity: string;
  /** Errors are against the exact solution, or else estimated from the changes between levels. */
  reference: "exact" | "refinement";
}

export interface Gauge<Outcome> extends Measurement {
  run(scenario: Scenario, onTime: (time: number) => void): Promise<Run<Outcome>>;
  /** Against the exact solution or, without one, against the next finer level. */
  error(outcome: Outcome, finer?: Outcome): number;
}

export interface Run<Outcome> {
  outcome: Outcome;
  cells: number;
  steps: number;
  dt: number;
  seconds: number;
  warnings: string[];
}

type Sampled = Picture & { exact: Float64Array | undefined };

/** A set-up at the `coarsest` resolution tells how long a wave takes to cross the scene. */
export async function fieldGauge(
  scenario: Scenario,
  coarsest: number,
  capacity?: number,
): Promise<Gauge<Sampled>> {
  const solution = recogniseField(scenario);
  const coarse = { ...scenario.solver, resolution: coarsest };
  const { crossingTime } = await prepare({ ...scenario, solver: coarse }, capacity);
  // By default, when a pulse is half way across, or a continuous wave has settled.
  const [first] = scenario.sources.map(({ waveform }) => waveform);
  const start = first ? transientEnd(first) : 0;
  const settled = solution?.isSteady ? 2 * solution.validFrom : start + 2 * crossingTime;
  const passing = start / 2 + 0.35 * crossingTime;
  const time = scenario.solver.until ?? roundTo(first?.kind === "continuous" ? settled : passing, 2);
  const isExact = !!solution && time >= solution.validFrom && time <= solution.validUntil;
  return {
    measure: "field",
    quantity: `the field at t = ${roundTo(time, 4)}, in the relative L² norm`,
    reference: isExact ? "exact" : "refinement",
    async run(refined, onTime) {
      const pane = await Pane.create(refined, capacity);
      const { raster, cells, dt, warnings } = pane.facts;
      const { values, exact, steps } = await pane.at(time, onTime);
      return {
        outcome: { raster, values, exact },
        cells,
        steps: Math.ceil(steps - 1e-6),
        dt,
        seconds: pane.seconds,
        warnings,
      };
    },
    error({ raster, values, exact }, finer) {
      const reference = finer ? resample(finer, raster) : exact;
      return reference ? relativeTo(sizeOf(reference), subtractFields(values, reference)).l2 : NaN;
    },
  };
}

export function monitorGauge(scenario: Scenario, gpu?: Gpu): Gauge<Results> {
  const converging = scenario.monitors.filter(converges);
  const exact = Object.fromEntries(
    converging.flatMap((monitor) => {
      const result = exactMonitor(scenario, monitor);
      return result ? [[monitor.id, result]] : [];
    }),
  );
  const known = converging.filter(({ id }) => Object.hasOwn(exact, id));
  const monitors = known.length > 0 ? known : converging;
  return {
    measure: "monitors",
    quantity: `${monitors.map(({ id }) => `"${id}"`).join(", ")}, relative to the largest value`,
    reference: known.length > 0 ? "exact" : "refinement",
    async run(refined, onProgress) {
      const result = await runScenario({ ...refined, monitors }, { gpu, onProgress });
      return { ...result, seconds: result.seconds.total, outcome: result.monitors };
    },
    error: (results, finer = exact) =>
      Math.max(...monitors.map((monitor) => monitorError(monitor, results, finer))),
  };
}

function monitorError({ id, kind }: Monitor, results: Results, reference: Results): number {
  const keys = Object.keys(reference[id]).filter((key) =>
    kind === "resonances" ? key === "frequencies" : key !== "frequencies" && key !== "angles",
  );
  const [got, wanted] = [results, reference].map((all) => keys.flatMap((key) => all[id][key].flat()));
  // A run finds only the modes that its source excites, so each is matched with the nearest.
  const nearest = (value: number): number =>
    Math.min(...wanted.map((other) => Math.abs(value - (other ?? Infinity))));
  const gaps = got.flatMap((value, i) =>
    value === null ? [] : [kind === "resonances" ? nearest(value) : value - (wanted[i] ?? NaN)],
  );
  const scale = maxAbs((kind === "resonances" ? got : wanted).map((value) => value ?? 0));
  return gaps.length > 0 ? maxAbs(gaps) / (scale || 1) : NaN;
}
