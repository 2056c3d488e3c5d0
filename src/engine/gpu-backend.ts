import healCode from "../../shaders/monitors/heal.wgsl?raw";
import recordCode from "../../shaders/monitors/record.wgsl?raw";
import listIndexCode from "../../shaders/rows/list-index.wgsl?raw";
import { bankAccess } from "../gpu/banks";
import { largestBinding, withGpuErrors } from "../gpu/device";
import { createKernel, type Kernel, listWorkgroups, SLOTS } from "../gpu/kernel";
import { Readback, type Slice } from "../gpu/readback";
import { GpuResources } from "../gpu/resources";
import { chooseVariant, type Trial } from "../gpu/tuning";
import { loadSolver, methodById } from "../methods/registry";
import { sum } from "../numerics/scalar";
import { rowCount, type SparseMatrix } from "../numerics/sparse";
import { type GpuStepper, type Program, type Survey, SURVEY_PARTS } from "../solver/contract";
import { isInSpace } from "../scenario/domain";
import { matrixBindings } from "../solver/rows";
import type { SolidGpuStepper, SolidSolver, Watch } from "../solver/solid-contract";
import {
  type Backend,
  type Batch,
  type BatchOutput,
  phaseRecordLength,
  samplesSpectra,
  takesSurvey,
} from "./backend";
import { completePlan } from "./completion";
import { GpuPainter } from "./gpu-painter";
import type { Plan } from "./plan";

/** The most values that the device can hold in one array. */
export const gpuCapacity = (device: GPUDevice): number => largestBinding(device) / 4;

type GpuSolver = Pick<SolidSolver, "createGpu" | "variants" | "complete">;

/** Builds a solver's step alone, with its sources off. */
export const stepTrial =
  (solver: GpuSolver, program: Program): Trial =>
  (variant, resources) => {
    const signals = resources.storage("signals", SLOTS * program.signals.length);
    const surveys = resources.storage("surveys", 2 * SURVEY_PARTS);
    const { step, leap } = solver.createGpu(program, { resources, signals, surveys, variant });
    return leap ?? { kernel: step, steps: 1 };
  };

interface Recorder {
  kernel: Kernel | undefined;
  output: Slice;
  phases: GPUBuffer;
}

interface Healer {
  weights: GPUBuffer;
  blend: Kernel;
  adopt: Kernel;
}

/** Steps, records and paints in WGSL. A batch is one submission and one small read-back. */
export class GpuBackend implements Backend {
  readonly precision = "single";
  readonly readback: Readback;
  private readonly stepper: GpuStepper | SolidGpuStepper;
  private readonly signals: GPUBuffer;
  private readonly surveys: GPUBuffer;
  private readonly traces: Recorder;
  private readonly spectra: Recorder[];
  private healer: Healer | undefined;
  private lazyPainter: GpuPainter | undefined;

  /** With `previous`, whose program must have the same layout key, the fields carry on from it. */
  static async create(
    plan: Plan,
    device: GPUDevice,
    previous?: GpuBackend,
    watch?: Watch,
  ): Promise<GpuBackend> {
    const method = methodById(plan.method);
    const solver: GpuSolver = await ((!isInSpace(plan.scenario) && method.loadGpu?.()) ||
      loadSolver(method, plan.scenario));
    await completePlan(plan, solver, device, watch);
    const variants = solver.variants?.(plan.program);
    // An edit must not wait for timings.
    const variant =
      variants &&
      (await chooseVariant(device, variants, previous ? undefined : stepTrial(solver, plan.program)));
    const resources = new GpuResources(device);
    try {
      return await withGpuErrors(device, () => new GpuBackend(plan, solver, resources, previous, variant));
    } catch (error) {
      resources.destroy();
      throw error;
    }
  }

  private constructor(
    private readonly plan: Plan,
    solver: GpuSolver,
    readonly resources: GpuResources,
    previous: GpuBackend | undefined,
    readonly variant: string | undefined,
  ) {
    this.readback = new Readback(resources);
    this.signals = resources.storage("signals", SLOTS * plan.program.signals.length);
    this.surveys = resources.storage("surveys", SLOTS * 2 * SURVEY_PARTS);
    this.stepper = solver.createGpu(plan.program, {
      resources,
      signals: this.signals,
      surveys: this.surveys,
      variant,
      revised: plan.program.isRevision ? previous?.resources : undefined,
    });
    this.traces = this.createRecorder("recordTraces", plan.traces, [], SLOTS);
    this.spectra = plan.spectra.map(({ samples, frequencies }) =>
      this.createRecorder("accumulateSpectra", samples, frequencies, 4 * frequencies.length),
    );
    if (previous && !plan.program.isRevision) {
      const encoder = resources.device.createCommandEncoder();
      (this.stepper as GpuStepper).takeOver(encoder, previous.stepper.state);
      resources.device.queue.submit([encoder.finish()]);
    }
  }

  /** Holds the image of the last batch that had a view. */
  get texture(): GPUTexture {
    return this.painter.texture;
  }

