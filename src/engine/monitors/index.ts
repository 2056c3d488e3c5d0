import { type Complex, complex, divide, multiply, polar } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import { frequenciesOf } from "../../scenario/monitors";
import type { Monitor, MonitorOf, Scenario } from "../../scenario/schema";
import { holdsFrequency, pulseSpectrum } from "../../sources/waveform";
import { farField } from "./far-field";
import { scattering, transmission } from "./flux";
import { phasor, probe, resonances } from "./point";
import type { Facts, MonitorKind, MonitorResult, Observation } from "./types";

const energy: MonitorKind<MonitorOf<"energy">> = {
  request: () => ({}),
  report: (_monitor, _scenario, observation) => observation.energy,
};

const KINDS: { [Kind in Monitor["kind"]]: MonitorKind<MonitorOf<Kind>> } = {
  probe,
  phasor,
  resonances,
  scattering,
  transmission,
  farfield: farField,
  energy,
};

export const kindOf = (monitor: Monitor): MonitorKind<Monitor> => KINDS[monitor.kind];

/** Where one monitor's values lie in a recording. */
export interface MonitorLayout {
  firstTrace: number;
  traceOffsets: number[];
  spectrumOffsets: number[];
  facts: Facts;
}

/** All that is needed to report the monitors of a run. Plain data. */
export interface Recording {
  scenario: Scenario;
  layouts: MonitorLayout[];
  dt: number;
  crossingTime: number;
  /** The step of each trace's first value. */
  firstStep: number;
  traces: Float64Array[];
  energy: Observation["energy"];
  /**
   * For each monitor, (re, im) for each sample and frequency: the Fourier integral so far under a pulse, or the
   * latest phasor under a continuous wave. Undefined until there is one.
   */
  spectra: Float64Array[] | undefined;
}

export async function reportMonitors(recording: Recording): Promise<Record<string, MonitorResult>> {
  const { scenario, layouts, dt, crossingTime, energy: energies } = recording;
  const results = await Promise.all(
    scenario.monitors.map(async (monitor, number) => {
      const { firstTrace, traceOffsets, facts } = layouts[number];
      const observation: Observation = {
        dt,
        start: recording.firstStep * dt,
        traces: traceOffsets.map((offset, i) => atWholeSteps(recording.traces[firstTrace + i], offset)),
        spectra: frequenciesOf(monitor).map((_, i) => normalisedSpectrum(recording, number, i)),
        energy: energies,
        crossingTime,
        facts,
      };
      return [monitor.id, await kindOf(monitor).report(monitor, scenario, observation)] as const;
    }),
  );
  return Object.fromEntries(results);
}

/** Interpolates a trace that was recorded up to a step early. The last value is extrapolated. */
function atWholeSteps(trace: Float64Array, timeOffset: number): Float64Array {
  if (timeOffset === 0 || trace.length < 2) return trace;
  return trace.map(
    (value, n) => value - timeOffset * (n + 1 < trace.length ? trace[n + 1] - value : value - trace[n - 1]),
  );
}

/** One monitor's samples at one of its frequencies, per unit of the first source's waveform. */
function normalisedSpectrum(
  { scenario, layouts, dt, spectra }: Recording,
  monitor: number,
  index: number,
): Complex[] | undefined {
  const frequencies = frequenciesOf(scenario.monitors[monitor]);
  const frequency = frequencies[index];
  const { waveform } = scenario.sources[0];
  if (!spectra || !holdsFrequency(waveform, frequency)) return undefined;
  const source = waveform.kind === "pulse" ? pulseSpectrum(waveform, frequency) : complex(1);
  return layouts[monitor].spectrumOffsets.map((timeOffset, sample) => {
    const at = 2 * (sample * frequencies.length + index);
    const raw = complex(spectra[monitor][at], spectra[monitor][at + 1]);
    return divide(multiply(raw, polar(1, TAU * frequency * timeOffset * dt)), source);
  });
}
