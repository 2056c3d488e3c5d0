/** A run whose scalar field can be had at any time, in float64, and not only at whole steps. */
import { CpuBackend } from "../../engine/cpu-backend";
import type { Plan } from "../../engine/plan";
import { advanceTo } from "../../engine/run";
import { Simulation } from "../../engine/simulation";
import { lagrangeStencil } from "../../numerics/interpolation";
import { valuesIn } from "../../solver/voxels";
import { sizeOf } from "./fields";

/** Steps about the time wanted. Their interpolant is of eighth order, which is above any scheme's. */
const STENCIL_WIDTH = 8;
/** A time this near a whole step, in steps, is that step. */
const ON_STEP = 1e-6;
const HISTORY_LIMIT = 2 ** 10;

/**
 * How much later the run's clock stands than the scene's. A plane pulse starts some cells outside the domain,
 * so on a coarser grid it would arrive later. The scene's time counts from its arrival.
 */
export function leadOf({ scenario: { sources, initial }, program }: Plan): number {
  const arePulses = sources.every(({ kind, waveform }) => kind === "plane" && waveform.kind === "pulse");
  return arePulses && !initial ? (program.planeLead ?? 0) : 0;
}

export class FieldRun {
  private readonly simulation: Simulation;
  private readonly fields: Float64Array;
  /** The scalar at recent steps. */
  private readonly levels = new Map<number, Float64Array>();

  static async create(plan: Plan): Promise<FieldRun> {
    const run = new FieldRun(plan, await CpuBackend.create(plan));
    await run.simulation.advance(0);
    return run;
  }

  private constructor(
    readonly plan: Plan,
    private readonly backend: CpuBackend,
  ) {
    this.simulation = new Simulation(plan, backend, { historyLimit: HISTORY_LIMIT });
    this.fields = new Float64Array(valuesIn(plan.program.raster));
  }

  /** The steps, whole or not, that reach a time. */
  stepsTo(time: number): number {
    return (time + leadOf(this.plan)) / this.plan.program.dt;
  }

  /** The scalar on the raster. Times must not decrease from one call to the next. */
  async at(time: number, onProgress?: (time: number) => void): Promise<Float64Array> {
    const position = this.stepsTo(time);
    const nearest = Math.round(position);
    const isWhole = Math.abs(position - nearest) < ON_STEP;
    const { first, weights } = lagrangeStencil(position, STENCIL_WIDTH, [0, Infinity]);
    for (const step of this.levels.keys()) if (step < first) this.levels.delete(step);
    for (let step = first; step <= (isWhole ? nearest : first + STENCIL_WIDTH - 1); step++) {
      if (this.levels.has(step)) continue;
      await advanceTo(this.simulation, step * this.plan.program.dt, onProgress);
      this.levels.set(step, this.readScalar());
    }

    const values = new Float64Array(this.plan.program.raster.width * this.plan.program.raster.height);
    for (const [step, level] of this.levels) {
      const weight = isWhole ? Number(step === nearest) : weights[step - first];
      if (weight) for (let i = 0; i < values.length; i++) values[i] += weight * level[i];
    }
    return values;
  }

  /** The factor by which the scalar's L² norm changed in the latest step. */
  get growth(): number {
    const [before, after] = [...this.levels.values()].slice(-2).map((level) => sizeOf(level).l2);
    return after / before;
  }

  private readScalar(): Float64Array {
    const { fields } = this;
    this.backend.readFields(fields);
    const { width, height, layers } = this.plan.program.raster;
    const level = new Float64Array(width * height);
    // A 3D scene shows Ez on its middle layer.
    const [first, stride] = layers ? [6 * level.length * (layers.count >> 1) + 2, 6] : [0, 3];
    for (let pixel = 0; pixel < level.length; pixel++) level[pixel] = fields[first + stride * pixel];
    return level;
  }
}
