/**
 * Clears what an edit in mid-run leaves behind. Moving a body cuts the fields off abruptly, which makes static
 * fields and grid-scale ripples, and neither of them travels to the absorbers.
 *
 * Between edits a scheme is linear and does not change with time, so a weighted sum of a run's recent states is a
 * valid state too. One with no gain at zero frequency, almost none near the grid's highest, and unit gain at each continuous
 * source's frequency keeps the waves and drops the rest.
 */
import { add, complex, divide, multiply, polar, subtract } from "../numerics/complex";
import { clamp, sum, TAU } from "../numerics/scalar";
import type { Scenario } from "../scenario/schema";
import { carrierFrequency, transientEnd } from "../sources/waveform";
import type { Plan } from "./plan";

/** Long enough to tell a static field from the slowest wave that matters. */
const MEAN_PERIODS = 4;
const LONGEST = 4096;
const SWEEPS = 8;

export interface Healing {
  firstTick: number;
  /** One for each tick. After the last, their sum replaces the state. */
  weights: Float64Array;
}

const physicsOf = ({ objects, materials, background, sources }: Scenario): string =>
  JSON.stringify([objects, materials, background, sources]);

/** Heat smooths itself, and its static field is the answer. */
export const disturbsFields = (before: Scenario, after: Scenario): boolean =>
  after.physics !== "heat" && physicsOf(before) !== physicsOf(after);

/** A raised sine over the last `width` of `length` places, which sums to 1. */
function bump(length: number, width: number, power: number): Float64Array {
  const values = Float64Array.from(
    { length },
    (_, n) => Math.max(0, Math.sin((Math.PI * Math.min(length - n, width + 1)) / (width + 1))) ** power,
  );
  const total = sum(values);
  return values.map((value) => value / total);
}

/** It waits for pulses and ramps to end, since a source that is still changing would not fit the summed state. */
export function planHealing({ scenario, program: { dt } }: Plan, editTick: number): Healing {
  const waveforms = scenario.sources.map(({ waveform }) => waveform);
  const period =
    1 / (Math.min(carrierFrequency(scenario), ...waveforms.map(({ frequency }) => frequency)) * dt);
  const length = clamp(Math.round(MEAN_PERIODS * period), 64, LONGEST);
  const mean = bump(length, length, 2);
  const weights = bump(length, clamp(Math.round(period / 2), 16, 48), 4).map((weight, n) => weight - mean[n]);

  const steady = new Set(
    waveforms.filter(({ kind }) => kind === "continuous").map(({ frequency }) => TAU * frequency * dt),
  );
  // The conditions barely affect each other, so meeting each in turn soon meets them all.
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const phaseStep of [...steady, 0]) correctGain(weights, mean, phaseStep, phaseStep > 0 ? 1 : 0);
  }
  return {
    weights,
    firstTick: Math.max(editTick, ...waveforms.map((waveform) => Math.ceil(transientEnd(waveform) / dt))),
  };
}

/** Adds a sinusoid under `window` that brings the gain to `wanted`, for a wave that turns by `phaseStep` each tick. */
function correctGain(weights: Float64Array, window: Float64Array, phaseStep: number, wanted: number): void {
  const phasors = Array.from(weights, (_, n) => polar(1, phaseStep * (weights.length - 1 - n)));
  const gain = phasors.reduce(
    (total, phasor, n) => add(total, multiply(phasor, complex(weights[n]))),
    complex(0),
  );
  // Half of a real sinusoid lies at the negative frequency.
  const { re, im } = divide(subtract(complex(wanted), gain), complex(phaseStep > 0 ? 0.5 : 1));
  phasors.forEach((phasor, n) => (weights[n] += window[n] * (re * phasor.re + im * phasor.im)));
}
