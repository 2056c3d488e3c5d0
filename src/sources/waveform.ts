/** The time dependence of sources. Every waveform has unit amplitude and integrates to zero. */
import { abs, type Complex, polar } from "../numerics/complex";
import { TAU } from "../numerics/scalar";
import { extentsOf } from "../scenario/domain";
import { diffusionTime } from "../scenario/heat";
import type { Scenario, Waveform } from "../scenario/schema";

type Pulse = Extract<Waveform, { kind: "pulse" }>;

/** A pulse starts and ends this many standard deviations from its peak, where it is 2e-8 of it. */
const PULSE_HALF_LENGTH = 6;

/** The envelope's standard deviation in time. The useful band is two standard deviations of the spectrum each way. */
const pulseWidth = (pulse: Pulse): number => 4 / (TAU * pulse.bandwidth);

/** The carrier's mean under the envelope. It is subtracted, so that the pulse leaves no static field. */
const carrierMean = (pulse: Pulse): number =>
  Math.exp(-((TAU * pulse.frequency * pulseWidth(pulse)) ** 2) / 2);

/**
 * The waveform at time `t`. It goes as cos 2πft, and its `quadrature` as sin 2πft,
 * so a complex amplitude A is driven by Re A times the one plus Im A times the other.
 */
export function waveformAt(waveform: Waveform, t: number, quadrature: boolean): number {
  const omega = TAU * waveform.frequency;
  if (waveform.kind === "pulse") {
    const width = pulseWidth(waveform);
    const delay = t - PULSE_HALF_LENGTH * width;
    if (Math.abs(delay) > PULSE_HALF_LENGTH * width) return 0;
    const envelope = Math.exp(-((delay / width) ** 2) / 2);
    const mean = carrierMean(waveform);
    return envelope * (quadrature ? Math.sin(omega * delay) : (Math.cos(omega * delay) - mean) / (1 - mean));
  }

  if (t <= 0) return 0;
  const phase = omega * t - (quadrature ? Math.PI / 2 : 0);
  const duration = waveform.ramp / waveform.frequency;
  if (t >= duration) return Math.cos(phase);
  // The derivative of ramp(t) · sin(phase) / ω: switching on then adds no mean to the field that integrates it.
  const x = t / duration;
  const ramp = x - (4 * Math.sin(TAU * x) - Math.sin(2 * TAU * x) / 2) / (3 * TAU);
  const slope = ((8 / 3) * Math.sin(Math.PI * x) ** 4) / duration;
  return ramp * Math.cos(phase) + (slope * Math.sin(phase)) / omega;
}

/** ∫ waveform(t) · exp(i2πft) dt, exactly. */
export function pulseSpectrum(pulse: Pulse, frequency: number): Complex {
  const width = pulseWidth(pulse);
  const gaussian = (f: number): number => width * Math.sqrt(TAU) * Math.exp(-((TAU * f * width) ** 2) / 2);
  const mean = carrierMean(pulse);
  const carrier = (gaussian(frequency - pulse.frequency) + gaussian(frequency + pulse.frequency)) / 2;
  return polar(
    (carrier - mean * gaussian(frequency)) / (1 - mean),
    TAU * frequency * PULSE_HALF_LENGTH * width,
  );
}

/** When a pulse has ended, or a continuous wave has reached its full amplitude. */
export function transientEnd(waveform: Waveform): number {
  if (waveform.kind === "continuous") return waveform.ramp / waveform.frequency;
  return 2 * PULSE_HALF_LENGTH * pulseWidth(waveform);
}

export function usefulBand(waveform: Waveform): [low: number, high: number] {
  const half = waveform.kind === "pulse" ? waveform.bandwidth / 2 : 0;
  return [Math.max(waveform.frequency - half, waveform.frequency / 10), waveform.frequency + half];
}

/** The waveform holds nothing measurable above this frequency, which sets how sparsely it may be sampled. */
export function spectralCeiling(waveform: Waveform): number {
  if (waveform.kind === "pulse") return waveform.frequency + 2 * waveform.bandwidth;
  return waveform.ramp >= 2 ? 6 * waveform.frequency : Infinity;
}

/** Whether the waveform is strong enough at a frequency for a spectrum there to stand above round-off. */
export function holdsFrequency(waveform: Waveform, frequency: number): boolean {
  if (waveform.kind === "continuous") return Math.abs(frequency / waveform.frequency - 1) < 1e-6;
  return abs(pulseSpectrum(waveform, frequency)) > 1e-4 * abs(pulseSpectrum(waveform, waveform.frequency));
}

/**
 * The first source's frequency or, in a scene without sources, a few waves across the domain. It sets the page's
 * pace, so heat is given one at which it spreads in some seconds.
 */
export const carrierFrequency = (scenario: Scenario): number =>
  scenario.sources[0]?.waveform.frequency ??
  (scenario.physics === "heat" ? 16 / diffusionTime(scenario) : 4 / Math.max(...extentsOf(scenario.domain)));
