/** Scenes in three dimensions. They are small, so that they move briskly on any device. */
import { linspace, roundTo } from "../../numerics/scalar";
import { libraryMaterial } from "../../scenario/library";
import type { ScenarioInput } from "../schema";
import { band, farField, glass, knob, plane, point, type Preset, preset, pulse, steady } from "./parts";

type Solid = NonNullable<ScenarioInput["objects"]>[number];

export const space = (
  x: number,
  y: number,
  z: number,
  boundary?: ScenarioInput["domain"]["boundary"],
): ScenarioInput["domain"] => ({
  min: [-x, -y, -z],
  max: [x, y, z],
  boundary,
});

export const solidPreset = (
  id: string,
  title: string,
  description: string,
  parts: Partial<ScenarioInput>,
): Preset => preset(id, title, description, { physics: "maxwell3d", solver: { resolution: 12 }, ...parts });

export const ball = (material: string, radius: number | string, center = [0, 0, 0]): Solid => ({
  shape: "sphere",
  center,
  radius,
  material,
});

/** A profile of (radius, x) points, turned about the x axis. */
const turned = (material: string, points: number[][], center = [0, 0, 0]): Solid => ({
  shape: "revolution",
  profile: { shape: "polygon", points },
  center,
  rotation: [0, 90, 0],
  material,
});

