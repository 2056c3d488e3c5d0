/** Refinement studies: how a scene's error falls as the grid is refined, and what that costs. */
import { defaultResolution, prepare } from "../engine/plan";
import { runScenario } from "../engine/run";
import { converges, type Results } from "../engine/settling";
import type { Gpu } from "../gpu/device";
import { chooseMethod } from "../methods/registry";
import { maxAbs, roundTo, sum } from "../numerics/scalar";
import { extentsOf } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import type { Monitor, Scenario } from "../scenario/schema";
import { transientEnd } from "../sources/waveform";
import { type Picture, relativeTo, resample, sizeOf, subtractFields } from "./compare/fields";
import { Pane } from "./compare/pane";
import { recogniseField } from "./exact";
import { exactMonitor } from "./exact/monitors";

export const MEASURES = ["auto", "monitors", "field"] as const;
export type Measure = (typeof MEASURES)[number];

export interface Level {
  resolution: number;
  cells: number;
  steps: number;
  /** Cells times steps: a cost that does not depend on the machine. */
  updates: number;
  seconds: number;
  /** Null until there are enough levels to estimate it. */
  error: number | null;
}

export interface Study {
  method: string;
  measure: Exclude<Measure, "auto">;
  /** What the error is of, in words. */
  quantity: string;
  /** Errors are against the exact solution, or else estimated from the changes between levels. */
  reference: "exact" | "refinement";
  levels: Level[];
  /** The least-squares slope of log error against log resolution, negated. */
  order: number | null;
  warnings: string[];
}

export interface StudyOptions {
  resolutions?: readonly number[];
  measure?: Measure;
  /** For runs that measure monitors. Fields are compared in float64, on the CPU. */
  gpu?: Gpu;
  capacity?: number;
  /** With the share of the whole study that is done. */
  onProgress?: (share: number) => void;
  onLevel?: (study: Study) => void;
}

export const DEFAULT_LEVELS = 5;
/** Errors below this are round-off, and say nothing of the order. */
const ROUND_OFF = 1e-12;

/** Resolutions √2 apart about the scene's own, each a whole number of cells along x. */
export function defaultResolutions(scenario: Scenario, count = DEFAULT_LEVELS): number[] {
  const own = scenario.solver.resolution ?? defaultResolution(scenario);
  const [width] = extentsOf(scenario.domain);
  const coarsest = Math.max(own / Math.SQRT2, 8 / width);
  return Array.from({ length: count }, (_, i) => {
    const cells = Math.round(width * coarsest * Math.SQRT2 ** i);
    return roundTo(cells / width, 12);
  });
}

/** One way to measure a run. */
interface Gauge<Outcome> extends Pick<Study, "measure" | "quantity" | "reference"> {
  run(scenario: Scenario, onTime: (time: number) => void): Promise<Run<Outcome>>;
  /** Against the exact solution or, without one, against the next finer level. */
  error(outcome: Outcome, finer?: Outcome): number;
}

interface Run<Outcome> {
  outcome: Outcome;
  cells: number;
  steps: number;
  dt: number;
  seconds: number;
  warnings: string[];
}

export async function refine(scenario: Scenario, options: StudyOptions = {}): Promise<Study> {
  const { measure = "auto" } = options;
  const hasMonitors = scenario.monitors.some(converges);
  if (measure === "monitors" && !hasMonitors) {
    throw new InputError(
      "The scene has no monitor whose result tends to a limit. Add one, such as a phasor, or measure the field.",
    );
  }
  return measure === "field" || !hasMonitors
    ? study(scenario, await fieldGauge(scenario, options), options)
    : study(scenario, monitorGauge(scenario, options), options);
}

