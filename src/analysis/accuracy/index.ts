/**
 * Solves to a requested accuracy. It climbs a ladder of runs, each with finer elements or cells and a thicker
 * absorber, so the gaps between rungs measure both. Each run goes on until what is still to arrive is small too.
 */
import { reportMonitors } from "../../engine/monitors";
import { advanceTo, type Result, startSimulation } from "../../engine/run";
import { checkpoints, converges, quietTime, type Results } from "../../engine/settling";
import type { Simulation } from "../../engine/simulation";
import type { Gpu } from "../../gpu/device";
import { roundTo } from "../../numerics/scalar";
import { InputError, isInputError } from "../../scenario/errors";
import type { Monitor, Scenario } from "../../scenario/schema";
import type { CpuTuning } from "../../solver/contract";
import { extrapolate } from "./extrapolation";
import { errorAfter, gapBetween, scaleOf } from "./gaps";
import { chooseLadder, type Ladder, shortcutFor } from "./ladder";

export interface AccurateResult extends Result {
  /** Relative to each monitor's largest value, for the worst monitor. */
  estimatedError: number;
  accuracy: {
    requested: number;
    met: boolean;
    /** The options of the run that is reported. */
    options: Scenario["solver"]["options"];
    /** For each monitor, its estimated error in its own units. */
    bands: Record<string, number>;
    /** The worst monitor's error by cause. */
    parts: { discretisation: number; duration: number; roundOff: number };
    runs: number;
    /** Whether the monitors are extrapolated from the last two runs, and so differ from the last one's own. */
    isExtrapolated: boolean;
  };
}

export interface AccuracyProgress {
  /** Counted from 1. */
  run: number;
  method: string;
  cells: number;
  time: number;
  /** The best answer so far. */
  best: AccurateResult | undefined;
}

export interface AccuracyOptions {
  gpu?: Gpu;
  /** Without a precision, the CPU takes float32 if the request allows it. */
  cpu?: CpuTuning;
  /** In seconds. The first run is always finished. */
  timeLimit?: number;
  /** Aborting it gives the best answer so far, or rejects if there is none. */
  signal?: AbortSignal;
  onProgress?: (progress: AccuracyProgress) => void;
}

const DEFAULT_TIME_LIMIT = 600;
/** Errors that no refinement shows: round-off, the cut ends of pulses, and the rounding of outlines. */
export const ERROR_FLOOR = { cpu: 1e-7, gpu: 1e-5 };
const SINGLE_SUFFICES = 30 * ERROR_FLOOR.gpu;
/** The share of the request that stopping a run may take. */
const DURATION_SHARE = 0.1;
const FEWEST_RUNS = 3;
/** Steps between chances to stop. */
const SLICE = 32;
/** Milliseconds between chances for messages to arrive. */
const PAUSE_GAP = 100;

interface Rung {
  result: Result;
  /** For each monitor, what more time could still change. */
  tails: number[];
}

class Halt extends Error {}

export async function solveAccurately(
  scenario: Scenario,
  requested: number,
  options: AccuracyOptions = {},
): Promise<AccurateResult> {
  const { gpu, signal, timeLimit = DEFAULT_TIME_LIMIT, onProgress } = options;
  const { monitors } = scenario;
  if (monitors.length === 0)
    throw InputError.at(["monitors"], "Accuracy is that of the monitors, and there are none. Add one.");
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1e3;
  const precision = options.cpu?.precision ?? (requested < SINGLE_SUFFICES ? "double" : "single");
  let best: AccurateResult | undefined;
  let runs = 0;
  let paused = started;
  let recordEnd = scenario.solver.until;

  const checkIn = async ({ plan, time }: Simulation): Promise<void> => {
    if (performance.now() - paused < PAUSE_GAP && time > 0) return;
    onProgress?.({ run: runs + 1, method: plan.method, cells: plan.program.cells, time, best });
    await new Promise((resolve) => setTimeout(resolve));
    paused = performance.now();
    if (signal?.aborted) throw new Halt("it was cancelled");
    if (best && elapsed() > timeLimit) throw new Halt(`the time limit of ${timeLimit} s ran out`);
  };

  /** Gives whether the request was met. */
  const climb = async (ladder: Ladder): Promise<boolean> => {
    const rungs: Rung[] = [];
    const earlier = best;
    for (let level = 0, refined = ladder.at(0); refined; refined = ladder.at(++level)) {
      const setUpAt = elapsed();
      const simulation = await startSimulation(refined, gpu, { ...options.cpu, precision });
      const floor = ERROR_FLOOR[simulation.backend.precision === "single" ? "gpu" : "cpu"];
      recordEnd ??= quietTime(simulation.plan) + simulation.plan.crossingTime;
      const wanted = Math.max(DURATION_SHARE * requested, floor);
      rungs.push(await runRung(simulation, { recordEnd, wanted, setup: elapsed() - setUpAt, checkIn }));
      const latest = assess(refined, rungs, ladder, { requested, floor, runs: ++runs });
      const { met, parts } = latest.accuracy;
      best = earlier && !met && earlier.estimatedError < latest.estimatedError ? earlier : latest;
      if (met) return true;
      if (rungs.length < FEWEST_RUNS) continue;
      if (parts.discretisation < Math.max(floor, parts.duration) && floor + parts.duration > requested)
        throw new Halt(
          parts.duration > floor ? "the scene rings for too long" : "round-off is larger than that",
        );
      // A shortcut gets one more run, and only if that is likely to do.
      if (
        ladder.isShortcut &&
        (rungs.length > FEWEST_RUNS || latest.estimatedError > ladder.gain * requested)
      )
        break;
    }
    return false;
  };

  let reason = "the method can be refined no further";
  try {
    const shortcut = shortcutFor(scenario, requested);
    const isMet = shortcut && (await climb(shortcut).catch(ignoreRefusal));
    if (!isMet) await climb(await chooseLadder(scenario));
  } catch (error) {
    const isLimit = error instanceof Halt || isInputError(error);
    if (!best || !isLimit)
      throw error instanceof Halt ? new Error("Cancelled before the first run had ended.") : error;
    reason = error instanceof Halt ? error.message : `a finer run was refused (${error.message})`;
  }
  if (!best) throw new Error("The method offers no run to start from.");

  const shortfall = `An accuracy of ${requested} was not reached, because ${reason}. The best answer's estimated error is ${roundTo(best.estimatedError, 2)}.`;
  return {
    ...best,
    seconds: { ...best.seconds, total: elapsed() },
    warnings: best.accuracy.met ? best.warnings : [...best.warnings, shortfall],
  };
}

