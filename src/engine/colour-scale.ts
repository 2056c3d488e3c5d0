/** Chooses the field amplitude at which the colour bar ends. */
import { extentsOf, isInSpace } from "../scenario/domain";
import type { Scenario } from "../scenario/schema";
import type { Survey } from "../solver/contract";
import { isCycleAverage, type Quantity } from "./painter";

/** The periods in which the scale closes most of the gap to its target. It rises quickly and falls slowly. */
const RISE = 0.2;
const FALL = 2;

/** The peak is a poor guide, being a source's own singular field, so the amplitude comes mostly from the energy. */
export function typicalAmplitude({ domain }: Scenario, { energy, peak }: Survey): number {
  const area = extentsOf(domain).reduce((product, extent) => product * extent);
  const mean = Math.sqrt((2 * Math.max(energy, 0)) / area);
  // A dipole's own field is far more singular than a line's.
  return Math.min(peak, Math.max(1.8 * mean, (isInSpace({ domain }) ? 0.002 : 0.2) * peak));
}

export class ColourScale {
  amplitude = 0;

  /** Without a continuous source the scale holds its highest value, so what a pulse leaves behind stays dark. */
  follow(scenario: Scenario, latest: Survey, highest: Survey, periods: number): void {
    if (scenario.physics === "heat") {
      // A point heater's own peak is singular, so most of it may lie off the scale.
      this.amplitude = highest.peak * (scenario.sources.some(({ kind }) => kind !== "line") ? 0.25 : 1);
      return;
    }
    const isDriven = scenario.sources.some(({ waveform }) => waveform.kind === "continuous");
    const held = typicalAmplitude(scenario, highest);
    const driven = Math.max(0, ...scenario.sources.map(({ amplitude }) => Math.abs(amplitude)));
    const plane = scenario.sources.some(({ kind }) => kind === "plane" || kind === "beam") ? driven : 0;
    const target = Math.max(
      isDriven ? Math.max(typicalAmplitude(scenario, latest), 0.01 * held) : held,
      plane,
    );
    const rate =
      target > 4 * this.amplitude ? 1 : -Math.expm1(-periods / (target > this.amplitude ? RISE : FALL));
    this.amplitude += rate * (target - this.amplitude);
  }

  /** The value of a quantity at the end of the colour bar. */
  limit(quantity: Quantity, brightness: number): number {
    const amplitude = (this.amplitude || 1) / brightness;
    if (!isCycleAverage(quantity)) return amplitude;
    return quantity === "flow" ? amplitude ** 2 / 2 : 1.5 * amplitude ** 2;
  }
}
