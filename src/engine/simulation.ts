/** A run in progress: keeps the clock, feeds a back end batches, and collects and guards what comes back. */
import { SLOTS } from "../gpu/kernel";
import { rowCount } from "../numerics/sparse";
import { InputError } from "../scenario/errors";
import { compileExpression, type Expression } from "../scenario/expression";
import type { Survey } from "../solver/contract";
import { transientEnd, waveformAt } from "../sources/waveform";
import { type Backend, type Batch, type BatchOutput, takesSurvey } from "./backend";
import { BlowUpError, blowUpThreshold } from "./guards";
import { disturbsFields, type Healing, planHealing } from "./healing";
import { History } from "./history";
import type { Recording } from "./monitors";
import type { View } from "./painter";
import type { Plan } from "./plan";
import { phaseTables, windowSamples } from "./spectrum-window";

/** As a share of the highest energy. The amplitude is then a hundredth of what the colours are scaled to. */
const FADED = 1e-4;

export interface SimulationOptions {
  /** The run whose fields the back end has taken over. */
  continues?: Simulation;
  /** The most values kept of each trace. */
  historyLimit?: number;
}

export class Simulation {
  /** The latest survey, and the largest values of any so far. */
  latest: Survey = { energy: 0, peak: 0 };
  readonly highest: Survey = { energy: 0, peak: 0 };
  private readonly firstTick: number;
  private nextTick: number;
  private samplesTaken = 0;
  private initialPeak: number;
  private healing: Healing | undefined;
  private readonly expressions: Expression[] = [];
  /** The largest signal so far. A waveform stays near 1, but an expression may grow. */
  private loudest = 1;
  private readonly traces: History;
  private readonly energies: History;

  constructor(
    readonly plan: Plan,
    readonly backend: Backend,
    { continues, historyLimit = Infinity }: SimulationOptions = {},
  ) {
    this.firstTick = continues ? Math.round(continues.time / plan.program.dt) + 1 : 0;
    this.nextTick = this.firstTick;
    this.initialPeak = continues?.highest.peak ?? 0;
    if (continues) this.highest = { ...continues.highest };
    if (continues && (continues.healing || disturbsFields(continues.plan.scenario, plan.scenario))) {
      this.healing = planHealing(plan, this.firstTick);
    }
    this.traces = new History(rowCount(plan.traces), historyLimit);
    this.energies = new History(2, historyLimit);
  }

  /** The steps taken or queued. */
  get steps(): number {
    return Math.max(this.nextTick - 1, 0);
  }

  get time(): number {
    return this.steps * this.plan.program.dt;
  }

  /** Whether every source was a pulse that has ended, and has left too little to see. */
  get hasFaded(): boolean {
    const { sources } = this.plan.scenario;
    return (
      sources.every(({ waveform }) => waveform.kind === "pulse" && this.time > transientEnd(waveform)) &&
      this.latest.energy < FADED * this.highest.energy
    );
  }

  /** The most steps that one `advance` may take. An unstable run creeps, so that it stops before it overflows. */
  get longestBatch(): number {
    const { dt, stableDt } = this.plan.program;
    return dt > stableDt ? 4 : SLOTS - 1;
  }

  /** Takes up to `longestBatch` steps and paints the `view`, if any. Throws a `BlowUpError` if the fields run away. */
  async advance(steps: number, view?: View): Promise<BatchOutput> {
    const firstTick = this.nextTick;
    const ticks = Math.min(steps, this.longestBatch) + (firstTick === 0 ? 1 : 0);
    const { tables, samples } = phaseTables(this.plan, firstTick, ticks, this.samplesTaken);
    this.nextTick += ticks;
    this.samplesTaken += samples;

    const output = await this.backend.run({
      firstTick,
      ticks,
      signals: this.signalsFor(firstTick, ticks),
      phases: tables,
      healing: this.healingFor(firstTick, ticks),
      view,
    });
    this.traces.append(output.traces);
    for (let tick = firstTick, taken = 0; tick < firstTick + ticks; tick++) {
      if (takesSurvey(this.plan, tick)) this.inspect(tick, output.surveys[taken++]);
    }
    return output;
  }

  /** What the monitors hold now, for `reportMonitors`. */
  async record(): Promise<Recording> {
    const { scenario, layouts, program, crossingTime } = this.plan;
    const window = windowSamples(this.plan);
    const isReady =
      this.samplesTaken >= (window ?? 0) && scenario.monitors.some((monitor) => "frequencies" in monitor);
    const sums = isReady ? await this.backend.readSpectra() : undefined;
    const [t, energy] = this.energies.snapshot().map((values) => Array.from(values));
    const pick = (values: ArrayLike<number>): Float64Array => {
      const picked = new Float64Array(values.length / 2);
      for (let i = 0; i < picked.length; i++) picked[i] = values[4 * (i >> 1) + (window ? 2 : 0) + (i & 1)];
      return picked;
    };
    return {
      scenario,
      layouts,
      dt: program.dt,
      crossingTime,
      firstStep: this.firstTick + this.traces.dropped,
      traces: this.traces.snapshot(),
      energy: { t, energy },
      spectra: sums?.map(pick),
    };
  }

  private healingFor(firstTick: number, ticks: number): Batch["healing"] {
    if (!this.healing || firstTick + ticks <= this.healing.firstTick) return undefined;
    const { weights } = this.healing;
    const offset = firstTick - this.healing.firstTick;
    if (offset + ticks >= weights.length) this.healing = undefined;
    return {
      weights: Float64Array.from({ length: ticks }, (_, slot) => weights[offset + slot] ?? 0),
      lastSlot: weights.length - 1 - offset,
    };
  }

  private signalsFor(firstTick: number, ticks: number): Float64Array {
    const { program, scenario } = this.plan;
    const values = new Float64Array(ticks * program.signals.length);
    for (let slot = 0, at = 0; slot < ticks; slot++) {
      for (const [number, { source, quadrature, timeOffset, expression }] of program.signals.entries()) {
        const t = (firstTick + slot - 1 + timeOffset) * program.dt;
        values[at++] = expression
          ? this.expressionAt(number, expression, Math.max(t, 0))
          : waveformAt(scenario.sources[source].waveform, t, quadrature);
      }
    }
    return values;
  }

  private expressionAt(signal: number, text: string, t: number): number {
    const value = (this.expressions[signal] ??= compileExpression(text, ["t"]))([t]);
    if (!Number.isFinite(value))
      throw new InputError(`"${text}" is ${value} at t = ${t}. It must stay finite.`);
    this.loudest = Math.max(this.loudest, Math.abs(value));
    return value;
  }

  private inspect(tick: number, survey: Survey): void {
    if (tick === 0) this.initialPeak = survey.peak;
    if (!(survey.peak <= this.loudest * blowUpThreshold(this.plan.program, tick, this.initialPeak))) {
      throw new BlowUpError(tick, this.plan.program);
    }
    this.latest = survey;
    this.highest.energy = Math.max(this.highest.energy, survey.energy);
    this.highest.peak = Math.max(this.highest.peak, survey.peak);
    this.energies.append([tick * this.plan.program.dt, survey.energy]);
  }
}
