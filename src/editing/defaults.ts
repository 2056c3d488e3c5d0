/** New sources, monitors and materials, with values that suit the scene they join. */
import { linspace, roundTo } from "../numerics/scalar";
import { centreOf, extentsOf } from "../scenario/domain";
import { materialNames } from "../scenario/rules";
import type { Monitor, Scenario, Source, Waveform } from "../scenario/schema";
import { carrierFrequency, holdsFrequency, usefulBand } from "../sources/waveform";
import { newThermalMaterial, THERMAL_MATERIALS } from "./thermal";

export const GLASS = "glass";

/** The materials that a scene offers before it has them. */
export const stockMaterials = ({ physics }: Scenario): string[] =>
  physics === "heat" ? THERMAL_MATERIALS : [GLASS];

/** Adds ordinary glass, or one of the materials of heat flow, to a scene that is about to use it. */
export function ensureMaterial(scenario: Scenario, name: string): void {
  if (materialNames(scenario).includes(name)) return;
  scenario.materials[name] = { epsilon: 2.25, mu: 1, conductivity: 0, ...newThermalMaterial(scenario, name) };
}

export function freshName(stem: string, taken: readonly string[]): string {
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem} ${number}`;
  return name;
}

export function newWaveform(kind: Waveform["kind"], frequency: number): Waveform {
  return kind === "pulse" ? { kind, frequency, bandwidth: frequency } : { kind, frequency, ramp: 4 };
}

/** A thermal wave must be slow to get anywhere. */
const firstFrequency = (scenario: Scenario): number =>
  roundTo(carrierFrequency(scenario) / (scenario.physics === "heat" ? 4 : 1), 2);

const sceneWaveform = (scenario: Scenario): Waveform => ({
  ...(scenario.sources[0]?.waveform ?? newWaveform("continuous", firstFrequency(scenario))),
});

export function newSource(scenario: Scenario, kind: Source["kind"], at = centreOf(scenario.domain)): Source {
  const drive = { waveform: sceneWaveform(scenario), amplitude: 1, phase: 0 };
  const wavelength = 1 / drive.waveform.frequency;
  const reach = roundTo(Math.min(1.75 * wavelength, Math.min(...extentsOf(scenario.domain)) / 4), 3);
  const ends = { from: at.with(1, at[1] - reach), to: at.with(1, at[1] + reach) };
  switch (kind) {
    case "point":
      return { kind, at, ...drive };
    case "plane":
      return { kind, angle: 0, ...drive };
    case "line":
      return { kind, ...ends, ...drive };
    case "array":
      return { kind, ...ends, count: 8, steer: 0, ...drive };
    case "beam":
      return { kind, at, angle: 0, waist: reach, focus: 0, ...drive };
  }
}

/** The frequencies that a monitor can measure under the scene's first source. */
function measurableFrequencies(scenario: Scenario, count: number): number[] {
  const waveform = sceneWaveform(scenario);
  if (waveform.kind === "continuous" || count === 1) return [waveform.frequency];
  return linspace(...usefulBand(waveform), count).map((frequency) => roundTo(frequency, 6));
}

export function newMonitor(
  scenario: Scenario,
  kind: Monitor["kind"],
  at = centreOf(scenario.domain),
): Monitor {
  const id = freshName(
    kind,
    scenario.monitors.map((monitor) => monitor.id),
  );
  switch (kind) {
    case "probe":
      return { id, kind, at };
    case "phasor":
      return { id, kind, at, frequencies: measurableFrequencies(scenario, 41) };
    case "scattering":
    case "transmission":
      return { id, kind, frequencies: measurableFrequencies(scenario, 41) };
    case "farfield":
      return { id, kind, frequencies: measurableFrequencies(scenario, 1) };
    case "resonances":
      return { id, kind, at, band: usefulBand(sceneWaveform(scenario)) };
    case "energy":
      return { id, kind };
  }
}

/** Spectra follow the first source when it changes, since they have no value at frequencies that it lacks. */
export function retuneMonitors(scenario: Scenario): void {
  const { waveform } = scenario.sources[0];
  for (const monitor of scenario.monitors) {
    if (!("frequencies" in monitor)) continue;
    const isHeld = monitor.frequencies.every((frequency) => holdsFrequency(waveform, frequency));
    const isTooFew =
      waveform.kind === "pulse" && monitor.frequencies.length === 1 && monitor.kind !== "farfield";
    if (!isHeld || isTooFew)
      monitor.frequencies = measurableFrequencies(scenario, monitor.kind === "farfield" ? 1 : 41);
  }
}
