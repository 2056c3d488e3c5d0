/**
 * Keeps one scene running for a viewer. Set-up happens in a worker while the old scene runs on, steps are batched
 * to a frame budget, and the only read-back is one small one a batch.
 */
import { proxy } from "comlink";
import type { Gpu } from "../gpu/device";
import { isInSpace } from "../scenario/domain";
import { planarFields } from "../scenario/fields";
import { QUANTITIES, type Scenario } from "../scenario/schema";
import type { Raster } from "../solver/contract";
import type { Progress } from "../solver/machine/solve";
import type { Watch } from "../solver/solid-contract";
import { carrierFrequency } from "../sources/waveform";
import type { Backend } from "./backend";
import { ColourScale } from "./colour-scale";
import { Watcher } from "./completion";
import { FrameBudget } from "./frame-budget";
import { GpuBackend, gpuCapacity } from "./gpu-backend";
import { isCycleAverage, type Quantity } from "./painter";
import type { Plan } from "./plan";
import { EngineWorker, RemoteBackend } from "./remote";
import { converges, type Results, SettlingWatch } from "./settling";
import { Simulation } from "./simulation";

export interface Display {
  quantity: Quantity;
  scattered: boolean;
  brightness: number;
}

/** A painted field: a texture on the GPU, or RGBA half floats from the CPU. */
export interface Frame {
  pixels: GPUTexture | Uint16Array;
  raster: Raster;
  quantity: Quantity;
  /** The value that was painted as 1. */
  limit: number;
  time: number;
  steps: number;
  /** The pulses have left nothing to see. */
  hasFaded?: boolean;
}

export interface Report {
  scenario: Scenario;
  monitors: Results;
  /** The monitors whose results are still changing. */
  unsettled: string[];
}

export interface SchedulerEvents {
  onPlan(plan: Plan): void;
  /** Set-up failed. Whatever was running carries on. */
  onRefusal(scenario: Scenario, error: unknown): void;
  /** A long solve in the set-up has got this far or, with undefined, is over. */
  onSolve?(progress: Progress | undefined): void;
  /** The set-up was cancelled. Whatever was running carries on. */
  onCancel?(scenario: Scenario): void;
  onFrame(frame: Frame): void;
  /** The run has reached its end time or, with an error, cannot go on. */
  onHalt(error?: unknown): void;
}

/** One batch runs while the next is queued, so the back end never waits for the page. */
const MOST_IN_FLIGHT = 2;
const HISTORY_LIMIT = 2 ** 16;
/** The most values in one array in a browser's worker: 256 MiB. */
const WORKER_CAPACITY = 2 ** 25;

export class Scheduler {
  /** Periods of the carrier for each second of real time. 0 pauses, and Infinity runs flat out. */
  pace = 0;
  /** The run goes flat out up to this time, and not beyond `horizon`. */
  headStart = 0;
  horizon = Infinity;
  simulation: Simulation | undefined;

  private display: Display = { quantity: "scalar", scattered: false, brightness: 1 };
  private readonly setUpWorker = new EngineWorker();
  private readonly stepWorker = new EngineWorker();
  private readonly watcher = new Watcher();
  private solve: "none" | "running" | "cancelled" = "none";
  private request: { scenario: Scenario; restart: boolean } | undefined;
  private loading: Promise<void> | undefined;
  private watch: SettlingWatch | undefined;
  private budget = new FrameBudget();
  private scale = new ColourScale();
  private readonly inFlight = new Set<Promise<void>>();
  private lastFinished = 0;
  private stepsOwed = 0;
  private stepsAsked = 0;
  private isStale = false;
  private isSwapping = false;
  private hasFailed = false;
  /** Whether the running plan is the last that the worker made, and so can be revised. */
  private isInStep = false;
  private isDisposed = false;

  /** Without a `gpu`, the CPU back end runs in a worker. */
  constructor(
    private readonly gpu: Gpu | undefined,
    private readonly events: SchedulerEvents,
  ) {}

  /** Unless `restart` is set, the fields carry on where they can. Only the latest of a burst of requests is built. */
  load(scenario: Scenario, restart: boolean): Promise<void> {
    this.request = { scenario, restart: restart || (this.request?.restart ?? false) };
    this.cancelSolve();
    return (this.loading ??= this.serveRequests());
  }

  /** Ends the set-up that `onSolve` has told of, if there is one. */
  cancelSolve(): void {
    if (this.solve !== "running") return;
    this.solve = "cancelled";
    this.watcher.cancel();
    for (const worker of this.gpu ? [this.setUpWorker] : [this.setUpWorker, this.stepWorker])
      worker.call((api) => api.cancelSolves()).catch(() => undefined);
  }

