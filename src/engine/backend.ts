/** What the scheduler asks of a back end. Everything here is plain data, so a back end may live in a worker. */
import type { Precision, Survey } from "../solver/contract";
import type { View } from "./painter";
import type { Plan } from "./plan";

export type BackendName = "cpu" | "gpu";

/**
 * A run of consecutive ticks. Tick n steps the fields to step n and then records them; tick 0 only records.
 * The host works out all that depends on time, in float64.
 */
export interface Batch {
  firstTick: number;
  ticks: number;
  /** The program's signals for each tick. */
  signals: Float64Array;
  /** For each monitor and each tick that samples spectra: a flag that closes the window, then (cos, sin) pairs. */
  phases: Float64Array[];
  /** If given, each tick's state is added to a running sum with its weight, and at `lastSlot` the sum becomes the state. */
  healing?: { weights: Float64Array; lastSlot: number };
  /** If given, the fields are painted after the last tick. */
  view: View | undefined;
}

export interface BatchOutput {
  /** Each tick's trace values. */
  traces: Float64Array | Float32Array;
  /** One for each tick that takes a survey. */
  surveys: Survey[];
  /** The painted raster as RGBA half floats. A GPU back end paints its texture instead. */
  image?: Uint16Array;
}

export interface Backend {
  readonly precision: Precision;
  /** Batches run in the order given. One may be queued before the last has finished. */
  run(batch: Batch): Promise<BatchOutput>;
  /** For each monitor, sample and frequency: the running sum (re, im), then the last closed window's. */
  readSpectra(): Promise<(Float64Array | Float32Array)[]>;
  readState(): Promise<Float64Array | Float32Array>;
  dispose(): void;
}

export const samplesSpectra = (plan: Plan, tick: number): boolean => tick % plan.spectrumStride === 0;

export const takesSurvey = (plan: Plan, tick: number): boolean => tick % plan.surveyStride === 0;

export const phaseRecordLength = (frequencies: readonly number[]): number => 1 + 2 * frequencies.length;