/** Another method may take a scene that one has refused. */
function ignoreRefusal(error: unknown): false {
  if (isInputError(error)) return false;
  throw error;
}

interface RungSettings {
  /** Where records in time end. It is the same for every rung. */
  recordEnd: number;
  /** The run stops once more time could change no monitor by this much. */
  wanted: number;
  setup: number;
  checkIn: (simulation: Simulation) => Promise<void>;
}

async function runRung(
  simulation: Simulation,
  { recordEnd, wanted, setup, checkIn }: RungSettings,
): Promise<Rung> {
  const { plan } = simulation;
  const { monitors: specs } = plan.scenario;
  const { dt, cells } = plan.program;
  const started = performance.now();
  const resultsAt = async (time: number): Promise<Results> => {
    while (simulation.time < time - 1e-9 * dt) {
      await checkIn(simulation);
      await advanceTo(simulation, Math.min(time, simulation.time + SLICE * dt));
    }
    return reportMonitors(await simulation.record());
  };

  try {
    const monitors = specs.every(converges) ? {} : await resultsAt(recordEnd);
    const changes = specs.map((): number[] => []);
    let tails = specs.map((monitor): number => (converges(monitor) ? 1 : 0));
    let previous: Results | undefined;
    for (const time of checkpoints(plan)) {
      if (Math.max(...tails) < wanted) break;
      if (time < simulation.time) continue;
      const [before, current] = [previous, await resultsAt(time)];
      tails = specs.map((monitor, i) => {
        if (!converges(monitor)) return 0;
        monitors[monitor.id] = current[monitor.id];
        if (before) changes[i].push(gapBetween(monitor, before[monitor.id], current[monitor.id]));
        return errorAfter(changes[i], wanted / 10);
      });
      previous = current;
    }
    const stepping = (performance.now() - started) / 1e3;
    const result: Result = {
      method: plan.method,
      backend: "resources" in simulation.backend ? "gpu" : "cpu",
      precision: simulation.backend.precision,
      resolution: plan.resolution,
      dt,
      steps: simulation.steps,
      cells,
      seconds: { setup, stepping, total: setup + stepping },
      warnings: plan.warnings.map(({ message }) => message),
      monitors,
    };
    return { result, tails };
  } finally {
    simulation.backend.dispose();
  }
}

function assess(
  scenario: Scenario,
  rungs: Rung[],
  { gain, isShortcut = false }: Ladder,
  { requested, floor, runs }: { requested: number; floor: number; runs: number },
): AccurateResult {
  const { result: last, tails } = rungs[rungs.length - 1];
  const result = { ...last, monitors: { ...last.monitors } };
  const isExtrapolated = isShortcut && rungs.length >= FEWEST_RUNS;
  const partsOf = (monitor: Monitor, i: number): AccurateResult["accuracy"]["parts"] => {
    const results = rungs.slice(-FEWEST_RUNS).map((rung) => rung.result.monitors[monitor.id]);
    if (isExtrapolated) {
      const limit = extrapolate(monitor, results, gain);
      result.monitors[monitor.id] = limit.result;
      // The correction magnifies what the last two runs still lack.
      const duration = (gain * tails[i] + rungs[rungs.length - 2].tails[i]) / (gain - 1);
      return { discretisation: limit.error, duration, roundOff: floor };
    }
    const gaps = results.slice(1).map((later, k) => gapBetween(monitor, results[k], later));
    // Two rungs can agree by chance, so the gap before theirs must fit too.
    const expected = (gaps.at(-2) ?? 0) / gain ** 2;
    return {
      discretisation: Math.max(errorAfter(gaps, floor + tails[i]), expected),
      duration: tails[i],
      roundOff: floor,
    };
  };
  const parts = scenario.monitors.map(partsOf);
  const errors = parts.map(({ discretisation, duration, roundOff }) =>
    Math.min(discretisation + duration + roundOff, 1),
  );
  const estimatedError = Math.max(...errors);
  const bands = scenario.monitors.map(
    (monitor, i) => [monitor.id, errors[i] * scaleOf(monitor, result.monitors[monitor.id])] as const,
  );
  return {
    ...result,
    estimatedError,
    accuracy: {
      requested,
      met: estimatedError <= requested && rungs.length >= FEWEST_RUNS,
      options: scenario.solver.options,
      bands: Object.fromEntries(bands),
      parts: parts[errors.indexOf(estimatedError)],
      runs,
      isExtrapolated,
    },
  };
}