  show(display: Display): void {
    const isNewAverage =
      display.quantity !== this.display.quantity || display.scattered !== this.display.scattered;
    // A cycle average needs two successive steps.
    if (isNewAverage && isCycleAverage(display.quantity)) this.stepsAsked ||= 1;
    this.isStale ||= isNewAverage || display.brightness !== this.display.brightness;
    this.display = display;
  }

  /** Takes steps whatever the pace. */
  step(count = 1): void {
    this.stepsAsked += count;
  }

  /** Call once a frame, with the seconds since the last. */
  tick(seconds: number): void {
    const { simulation } = this;
    if (!simulation || this.hasFailed || this.isSwapping) return;
    const { scenario, program } = simulation.plan;
    const stepsTo = (time: number): number =>
      Math.max(0, Math.ceil(time / program.dt - 1e-9) - simulation.steps);
    const room = Math.min(this.budget.steps, simulation.longestBatch);
    const pace = simulation.time < this.headStart ? Infinity : this.pace;
    const due = pace === Infinity ? room : (pace * seconds) / (carrierFrequency(scenario) * program.dt);
    this.stepsOwed = pace > 0 ? Math.min(this.stepsOwed + due, room + 1) : 0;
    if (this.inFlight.size >= MOST_IN_FLIGHT) return;

    // A run stops once at its end time. Played again, it goes on.
    const toEnd = stepsTo(scenario.solver.until ?? Infinity) || Infinity;
    const asked = this.loading ? 0 : this.stepsAsked;
    // A run that is about to be replaced waits short of its end, or the next would start paused.
    const allowed = this.loading ? toEnd - 1 : toEnd;
    const steps = Math.min(Math.floor(this.stepsOwed) + asked, room, allowed, stepsTo(this.horizon));
    if (steps === 0 && !this.isStale) return;
    this.stepsAsked -= Math.min(asked, steps);
    this.stepsOwed = Math.max(0, this.stepsOwed - steps);
    this.isStale = false;
    const batch = this.runBatch(simulation, steps).finally(() => this.inFlight.delete(batch));
    this.inFlight.add(batch);
    if (steps === toEnd) this.events.onHalt();
  }

  /** The monitors' results so far. */
  async report(): Promise<Report | undefined> {
    const { simulation, watch } = this;
    if (!simulation || !watch) return undefined;
    const { time } = simulation;
    const recording = await simulation.record();
    const monitors = await this.setUpWorker.call((api) => api.reportMonitors(recording));
    return { scenario: recording.scenario, monitors, unsettled: watch.unsettled(time, monitors) };
  }

  /** The fields at each pixel of the raster, as (u, wx, wy) or as E and H, in the back end's own precision. */
  async readFields(
    scattered: boolean,
  ): Promise<{ plan: Plan; triples: Float32Array; time: number } | undefined> {
    if (!this.simulation) return undefined;
    const { plan, backend, time } = this.simulation;
    const state = await backend.readState();
    return {
      plan,
      time,
      triples: await this.setUpWorker.call((api) => api.fieldsOf(plan, state, scattered)),
    };
  }

  dispose(): void {
    this.isDisposed = true;
    this.request = undefined;
    this.watcher.cancel();
    this.simulation?.backend.dispose();
    this.simulation = undefined;
    this.setUpWorker.stop();
    this.stepWorker.stop();
  }

  private async serveRequests(): Promise<void> {
    for (let request = this.request; request; request = this.request) {
      this.request = undefined;
      try {
        await this.swapIn(request.scenario, request.restart);
      } catch (error) {
        if (this.isDisposed) break;
        if (this.solve !== "cancelled") this.events.onRefusal(request.scenario, error);
        else if (!this.request) this.events.onCancel?.(request.scenario);
      } finally {
        if (this.solve !== "none") this.events.onSolve?.(undefined);
        this.solve = "none";
        this.isSwapping = false;
      }
    }
    this.loading = undefined;
  }

