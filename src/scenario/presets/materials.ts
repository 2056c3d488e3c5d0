/** Metals and dispersive media. */
import { linspace, roundTo } from "../../numerics/scalar";
import { libraryMaterial } from "../../scenario/library";
import type { ScenarioInput } from "../schema";
import { area, block, disc, knob, plane, point, type Preset, preset, pulse, steady } from "./parts";

/** In nm. */
export const WIRE_DIAMETERS = [10, 400];

const frequenciesFor = (shortest: number, longest: number, count: number): number[] =>
  linspace(longest, shortest, count).map((wavelength) => roundTo(1 / wavelength, 6));

/** The spectrum of one wire of a library material. Its knob reaches from half the diameter to a quarter more. */
export function wireScene(id: string, diameter: number): ScenarioInput {
  const material = libraryMaterial(id, "nm");
  const [shortest, longest] = (material.origin?.wavelengths ?? []).map((microns) => 1000 * microns);
  const frequencies = frequenciesFor(Math.max(shortest, 320), Math.min(longest, 760), 83);
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]];
  const half = roundTo(0.7 * diameter, 2);
  return {
    version: 1,
    title: `A wire of ${id}`,
    description:
      "One pulse gives the wire's scattering and absorption. The electric field lies across the wire.",
    unit: "nm",
    physics: "te",
    parameters: { diameter: knob("Diameter (nm)", diameter, diameter / 2, 1.25 * diameter) },
    domain: area(1.5 * half, half),
    materials: { [id]: material },
    objects: [disc(id, [0, 0], "diameter/2")],
    sources: [plane(pulse(roundTo((low + high) / 2, 3), roundTo(1.2 * (high - low), 3)))],
    monitors: [{ id: "widths", kind: "scattering", frequencies }],
    solver: { resolution: roundTo(Math.max(40 / diameter, 0.25), 2) },
    view: { show: "fluxIntensity", speed: "max", plots: true },
  };
}

const beamOf = (frequency: number): NonNullable<ScenarioInput["sources"]>[number] => ({
  kind: "beam",
  at: [-10.2, 2.4],
  angle: 0,
  waist: 2.3,
  focus: 6,
  waveform: steady(frequency),
});

export const MATERIALS: Preset[] = [
  preset("plasmonic-wire", "Plasmonic wire", "", {
    ...wireScene("gold", 80),
    title: "Plasmonic wire",
    description:
      "A gold wire 80 nm across. Its electrons swing with the light, and its scattering peaks in the green, near 520 nm.",
  }),
  preset(
    "dimer",
    "A dimer's hot spot",
    "Two gold wires almost touch. Opposite charges face each other across the gap, and the field there is many times the incident one. Narrow the gap and it grows.",
    {
      unit: "nm",
      physics: "te",
      parameters: { gap: knob("Gap (nm)", 8, 4, 30) },
      domain: area(130, 80),
      materials: { gold: libraryMaterial("gold", "nm") },
      objects: [disc("gold", ["-40-gap/2", 0], 40), disc("gold", ["40+gap/2", 0], 40)],
      sources: [plane(steady(0.00175), 90)],
      monitors: [{ id: "gap", kind: "probe", at: [0, 0] }],
      solver: { resolution: 0.5 },
      view: { show: "fluxIntensity", brightness: 0.4, speed: "max" },
    },
  ),
  preset(
    "surface-plasmon",
    "Surface plasmon",
    "A source beside silver launches a wave that clings to the surface. At 400 nm it is shorter than the light above it, by about an eighth.",
    {
      unit: "nm",
      physics: "te",
      domain: { min: [-1000, -200], max: [1000, 900] },
      materials: { silver: libraryMaterial("silver", "nm") },
      objects: [block("silver", [0, -200], [2400, 400])],
      sources: [point([-750, 20], steady(0.0025))],
      solver: { resolution: 0.12 },
    },
  ),
  preset(
    "prism-colours",
    "A prism's colours",
    "Two colours enter a prism as one beam. A resonance above both makes the glass slower for the bluer, which turns by 20° while the redder turns by 12°. Real glass does the same, far more weakly.",
    {
      domain: area(11, 7),
      materials: { flint: { poles: [{ kind: "lorentz", strength: 0.75, frequency: 1.8, damping: 0 }] } },
      objects: [
        {
          shape: "polygon",
          points: [
            [-9, -2.6],
            [-4.73, -2.6],
            [-9, 7],
          ],
          material: "flint",
        },
      ],
      sources: [beamOf(1), beamOf(1.4)],
      solver: { resolution: 24 },
      view: { speed: "max" },
    },
  ),
  preset(
    "precursor",
    "Precursor",
    "A wave is switched on suddenly in a resonant medium. Fast ripples arrive first, at the speed of light, and die away before the signal itself follows.",
    {
      domain: { min: [0], max: [24] },
      materials: { resonant: { poles: [{ kind: "lorentz", strength: 1.25, frequency: 1, damping: 0.14 }] } },
      objects: [{ shape: "rectangle", center: [14], size: [24], material: "resonant" }],
      sources: [{ kind: "plane", waveform: { kind: "continuous", frequency: 0.4, ramp: 0 } }],
      monitors: [{ id: "far side", kind: "probe", at: [14] }],
      solver: { resolution: 100, until: 45 },
      view: { plots: true },
    },
  ),
  preset(
    "skin-depth",
    "Skin depth",
    "Red light (650 nm) meets gold. Nearly all of it returns, and what enters falls by the factor e every 29 nm.",
    {
      unit: "nm",
      domain: { min: [-700], max: [200] },
      materials: { gold: libraryMaterial("gold", "nm") },
      objects: [{ shape: "rectangle", center: [150], size: [300], material: "gold" }],
      sources: [plane(steady(0.00153846))],
      solver: { resolution: 0.5 },
    },
  ),
];
