import type { Complex } from "../../numerics/complex";
import type { Monitor, Scenario } from "../../scenario/schema";
import type { Sample } from "../../solver/contract";
import type { WaveMedium } from "../../sources/currents";
import type { Observers, PieceShape } from "./observers";

/** Named series. A value is null where the source gives nothing to normalise by. */
export type MonitorResult = Record<string, (number | null)[] | (number | null)[][]>;

/** What a monitor asks the back end to record. */
export interface Request {
  /** Kept at every step. */
  traces?: Sample[];
  /** Fourier-transformed at the monitor's frequencies as the run goes. */
  spectra?: Sample[];
  facts?: Facts;
}

/** What a monitor needs to remember from set-up. Plain data. */
export interface Facts {
  edge?: PieceShape[];
  medium?: WaveMedium;
  /** The relative splitting of a degenerate resonance, at the top of the band. */
  splitting?: number;
}

/** A monitor's share of what a run has recorded. */
export interface Observation {
  dt: number;
  /** The time of each trace's first value. */
  start: number;
  /** In the order requested, all brought to whole steps. */
  traces: Float64Array[];
  /** For each frequency, the requested samples' transforms. Undefined where the source holds no such frequency. */
  spectra: (Complex[] | undefined)[];
  energy: { t: number[]; energy: number[] };
  /** The time that a wave takes to cross the domain at its slowest. */
  crossingTime: number;
  facts: Facts;
}

export interface MonitorKind<Spec extends Monitor> {
  request(monitor: Spec, scenario: Scenario, observers: Observers): Request;
  report(monitor: Spec, scenario: Scenario, observation: Observation): MonitorResult | Promise<MonitorResult>;
}
