/** Monitors that watch the fields at one point. */
import { dot, toVector } from "../../geometry/vectors";
import { divide, multiply, polar } from "../../numerics/complex";
import type { Mode } from "../../numerics/harmonic-inversion";
import { sum, TAU } from "../../numerics/scalar";
import { centreOf, isInSpace } from "../../scenario/domain";
import { fieldNames, planarFields, solidFields } from "../../scenario/fields";
import type { MonitorOf, Scenario } from "../../scenario/schema";
import type { Sample } from "../../solver/contract";
import { complexAmplitude, headingOf } from "../../sources/currents";
import { transientEnd } from "../../sources/waveform";
import type { Observers } from "./observers";
import type { MonitorKind } from "./types";

/** Reported for a mode with no measurable loss, since JSON has no infinity. */
const HIGHEST_Q = 1e9;

const namesOf = (scenario: Scenario): string[] =>
  (isInSpace(scenario) ? solidFields : planarFields)(scenario.physics).map(({ name }) => name);

const sampleAll = (at: number[], scenario: Scenario, observers: Observers): Sample[] =>
  namesOf(scenario).map((name) => observers.sample(name, at));

export const probe: MonitorKind<MonitorOf<"probe">> = {
  request: ({ at }, scenario, observers) => ({ traces: sampleAll(at, scenario, observers) }),
  report: (_, scenario, { traces, start, dt }) => ({
    t: Array.from(traces[0], (_value, n) => start + n * dt),
    ...Object.fromEntries(namesOf(scenario).map((name, i) => [name, Array.from(traces[i])])),
  }),
};

export const phasor: MonitorKind<MonitorOf<"phasor">> = {
  request({ at, field: name }, { physics, sources, domain }, observers) {
    const spectra = [observers.sample(name ?? fieldNames(physics)[0], at)];
    if (sources[0].kind !== "plane") return { spectra };
    const { sample, medium } = observers.sampleIncident(centreOf(domain));
    return { spectra: [...spectra, sample], facts: { medium } };
  },

  report({ frequencies }, { sources: [source], domain }, { spectra, facts: { medium } }) {
    const values = spectra.map((samples, i) => {
      if (!samples || source.kind !== "plane" || !medium || source.amplitude === 0) return samples?.[0];
      // A plane wave's phase is counted from the origin, wherever it entered the grid.
      const travelled = dot(toVector(centreOf(domain)), headingOf(source));
      const phase = TAU * frequencies[i] * Math.sqrt(medium.a * medium.b) * travelled;
      const nominal = multiply(complexAmplitude(source), polar(1, phase));
      return multiply(samples[0], divide(nominal, samples[1]));
    });
    return {
      frequencies,
      re: values.map((value) => value?.re ?? null),
      im: values.map((value) => value?.im ?? null),
    };
  },
};

export const resonances: MonitorKind<MonitorOf<"resonances">> = {
  request: ({ at, band }, scenario, observers) => ({
    traces: sampleAll(at, scenario, observers),
    facts: { splitting: observers.splitting(band[1]) },
  }),

  async report({ band }, { sources }, { traces, start, dt, crossingTime, facts }) {
    // Loaded on demand, since its linear algebra would be a third of the solver's download.
    const { findModes } = await import("../../numerics/harmonic-inversion");
    const quiet = Math.max(start, ...sources.map(({ waveform }) => transientEnd(waveform)));
    const remaining = start + traces[0].length * dt - quiet;
    // In an open scene the pulse itself must also have gone by.
    const first = Math.ceil((quiet + Math.min(crossingTime, remaining / 8) - start) / dt);
    const ringing = traces.map((trace) => trace.subarray(Math.max(first, 0)));
    const modes = mergeDegenerate(
      findModes(ringing, dt, [band[0], band[1]]),
      (facts.splitting ?? 0) / band[1] ** 2,
    );
    return {
      frequencies: modes.map(({ frequency }) => frequency),
      q: modes.map(({ frequency, decayRate }) =>
        Math.min(HIGHEST_Q, (Math.PI * frequency) / Math.max(decayRate, 0)),
      ),
    };
  },
};

/** A grid splits modes that are degenerate in the scene, by a relative gap of up to `splitting` · f². */
function mergeDegenerate(modes: Mode[], splitting: number): Mode[] {
  const groups: Mode[][] = [];
  for (const mode of modes) {
    const leader = groups.at(-1)?.[0];
    const gap =
      leader && Math.hypot(mode.frequency - leader.frequency, (mode.decayRate - leader.decayRate) / TAU);
    if (gap !== undefined && gap < splitting * mode.frequency ** 3) groups.at(-1)?.push(mode);
    else groups.push([mode]);
  }
  return groups.map((group) => {
    const strength = sum(group.map((mode) => mode.strength));
    const mean = (key: keyof Mode): number => sum(group.map((mode) => mode[key] * mode.strength)) / strength;
    return { frequency: mean("frequency"), decayRate: mean("decayRate"), strength };
  });
}