async function study<Outcome>(
  scenario: Scenario,
  gauge: Gauge<Outcome>,
  options: StudyOptions,
): Promise<Study> {
  const resolutions = [...new Set(options.resolutions ?? defaultResolutions(scenario))].sort((a, b) => a - b);
  const isExact = gauge.reference === "exact";
  if (resolutions.length < (isExact ? 2 : 3)) {
    const need = isExact ? "at least 2" : "at least 3, since it has no exact solution";
    throw new InputError(`A study of this scene needs different resolutions: ${need}.`);
  }
  const { measure, quantity, reference } = gauge;
  const method = chooseMethod(scenario).id;
  const work = resolutions.map((resolution) => resolution ** (scenario.domain.min.length + 1));
  const [levels, errors, warnings]: [Level[], number[], string[]] = [[], [], []];
  let result: Study = { method, measure, quantity, reference, levels, order: null, warnings };
  let previous: Run<Outcome> | undefined;

  for (const [i, resolution] of resolutions.entries()) {
    const duration = previous ? previous.steps * previous.dt : Infinity;
    const run = await gauge.run({ ...scenario, solver: { ...scenario.solver, resolution } }, (time) =>
      options.onProgress?.((sum(work.slice(0, i)) + work[i] * Math.min(time / duration, 1)) / sum(work)),
    );
    const { cells, steps, seconds } = run;
    levels.push({ resolution, cells, steps, updates: cells * steps, seconds, error: null });
    warnings.push(...run.warnings.map((warning) => `At resolution ${roundTo(resolution, 4)}: ${warning}`));
    if (isExact) errors.push(gauge.error(run.outcome));
    else if (previous) errors.push(gauge.error(previous.outcome, run.outcome));
    previous = run;

    const fit = isExact ? { errors, order: fitOrder(resolutions, errors) } : extrapolate(resolutions, errors);
    const known = (value: number | undefined): number | null =>
      Number.isFinite(value) ? (value ?? null) : null;
    result = {
      ...result,
      levels: levels.map((level, j) => ({ ...level, error: known(fit.errors[j]) })),
      order: fit.order,
      warnings: [...warnings, ...doubtsAbout(resolutions, errors, fit.order)],
    };
    options.onLevel?.(result);
  }
  return result;
}

/** Null unless at least two errors stand above round-off. */
export function fitOrder(resolutions: readonly number[], errors: readonly number[]): number | null {
  const points = errors.flatMap((error, i) =>
    error > ROUND_OFF && Number.isFinite(error) ? [[Math.log(resolutions[i]), Math.log(error)]] : [],
  );
  if (points.length < 2) return null;
  const mean = sum(points.map(([x]) => x)) / points.length;
  return -sum(points.map(([x, y]) => (x - mean) * y)) / sum(points.map(([x]) => (x - mean) ** 2));
}

/**
 * Richardson's estimate from the changes between successive levels. If the error goes as r^−p, the change from
 * level i is its error times 1 − (rᵢ/rᵢ₊₁)^p. Where the ratios differ, p is found by iteration.
 */
export function extrapolate(
  resolutions: readonly number[],
  changes: readonly number[],
): { errors: number[]; order: number | null } {
  const shrinkage = (i: number, order: number): number => (resolutions[i] / resolutions[i + 1]) ** order;
  const errorsAt = (order: number): number[] =>
    changes.map((change, i) => change / (1 - shrinkage(i, order)));
  let order = fitOrder(resolutions, errorsAt(2));
  for (let pass = 0; pass < 100 && order !== null && order > 0.1; pass++)
    order = fitOrder(resolutions, errorsAt(order));
  if (order === null || order <= 0.1) return { errors: [], order };
  const errors = errorsAt(order);
  return { errors: [...errors, errors[errors.length - 1] * shrinkage(errors.length - 1, order)], order };
}

function doubtsAbout(
  resolutions: readonly number[],
  errors: readonly number[],
  order: number | null,
): string[] {
  if (errors.some((error) => !Number.isFinite(error)))
    return ["Some levels could not be compared, because they found different modes or gave no value."];
  if (errors.length >= 2 && order === null) return ["The error is at round-off, so it shows no order."];
  if (order === null) return [];
  if (order < 0.3) return ["The error is not falling. Try finer grids, a longer run or thicker absorbers."];
  const slopes = errors
    .slice(1)
    .map((error, i) => fitOrder(resolutions.slice(i), [errors[i], error]) ?? order);
  if (maxAbs(slopes.map((slope) => slope - order)) < Math.max(0.5, 0.25 * order)) return [];
  const range = [Math.min(...slopes), Math.max(...slopes)].map((slope) => slope.toFixed(1)).join(" to ");
  return [`The slope varies from ${range} between levels, so the fitted order is rough.`];
}

type Sampled = Picture & { exact: Float64Array | undefined };

async function fieldGauge(scenario: Scenario, { capacity }: StudyOptions): Promise<Gauge<Sampled>> {
  const solution = recogniseField(scenario);
  const coarse = { ...scenario.solver, resolution: defaultResolutions(scenario)[0] };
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

function monitorGauge(scenario: Scenario, { gpu }: StudyOptions): Gauge<Results> {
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