export const SOLID_PRESETS: Preset[] = [
  solidPreset(
    "dipole",
    "Dipole",
    "A short current along z sheds rings of field. It sends nothing along its own axis, so its far field is a doughnut.",
    {
      domain: space(1.6, 1.6, 1.6),
      sources: [point([0, 0, 0])],
      monitors: [farField],
    },
  ),
  solidPreset(
    "mie-sphere",
    "Mie scattering",
    "A glass ball two wavelengths wide gathers the wave into a jet just behind it, and scatters mostly forwards.",
    {
      parameters: { radius: knob("Radius", 0.9, 0.2, 1.1) },
      domain: { min: [-1.3, -1.3, -1.3], max: [2.1, 1.3, 1.3] },
      materials: glass(),
      objects: [ball("glass", "radius")],
      sources: [plane()],
      monitors: [farField],
      solver: { resolution: 16 },
      view: { show: "scalarIntensity", brightness: 0.55 },
    },
  ),
  solidPreset(
    "glass-egg",
    "Curved surfaces on a plain grid",
    "A glass egg focuses the wave on a metal bead. Beside each surface the differences are one-sided, and end on the surface itself.",
    {
      domain: space(1.5, 0.9, 0.9),
      materials: glass(),
      objects: [
        { shape: "ellipsoid", center: [-0.5, 0, 0], size: [1.5, 1.2, 1.2], material: "glass" },
        ball("pec", 0.25, [0.85, 0, 0]),
      ],
      sources: [plane()],
      solver: { method: "embedded", resolution: 16 },
    },
  ),
  solidPreset(
    "gold-nanosphere",
    "Gold nanosphere",
    "In water, a gold ball absorbs green light at its plasmon, which is why colloidal gold is red. The field piles up at its poles.",
    {
      unit: "nm",
      domain: space(50, 50, 50),
      materials: { gold: libraryMaterial("gold", "nm"), water: { epsilon: 1.77 } },
      background: "water",
      objects: [ball("gold", 32)],
      sources: [plane(pulse(0.00185, 0.0014))],
      monitors: [
        {
          id: "cross-sections",
          kind: "scattering",
          frequencies: linspace(680, 440, 25).map((wavelength) => roundTo(1 / wavelength, 5)),
        },
      ],
      solver: { resolution: 0.25 },
      view: { show: "scalarIntensity", brightness: 0.6, speed: "max", solid: { y: 0.5, orbit: [-70, 15] } },
    },
  ),
  solidPreset(
    "waveguide-mode",
    "Waveguide mode",
    "A post across a metal guide launches its lowest mode, with one hump across the width. Narrow the guide to under half a wavelength and nothing gets through.",
    {
      parameters: { width: knob("Width", 0.8, 0.4, 1.4) },
      domain: {
        min: [-2.5, "-width/2", -0.2],
        max: [2.5, "width/2", 0.2],
        boundary: { x: "open", y: "pec", z: "pec" },
      },
      sources: [{ kind: "line", from: [-2.2, 0, -0.2], to: [-2.2, 0, 0.2], waveform: steady() }],
      solver: { resolution: 20 },
      view: { zoom: 1.2, solid: { style: "isosurface", z: 0, orbit: [-65, 32] } },
    },
  ),
  solidPreset(
    "horn-3d",
    "Conical horn",
    "A dipole in a round guide feeds a flare, which turns its wave into one beam along the axis.",
    {
      domain: { min: [-1.7, -1.4, -1.4], max: [2.1, 1.4, 1.4] },
      objects: [
        turned("pec", [
          [0, -1.5],
          [0.55, -1.5],
          [0.55, -0.6],
          [1.15, 0.7],
          [0.98, 0.7],
          [0.38, -0.56],
          [0.38, -1.33],
          [0, -1.33],
        ]),
      ],
      sources: [point([-0.95, 0, 0])],
      monitors: [farField],
      view: { solid: { y: 0.5, orbit: [-62, 14] } },
    },
  ),
  solidPreset(
    "spherical-cavity",
    "Spherical cavity",
    "A hollow in metal rings in its lowest mode. The arrows show E running from pole to pole, and the resonance is at 0.873.",
    {
      domain: space(0.55, 0.55, 0.55, "pec"),
      background: "pec",
      objects: [ball("vacuum", 0.5)],
      sources: [point([0, 0, 0], pulse(0.87, 0.8))],
      monitors: [{ id: "modes", kind: "resonances", at: [0.1, 0.05, 0.2], band: [0.6, 1.1] }],
      solver: { resolution: 26 },
      view: { zoom: 1.25, speed: 0.25, solid: { arrows: true } },
    },
  ),
  solidPreset(
    "stealth-3d",
    "Pointed against round",
    "Two metal bodies of one width face a radar. Only the scattered wave is shown: the ball sends it back, and the cone sends it aside.",
    {
      domain: space(2.4, 2.6, 1),
      objects: [
        ball("pec", 0.6, [1.2, -1.3, 0]),
        turned(
          "pec",
          [
            [0, -1.7],
            [0.6, 0],
            [0, 0.6],
          ],
          [1.2, 1.3, 0],
        ),
      ],
      sources: [plane()],
      view: { scattered: true, brightness: 2, zoom: 1.15, solid: { z: 0.5, orbit: [-100, 52] } },
    },
  ),
  solidPreset(
    "surface-currents",
    "Currents on a metal ball",
    "The wave drives a current twice its own H on the lit side. Creeping waves carry a little round into the shadow, where they meet.",
    {
      domain: space(1.3, 1.3, 1.3),
      objects: [ball("pec", 1)],
      sources: [plane()],
      solver: { resolution: 16 },
      view: { show: "current", brightness: 0.6, zoom: 1.2, speed: 0.25, solid: { orbit: [-125, 20] } },
    },
  ),
  solidPreset(
    "focused-beam",
    "Focused beam",
    "A Gaussian beam narrows to a waist of under a wavelength, and spreads again. Its fronts are flat only there.",
    {
      domain: space(2.2, 1.6, 1.6),
      sources: [{ kind: "beam", at: [-2, 0, 0], waist: 0.65, focus: 2, waveform: steady() }],
      solver: { resolution: 11 },
      view: { brightness: 1.4, zoom: 1.1, solid: { style: "volume", orbit: [-75, 16] } },
    },
  ),
  solidPreset(
    "steered-array",
    "Steered array of dipoles",
    "Six dipoles in a row radiate on a cone about their line. Steer them, and watch the lobe fold.",
    {
      parameters: { steer: knob("Steer (°)", 25, -60, 60) },
      domain: space(1.8, 1.8, 1),
      sources: [
        {
          kind: "array",
          from: [0, -1.25, 0],
          to: [0, 1.25, 0],
          count: 6,
          steer: "steer",
          waveform: steady(),
        },
      ],
      monitors: [farField],
      view: { solid: { z: 0.5, orbit: [-55, 42] } },
    },
  ),
  solidPreset(
    "ring-3d",
    "Glass ring",
    "A dipole in a torus of dense glass excites waves that run round it. Those that fit a whole number of times ring on.",
    {
      domain: space(1.3, 1.3, 0.5),
      materials: glass(6),
      objects: [{ shape: "torus", center: [0, 0, 0], radius: 0.85, tube: 0.28, material: "glass" }],
      sources: [point([0.9, 0, 0], pulse(0.65, 0.2))],
      monitors: [{ id: "spectrum", kind: "phasor", at: [-0.9, 0, 0], frequencies: band(0.56, 0.74, 61) }],
      solver: { resolution: 19 },
      view: { zoom: 1.1, speed: 2, solid: { style: "isosurface", level: 0.25, orbit: [-55, 40] } },
    },
  ),
  solidPreset(
    "heated-ring",
    "Heat in a ring",
    "A hot ball touches an insulated ring. The heat runs both ways round, and meets on the far side.",
    {
      physics: "heat",
      domain: space(1.3, 1.3, 0.5, "pmc"),
      materials: { insulator: { wall: { kind: "flux" } }, hot: { wall: { kind: "fixed", temperature: 1 } } },
      background: "insulator",
      objects: [
        { shape: "torus", center: [0, 0, 0], radius: 0.82, tube: 0.42, material: "vacuum" },
        ball("hot", 0.42, [-1.15, 0, 0]),
      ],
      monitors: [{ id: "far side", kind: "probe", at: [0.82, 0, 0] }],
      solver: { resolution: 11, options: { spread: 3, digits: 4 } },
      view: { zoom: 1.1, solid: { z: 0.5, orbit: [-65, 42] } },
    },
  ),
];
