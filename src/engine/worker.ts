/** What runs off the main thread: set-up, the analysis of monitors, and the CPU back end. */
import "./thrown";
import { expose, transfer } from "comlink";
import { loadSolver, methodById } from "../methods/registry";
import type { Scenario } from "../scenario/schema";
import { MOST_THREADS } from "../solver/bands/crew";
import type { CpuTuning, Precision } from "../solver/contract";
import type { Watch } from "../solver/solid-contract";
import type { Structure } from "../solver/structure";
import { valuesIn } from "../solver/voxels";
import type { Batch, BatchOutput } from "./backend";
import { Watcher } from "./completion";
import { CpuBackend } from "./cpu-backend";
import { reportMonitors } from "./monitors";
import { CPU_CAPACITY, type Plan, Planner, prepare, settingsFor } from "./plan";

const cores = globalThis.navigator.hardwareConcurrency;

/** The lab runs in float32 where it can, as on the GPU. */
const TUNING: CpuTuning = {
  precision: "single",
  threads: {
    // Threads need shared memory. With three cores or more, one is left to the page.
    count: globalThis.crossOriginIsolated ? Math.min(cores > 2 ? cores - 1 : cores, MOST_THREADS) : 1,
    spawn: () => new Worker(new URL("./band-worker.ts", import.meta.url), { type: "module" }),
  },
};

const planner = new Planner(true);
const watcher = new Watcher();
const backends = new Map<number, CpuBackend>();

function backend(id: number): CpuBackend {
  const found = backends.get(id);
  if (!found) throw new Error("The run has ended.");
  return found;
}

const api = {
  prepare: (
    scenario: Scenario,
    capacity: number,
    mayRevise = false,
    hasBanks = false,
    tell?: Watch["onProgress"],
  ) => planner.prepare(scenario, capacity, mayRevise, hasBanks, watcher.watch(tell)),
  cancelSolves: () => watcher.cancel(),
  reportMonitors,
  /** Undefined for a method that has nothing to show. */
  async structureOf(scenario: Scenario): Promise<Structure | undefined> {
    const { method, settings } = settingsFor(scenario, CPU_CAPACITY);
    return (await method.load()).discretise(scenario, settings).structure?.();
  },
  /** Another back end's state, read out as fields. Nothing is stepped. */
  async fieldsOf(plan: Plan, state: Float64Array | Float32Array, scattered: boolean): Promise<Float32Array> {
    const { method, program } = plan.program.isRevision ? await prepare(plan.scenario, CPU_CAPACITY) : plan;
    const stepper = (await loadSolver(methodById(method), plan.scenario)).createCpu(program);
    stepper.state.set(state.subarray(0, stepper.state.length));
    const fields = new Float32Array(valuesIn(program.raster));
    stepper.readFields(scattered, fields);
    return fields;
  },
  /** Gives the plan's warnings, to which the back end may have added. */
  async create(
    id: number,
    plan: Plan,
    previous?: number,
    tell?: Watch["onProgress"],
  ): Promise<{ warnings: Plan["warnings"]; precision: Precision }> {
    const earlier = previous === undefined ? undefined : backend(previous);
    const created = await CpuBackend.create(plan, earlier, watcher.watch(tell), TUNING);
    backends.set(id, created);
    return { warnings: plan.warnings, precision: created.precision };
  },
  async run(id: number, batch: Batch): Promise<BatchOutput> {
    const output = await backend(id).run(batch);
    return transfer(output, output.image ? [output.image.buffer] : []);
  },
  readSpectra: (id: number) => backend(id).readSpectra(),
  readState: (id: number) => backend(id).readState(),
  dispose(id: number): void {
    backends.get(id)?.dispose();
    backends.delete(id);
  },
};

export type WorkerApi = typeof api;

expose(api);
