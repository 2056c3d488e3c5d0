/** Runs a scenario to its end. */
import type { Gpu } from "../gpu/device";
import { roundTo } from "../numerics/scalar";
import { InputError } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";
import type { CpuTuning, Precision } from "../solver/contract";
import type { BackendName } from "./backend";
import { CpuBackend } from "./cpu-backend";
import { GpuBackend, gpuCapacity } from "./gpu-backend";
import { reportMonitors } from "./monitors";
import { prepare } from "./plan";
import {
  checkpoints,
  converges,
  largestChange,
  quietTime,
  type Results,
  SETTLED,
  UNSETTLED,
} from "./settling";
import { Simulation } from "./simulation";

export interface Result {
  method: string;
  backend: BackendName;
  /** Of the stepping. */
  precision: Precision;
  resolution: number;
  dt: number;
  steps: number;
  cells: number;
  seconds: { setup: number; stepping: number; total: number };
  warnings: string[];
  monitors: Results;
}

export interface RunOptions {
  /** Without one, the run is on the CPU. */
  gpu?: Gpu;
  cpu?: CpuTuning;
  /** The run waits for it, and ends if it throws. */
  onProgress?: (time: number) => unknown;
}

/** Cell updates in one batch. It keeps a submission short enough that no GPU's watchdog ends it. */
const BATCH_WORK = 2 ** 25;
/** Far beyond any real run, so unless the user has named the end time, more can only come from a slip. */
const MOST_STEPS = 1e9;

export async function startSimulation(scenario: Scenario, gpu?: Gpu, cpu?: CpuTuning): Promise<Simulation> {
  const plan = await prepare(scenario, gpu && gpuCapacity(gpu.device), !!gpu);
  return new Simulation(
    plan,
    await (gpu ? GpuBackend.create(plan, gpu.device) : CpuBackend.create(plan, undefined, undefined, cpu)),
  );
}

export async function advanceTo(
  simulation: Simulation,
  time: number,
  onProgress?: RunOptions["onProgress"],
): Promise<void> {
  const { dt, cells } = simulation.plan.program;
  const target = Math.ceil(time / dt - 1e-9);
  if (!simulation.plan.scenario.solver.until && !(target <= MOST_STEPS)) throw endlessRun(time, dt);
  while (simulation.steps < target) {
    await simulation.advance(Math.min(target - simulation.steps, Math.ceil(BATCH_WORK / cells)));
    await onProgress?.(simulation.time);
  }
}

const endlessRun = (time: number, dt: number): InputError =>
  new InputError(
    `The run needs to reach time ${roundTo(time, 3)}, which is ${(time / dt).toExponential(1)} steps. Check the sources' ` +
      "frequency and bandwidth, and any material with a tiny epsilon or mu. To run it anyway, set solver.until.",
  );

export async function runScenario(
  scenario: Scenario,
  { gpu, cpu, onProgress }: RunOptions = {},
): Promise<Result> {
  const started = performance.now();
  const simulation = await startSimulation(scenario, gpu, cpu);
  const { plan } = simulation;
  const setup = performance.now() - started;
  let stepping = 0;
  const resultsAt = async (time: number): Promise<Results> => {
    const from = performance.now();
    await advanceTo(simulation, time, onProgress);
    stepping += performance.now() - from;
    return reportMonitors(await simulation.record());
  };

  try {
    const { until } = scenario.solver;
    const { monitors, warning } = await (until
      ? runUntil(simulation, until, resultsAt)
      : runToSettle(simulation, resultsAt));
    return {
      method: plan.method,
      backend: gpu ? "gpu" : "cpu",
      precision: simulation.backend.precision,
      resolution: plan.resolution,
      dt: plan.program.dt,
      steps: simulation.steps,
      cells: plan.program.cells,
      seconds: { setup: setup / 1e3, stepping: stepping / 1e3, total: (performance.now() - started) / 1e3 },
      warnings: [...plan.warnings.map(({ message }) => message), ...(warning ? [warning] : [])],
      monitors,
    };
  } finally {
    simulation.backend.dispose();
  }
}

type ResultsAt = (time: number) => Promise<Results>;

interface Outcome {
  monitors: Results;
  warning?: string;
}

async function runUntil({ plan }: Simulation, until: number, resultsAt: ResultsAt): Promise<Outcome> {
  const { monitors: specs } = plan.scenario;
  if (!specs.some(converges)) return { monitors: await resultsAt(until) };
  const earlier = await resultsAt(0.85 * until);
  const monitors = await resultsAt(until);
  if (until > quietTime(plan) && largestChange(specs, earlier, monitors) < UNSETTLED) return { monitors };
  return {
    monitors,
    warning: `The monitors had not settled by time ${until}. Raise solver.until, or leave it out.`,
  };
}

async function runToSettle(simulation: Simulation, resultsAt: ResultsAt): Promise<Outcome> {
  const { plan } = simulation;
  const { monitors: specs, sources } = plan.scenario;
  const isDriven = sources.some(({ waveform }) => waveform.kind === "continuous");
  // A record in time is complete once the energy has left, or has stopped leaving.
  const watchesEnergy = !isDriven && (specs.length === 0 || !specs.every(converges));
  let previous: { monitors: Results; energy: number } | undefined;
  let change = Infinity;

  for (const time of checkpoints(plan)) {
    const current = { monitors: await resultsAt(time), energy: simulation.latest.energy };
    if (previous) {
      const drained = Math.abs(current.energy - previous.energy) / (simulation.highest.energy || 1);
      change = Math.max(
        largestChange(specs, previous.monitors, current.monitors),
        watchesEnergy ? drained : 0,
      );
      if (change < SETTLED) return { monitors: current.monitors };
    }
    previous = current;
  }
  const amount = Number.isFinite(change) ? ` by ${roundTo(change, 1)} of their size` : "";
  return {
    monitors: previous?.monitors ?? {},
    warning: `The scene was still ringing at time ${roundTo(simulation.time, 3)}, and the monitors still changing${amount}. Set solver.until to run for longer.`,
  };
}
