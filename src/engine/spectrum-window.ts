/** The weights by which time samples are summed into spectra. */
import { TAU } from "../numerics/scalar";
import { phaseRecordLength, samplesSpectra } from "./backend";
import type { Plan } from "./plan";

const WINDOW_PERIODS = 8;

/**
 * Under a pulse the sum is the Fourier integral. A continuous wave has none, so it is cut into windows of this
 * many samples, each giving the steady phasor afresh.
 */
export function windowSamples({ scenario, program, spectrumStride }: Plan): number | undefined {
  const waveform = scenario.sources[0]?.waveform;
  if (waveform?.kind !== "continuous") return undefined;
  return Math.max(8, Math.round(WINDOW_PERIODS / (waveform.frequency * program.dt * spectrumStride)));
}

/** Each monitor's phase table for a batch. `firstSample` counts the samples taken before it. */
export function phaseTables(
  plan: Plan,
  firstTick: number,
  ticks: number,
  firstSample: number,
): { tables: Float64Array[]; samples: number } {
  const { dt } = plan.program;
  const window = windowSamples(plan);
  const sampled: number[] = [];
  for (let tick = firstTick; tick < firstTick + ticks; tick++) {
    if (samplesSpectra(plan, tick)) sampled.push(tick);
  }

  const tables = plan.spectra.map(({ frequencies }) => {
    const table = new Float64Array(sampled.length * phaseRecordLength(frequencies));
    let at = 0;
    sampled.forEach((tick, i) => {
      const place = window ? (firstSample + i) % window : 0;
      // sin⁴ has mean 3/8, and leaks under 1e-6 of the wave's negative frequency into the sum.
      const weight = window
        ? (16 * Math.sin((Math.PI * (place + 0.5)) / window) ** 4) / (3 * window)
        : dt * plan.spectrumStride;
      table[at++] = place + 1 === window ? 1 : 0;
      for (const frequency of frequencies) {
        table[at++] = weight * Math.cos(TAU * frequency * tick * dt);
        table[at++] = weight * Math.sin(TAU * frequency * tick * dt);
      }
    });
    return table;
  });
  return { tables, samples: sampled.length };
}