  async run({ firstTick, ticks, signals, phases, healing, view }: Batch): Promise<BatchOutput> {
    const { plan, resources, stepper } = this;
    resources.write(this.signals, signals);
    this.spectra.forEach((recorder, monitor) => resources.write(recorder.phases, phases[monitor]));
    const healer = healing && (this.healer ??= this.createHealer());
    if (healer) resources.write(healer.weights, healing.weights);
    const painting = view && this.painter.configure(view);

    const encoder = resources.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    const leap = healing || this.traces.kernel ? undefined : stepper.leap;
    /** The last slot whose step a leap has taken. */
    let leapt = -1;
    let samples = 0;
    let surveys = 0;
    for (let slot = 0; slot < ticks; slot++) {
      const tick = firstTick + slot;
      if (slot === ticks - 1) painting?.remember?.(pass);
      if (leap && slot > leapt && tick > 0 && this.isUnobserved(tick, leap.steps, firstTick + ticks - 1)) {
        leap.kernel(pass, slot);
        leapt = slot + leap.steps - 1;
      }
      if (tick > 0 && slot > leapt) stepper.step(pass, slot);
      if (healing?.weights[slot]) healer?.blend(pass, slot);
      if (slot === healing?.lastSlot) healer?.adopt(pass);
      this.traces.kernel?.(pass, slot);
      if (samplesSpectra(plan, tick)) {
        for (const { kernel } of this.spectra) kernel?.(pass, samples);
        samples++;
      }
      if (takesSurvey(plan, tick)) stepper.survey(pass, surveys++);
    }
    painting?.paint(pass);
    pass.end();

    const [traces, parts, ...watched] = await this.readback.submit(encoder, [
      { buffer: this.traces.output.buffer, words: ticks * rowCount(plan.traces) },
      { buffer: this.surveys, words: surveys * 2 * SURVEY_PARTS },
      ...(stepper.watched ?? []),
    ]);
    stepper.watched?.forEach((watch, i) => watch.check(watched[i]));
    return { traces, surveys: Array.from({ length: surveys }, (_, slot) => combineSurvey(parts, slot)) };
  }

  readSpectra(): Promise<Float32Array[]> {
    return this.read(this.spectra.map(({ output }) => output));
  }

  async readState(): Promise<Float32Array> {
    const state = new Float32Array(sum(this.banks.map(({ size }) => size / 4)));
    // Asked for together, so that no step comes between them.
    const parts = await Promise.all(
      this.banks.map((buffer) => this.read([{ buffer, words: buffer.size / 4 }])),
    );
    parts.forEach(([values], bank) => state.set(values, (bank * this.banks[0].size) / 4));
    return state;
  }

  dispose(): void {
    this.resources.destroy();
  }

  private get banks(): readonly GPUBuffer[] {
    return (this.stepper as SolidGpuStepper).banks ?? [this.stepper.state];
  }

  private get painter(): GpuPainter {
    return (this.lazyPainter ??= new GpuPainter(this.resources, this.plan.program, this.stepper));
  }

  /** Whether nothing looks at the fields during so many steps from `tick` on, which all come before `lastTick`. */
  private isUnobserved(tick: number, steps: number, lastTick: number): boolean {
    const hasSpectra = this.spectra.some(({ kernel }) => kernel);
    for (let inner = tick; inner < tick + steps - 1; inner++)
      if (takesSurvey(this.plan, inner) || (hasSpectra && samplesSpectra(this.plan, inner))) return false;
    return tick + steps <= lastTick;
  }

  private read(slices: Slice[]): Promise<Float32Array[]> {
    return this.readback.submit(this.resources.device.createCommandEncoder(), slices);
  }

  private createHealer(): Healer {
    const { resources } = this;
    const { state } = this.stepper;
    const total = resources.storage("healed state", state.size / 4);
    const weights = resources.storage("healing weights", SLOTS);
    const kernel = (entryPoint: string, from: GPUBuffer, to: GPUBuffer): Kernel =>
      createKernel(resources.device, {
        code: listIndexCode + healCode,
        entryPoint,
        workgroups: listWorkgroups(state.size / 16),
        bindings: [{ read: from }, { write: to }, { read: weights }],
      });
    return { weights, blend: kernel("blend", state, total), adopt: kernel("adopt", total, state) };
  }

  private createRecorder(
    entryPoint: string,
    samples: SparseMatrix,
    frequencies: number[],
    wordsPerRow: number,
  ): Recorder {
    const { resources } = this;
    const rows = rowCount(samples);
    const output = { buffer: resources.storage(entryPoint, rows * wordsPerRow), words: rows * wordsPerRow };
    const phases = resources.storage("phases", SLOTS * phaseRecordLength(frequencies));
    if (rows === 0) return { kernel: undefined, output, phases };
    const { code, bindings, constants } = bankAccess(resources, this.banks);
    const kernel = createKernel(resources.device, {
      code: listIndexCode + code + recordCode,
      constants,
      entryPoint,
      workgroups: listWorkgroups(rows),
      bindings: [
        { uniform: resources.uniform(entryPoint, [{ u32: rows }, { u32: frequencies.length }]) },
        ...matrixBindings(resources, entryPoint, samples),
        ...bindings,
        { write: output.buffer },
        { read: phases },
      ],
    });
    return { kernel, output, phases };
  }
}

function combineSurvey(parts: Float32Array, slot: number): Survey {
  const survey = { energy: 0, peak: 0 };
  for (let part = slot * SURVEY_PARTS; part < (slot + 1) * SURVEY_PARTS; part++) {
    survey.energy += parts[2 * part];
    survey.peak = Math.max(survey.peak, Number.isNaN(parts[2 * part + 1]) ? Infinity : parts[2 * part + 1]);
  }
  return survey;
}
