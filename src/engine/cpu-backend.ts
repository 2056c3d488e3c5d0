import { loadSolver, methodById } from "../methods/registry";
import { rowCount, rowDot, type Values } from "../numerics/sparse";
import type { CpuStepper, CpuTuning, Precision, Survey } from "../solver/contract";
import type { SolidCpuStepper, Watch } from "../solver/solid-contract";
import { type Backend, type Batch, type BatchOutput, samplesSpectra, takesSurvey } from "./backend";
import { completePlan } from "./completion";
import { CpuSpectra } from "./cpu-spectra";
import { CpuPainter, isCycleAverage } from "./painter";
import type { Plan } from "./plan";
import { SolidPainter } from "./solid-painter";

/** Steps and records, in float64 unless it is tuned otherwise. Its monitors' twin is `shaders/monitors/record.wgsl`. */
export class CpuBackend implements Backend {
  private readonly spectra: (CpuSpectra | undefined)[];
  private readonly painter: CpuPainter | SolidPainter;
  private blended: Float64Array | undefined;

  /** With `previous`, whose program must have the same layout key, the fields carry on from it. */
  static async create(
    plan: Plan,
    previous?: CpuBackend,
    watch?: Watch,
    tuning?: CpuTuning,
  ): Promise<CpuBackend> {
    const { isRevision } = plan.program;
    const solver = await loadSolver(methodById(plan.method), plan.scenario);
    await completePlan(plan, solver, undefined, watch);
    const revised = isRevision ? (previous?.stepper as CpuStepper) : undefined;
    const stepper =
      (tuning && solver.createTunedCpu?.(plan.program, tuning, revised)) ??
      solver.createCpu(plan.program, revised);
    if (previous && !isRevision) (stepper as CpuStepper<Values>).takeOver(previous.stepper.state);
    return new CpuBackend(plan, stepper);
  }

  private constructor(
    private readonly plan: Plan,
    private readonly stepper: SolidCpuStepper<Values>,
  ) {
    this.spectra = plan.spectra.map(({ samples, frequencies }) =>
      rowCount(samples) > 0 ? new CpuSpectra(samples, frequencies) : undefined,
    );
    this.painter = new (plan.program.raster.layers ? SolidPainter : CpuPainter)(plan.program, stepper);
  }

  run({ firstTick, ticks, signals, phases, healing, view }: Batch): Promise<BatchOutput> {
    const { plan, stepper } = this;
    const rows = rowCount(plan.traces);
    const traces = new Float64Array(ticks * rows);
    const surveys: Survey[] = [];
    for (let slot = 0, sample = 0; slot < ticks; slot++) {
      const tick = firstTick + slot;
      if (slot === ticks - 1 && view && isCycleAverage(view.quantity)) this.painter.remember(view);
      if (tick > 0) stepper.step(signals, slot * plan.program.signals.length);
      if (healing) this.blend(healing.weights[slot], slot === healing.lastSlot);
      for (let row = 0; row < rows; row++)
        traces[slot * rows + row] = rowDot(plan.traces, row, stepper.state);
      if (samplesSpectra(plan, tick)) {
        for (let monitor = 0; monitor < phases.length; monitor++)
          this.spectra[monitor]?.add(stepper.state, phases[monitor], sample);
        sample++;
      }
      if (takesSurvey(plan, tick)) surveys.push(stepper.survey());
    }
    return Promise.resolve({ traces, surveys, image: view && this.painter.paint(view) });
  }

  readSpectra(): Promise<Float64Array[]> {
    return Promise.resolve(this.spectra.map((spectra) => spectra?.read().slice() ?? new Float64Array(0)));
  }

  readState(): Promise<Float64Array> {
    return Promise.resolve(new Float64Array(this.stepper.state));
  }

  /** The components at each pixel or voxel of the raster, unrounded. */
  readFields(fields: Float64Array): void {
    this.stepper.readFields(false, fields);
  }

  get precision(): Precision {
    return this.stepper.state instanceof Float32Array ? "single" : "double";
  }

  dispose(): void {
    this.stepper.dispose?.();
  }

  private blend(weight: number, isLast: boolean): void {
    if (weight === 0 && !isLast) return;
    const { state } = this.stepper;
    const total = (this.blended ??= new Float64Array(state.length));
    for (let i = 0; i < state.length; i++) total[i] += weight * state[i];
    if (!isLast) return;
    state.set(total);
    this.blended = undefined;
  }
}
