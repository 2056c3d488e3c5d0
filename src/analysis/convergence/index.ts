/** Refinement studies: how a scene's error falls as the grid is refined, and what that costs. */
import { defaultResolution } from "../../engine/plan";
import { converges } from "../../engine/settling";
import type { Gpu } from "../../gpu/device";
import { chooseMethod } from "../../methods/registry";
import { roundTo, sum } from "../../numerics/scalar";
import { extentsOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import type { Scenario } from "../../scenario/schema";
import { fieldGauge, type Gauge, type Measurement, monitorGauge, type Run } from "./gauges";
import { doubtsAbout, extrapolate, fitOrder } from "./order";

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

export interface Study extends Measurement {
  method: string;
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

export async function refine(scenario: Scenario, options: StudyOptions = {}): Promise<Study> {
  const { measure = "auto" } = options;
  const hasMonitors = scenario.monitors.some(converges);
  if (measure === "monitors" && !hasMonitors) {
    throw new InputError(
      "The scene has no monitor whose result tends to a limit. Add one, such as a phasor, or measure the field.",
    );
  }
  return measure === "field" || !hasMonitors
    ? study(scenario, await fieldGauge(scenario, defaultResolutions(scenario)[0], options.capacity), options)
    : study(scenario, monitorGauge(scenario, options.gpu), options);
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
