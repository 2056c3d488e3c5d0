import { loadSolver, methodById } from "../methods/registry";
import { rowCount, rowDot } from "../numerics/sparse";
import type { CpuStepper, Survey } from "../solver/contract";
import type { SolidCpuStepper, Watch } from "../solver/solid-contract";
import {
  type Backend,
  type Batch,
  type BatchOutput,
  phaseRecordLength,
  samplesSpectra,
  takesSurvey,
} from "./backend";
import { completePlan } from "./completion";
import { CpuPainter, isCycleAverage } from "./painter";
import type { Plan } from "./plan";
import { SolidPainter } from "./solid-painter";

/** Steps and records in float64. Its monitors' twin is `shaders/monitors/record.wgsl`. */
export class CpuBackend implements Backend {
  private readonly spectra: Float64Array[];
  private readonly painter: CpuPainter | SolidPainter;
  private blended: Float64Array | undefined;

  /** With `previous`, whose program must have the same layout key, the fields carry on from it. */
  static async create(plan: Plan, previous?: CpuBackend, watch?: Watch): Promise<CpuBackend> {
    const { isRevision } = plan.program;
    const solver = await loadSolver(methodById(plan.method), plan.scenario);
    await completePlan(plan, solver, undefined, watch);
    const stepper = solver.createCpu(
      plan.program,
      isRevision ? (previous?.stepper as CpuStepper) : undefined,
    );
    if (previous && !isRevision) (stepper as CpuStepper).takeOver(previous.stepper.state);
    return new CpuBackend(plan, stepper);
  }

  private constructor(
    private readonly plan: Plan,
    private readonly stepper: SolidCpuStepper,
  ) {
    this.spectra = plan.spectra.map(
      ({ samples, frequencies }) => new Float64Array(4 * rowCount(samples) * frequencies.length),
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
      if (samplesSpectra(plan, tick)) this.accumulate(phases, sample++);
      if (takesSurvey(plan, tick)) surveys.push(stepper.survey());
    }
    return Promise.resolve({ traces, surveys, image: view && this.painter.paint(view) });
  }

  readSpectra(): Promise<Float64Array[]> {
    return Promise.resolve(this.spectra);
  }

  readState(): Promise<Float64Array> {
    return Promise.resolve(this.stepper.state.slice());
  }

  /** The components at each pixel or voxel of the raster, unrounded. */
  readFields(fields: Float64Array): void {
    this.stepper.readFields(false, fields);
  }

  dispose(): void {
    // The garbage collector frees everything.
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

  private accumulate(phases: Float64Array[], sample: number): void {
    this.plan.spectra.forEach(({ samples, frequencies }, monitor) => {
      const sums = this.spectra[monitor];
      const table = phases[monitor];
      const first = sample * phaseRecordLength(frequencies);
      for (let row = 0, at = 0; row < rowCount(samples); row++) {
        const value = rowDot(samples, row, this.stepper.state);
        for (let f = 0; f < frequencies.length; f++, at += 4) {
          sums[at] += value * table[first + 1 + 2 * f];
          sums[at + 1] += value * table[first + 2 + 2 * f];
        }
      }
      for (let at = 0; table[first] > 0 && at < sums.length; at += 4) {
        sums.copyWithin(at + 2, at, at + 2).fill(0, at, at + 2);
      }
    });
  }
}