  private async swapIn(scenario: Scenario, restart: boolean): Promise<void> {
    const capacity = this.gpu ? gpuCapacity(this.gpu.device) : WORKER_CAPACITY;
    const mayContinue =
      !restart &&
      !this.hasFailed &&
      !!this.simulation &&
      canContinue(this.simulation.plan.scenario, scenario);
    const mayRevise = mayContinue && this.isInStep;
    this.isInStep = false;
    // Only 3D scenes solve as they set up, and each proxy takes a message channel.
    const tell = isInSpace(scenario) ? proxy((progress: Progress) => this.noteSolve(progress)) : undefined;
    // The worker returns a copy of the scenario. The viewer knows its scenes by identity.
    const plan = {
      ...(await this.setUpWorker.call((api) => api.prepare(scenario, capacity, mayRevise, !!this.gpu, tell))),
      scenario,
    };
    if (this.solve === "cancelled") throw new Error("The solve was cancelled.");
    this.isSwapping = true;
    await Promise.all(this.inFlight);

    const old = this.simulation;
    const isAlike = old?.plan.program.layoutKey === plan.program.layoutKey;
    if (plan.program.isRevision && this.hasFailed) return this.swapIn(scenario, true);
    const continues = mayContinue && isAlike && !this.hasFailed ? old : undefined;
    // A revision takes the old run's memory, so that run is over even if the new one cannot start.
    this.hasFailed ||= !!plan.program.isRevision;
    const backend = await this.createBackend(plan, continues?.backend, tell);
    if (this.isDisposed) return backend.dispose();
    this.simulation = new Simulation(plan, backend, { continues, historyLimit: HISTORY_LIMIT });
    this.watch = new SettlingWatch(plan, this.simulation.time);
    if (!continues) this.scale = new ColourScale();
    if (plan.program.cells !== old?.plan.program.cells) this.budget = new FrameBudget();
    this.hasFailed = false;
    this.isInStep = true;
    this.isSwapping = false;
    this.isStale = true;
    this.events.onPlan(plan);
    // The viewer shows the old back end's image until the new one has painted its own.
    this.tick(0);
    await Promise.all(this.inFlight);
    old?.backend.dispose();
  }

  private noteSolve(progress: Progress): void {
    // A worker's last report may arrive after its answer.
    if (this.solve === "cancelled" || !this.loading) return;
    this.solve = "running";
    this.events.onSolve?.(progress);
    if (this.request) this.cancelSolve();
  }

  private createBackend(
    plan: Plan,
    previous: Backend | undefined,
    tell: Watch["onProgress"],
  ): Promise<Backend> {
    return this.gpu
      ? GpuBackend.create(plan, this.gpu.device, previous as GpuBackend | undefined, this.watcher.watch(tell))
      : RemoteBackend.create(plan, this.stepWorker, previous as RemoteBackend | undefined, tell);
  }

  private async runBatch(simulation: Simulation, steps: number): Promise<void> {
    const { scenario, program } = simulation.plan;
    const { quantity, scattered, brightness } = this.display;
    const sign =
      planarFields(scenario.physics).find(({ component }) => QUANTITIES[component] === quantity)?.sign ?? 1;
    const relative = quantity === "scalar" ? 1 : (program.raster.fluxScale ?? 1);
    const limit = relative * this.scale.limit(quantity, brightness);
    const painted = program.raster.layers && quantity === "scalar" ? mainComponent(scenario) : quantity;
    const view = { quantity: painted, scattered, gain: sign / limit, frequency: carrierFrequency(scenario) };
    const submitted = performance.now();
    try {
      const running = simulation.advance(steps, view);
      const clock = { time: simulation.time, steps: simulation.steps };
      const { image } = await running;
      const now = performance.now();
      if (steps > 0) this.budget.observe(steps, now - Math.max(submitted, this.lastFinished));
      this.lastFinished = now;

      const before = this.scale.amplitude;
      this.scale.follow(scenario, simulation.latest, simulation.highest, steps * program.dt * view.frequency);
      // The batch was painted before its surveys were known, and may be the last.
      if (this.scale.amplitude > 1.2 * before) this.isStale = true;
      const pixels = image ?? (simulation.backend as GpuBackend).texture;
      const { hasFaded } = simulation;
      if (!this.isDisposed)
        this.events.onFrame({ pixels, raster: program.raster, quantity, limit, ...clock, hasFaded });
    } catch (error) {
      if (this.isDisposed || this.hasFailed) return;
      this.hasFailed = true;
      this.events.onHalt(error);
    }
  }
}

/** In 3D the scalar stands for Ez, or for the u that other physics keep in the place of Ex. */
const mainComponent = ({ physics }: Scenario): Quantity => (physics === "maxwell3d" ? "Ez" : "Ex");

/** A pulse's spectrum, like the outcome of initial fields, means something only if one scene saw all of it. */
function canContinue(old: Scenario, next: Scenario): boolean {
  const { sources, monitors, initial } = next;
  const pulses = (scenario: Scenario): string =>
    JSON.stringify(scenario.sources.filter(({ waveform }) => waveform.kind === "pulse"));
  const isDriven = sources[0]?.waveform.kind === "continuous";
  const hasNewPulse = pulses(next) !== pulses(old) && pulses(next) !== "[]";
  return (
    !isInSpace(next) &&
    JSON.stringify(initial) === JSON.stringify(old.initial) &&
    !hasNewPulse &&
    (isDriven || !monitors.some(converges))
  );
}

/** Titles, labels and rulers are nothing to the solver. */
export function solvesAlike(a: Scenario, b: Scenario): boolean {
  const keys = new Set([...Object.keys(a), ...Object.keys(b)] as (keyof Scenario)[]);
  return [...keys].every(
    (key) => a[key] === b[key] || ["title", "description", "annotations", "parameters", "view"].includes(key),
  );
}
