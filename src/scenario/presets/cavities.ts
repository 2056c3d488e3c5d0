/** Closed 3D scenes for the edge-element methods. */
import type { ScenarioInput } from "../schema";
import { type Preset, preset, pulse } from "./parts";

type Parts = Partial<ScenarioInput>;

const BOX: Parts = { physics: "maxwell3d", domain: { min: [0, 0, 0], max: [1, 0.8, 0.6], boundary: "pec" } };
const CUBE: Parts = { physics: "maxwell3d", domain: { min: [-1, -1, -1], max: [1, 1, 1], boundary: "pec" } };

const dipole = (at: number[], waveform: ReturnType<typeof pulse>): Parts => ({
  sources: [{ kind: "point", at, polarization: [1, 1, 1], waveform }],
});
const listening = (at: number[], band: number[]): Parts => ({
  monitors: [{ id: "modes", kind: "resonances", at, band }],
  // The colour bar holds the dipole's own field, which is stronger than the ringing that it leaves.
  view: { plots: true, brightness: 2 },
});
const RINGING_BOX: Parts = {
  ...BOX,
  ...dipole([0.31, 0.27, 0.22], pulse(0.85, 0.8)),
  ...listening([0.68, 0.53, 0.37], [0.6, 1]),
};

export const CAVITY_PRESETS: Preset[] = [
  preset(
    "metal-box",
    "A metal box rings",
    "A dipole strikes a closed box, whose lowest note is 0.80. Edge elements list no mode that is not there. Switch the method to E and H on edges to hear some that are not.",
    { ...RINGING_BOX, solver: { method: "curl-dg", resolution: 6 } },
  ),
  preset(
    "hollow-sphere",
    "A hollow sphere",
    "Curved hexahedra give the lowest resonance of a metal sphere of radius 1 as 0.437.",
    {
      ...CUBE,
      background: "pec",
      objects: [{ shape: "sphere", center: [0, 0, 0], radius: 1, material: "vacuum" }],
      ...dipole([0.2, -0.15, 0.1], pulse(0.45, 0.6)),
      ...listening([-0.25, 0.1, 0.2], [0.3, 0.5]),
      solver: { method: "mixed-fem", resolution: 3, options: { geometry: 3, digits: 4 } },
    },
  ),
  preset(
    "thin-window",
    "Past the CFL limit",
    "A thin glass window makes a layer of thin cells, which would force a tiny step on the whole box. Gautschi's scheme strides past that limit. Switch to leapfrog to see the run crawl.",
    {
      ...RINGING_BOX,
      materials: { glass: { epsilon: 1.2 } },
      objects: [{ shape: "box", center: [0.5, 0.4, 0.3], size: [0.01, 0.8, 0.6], material: "glass" }],
      monitors: [{ id: "probe", kind: "probe", at: [0.68, 0.53, 0.37] }],
      solver: { method: "gautschi", resolution: 13, options: { courant: 5 } },
    },
  ),
  preset(
    "driven-box",
    "A driven box, solved once",
    "One linear solve gives the steady field of a dipole in a closed box, with no wait for the ringing to die. Move the frequency towards a resonance, and the field grows into its mode.",
    {
      ...BOX,
      ...dipole([0.31, 0.27, 0.22], { kind: "continuous", frequency: 0.76, ramp: 1 }),
      solver: { method: "harmonic-dg", resolution: 6 },
    },
  ),
  preset(
    "fichera-corner",
    "The mesh finds a corner",
    "A metal block juts into a driven cavity, and the field is singular along its edges. The mesh refines itself there. Watch it do so in the Cavity view.",
    {
      ...CUBE,
      objects: [{ shape: "box", center: [-0.5, -0.5, -0.5], size: [1, 1, 1], material: "pec" }],
      sources: [
        {
          kind: "line",
          from: [0.7, 0.62, -1],
          to: [0.7, 0.62, 1],
          waveform: { kind: "continuous", frequency: 0.265, ramp: 1 },
        },
      ],
      solver: { method: "adaptive-fem", resolution: 3, options: { cycles: 4, marking: "peak" } },
    },
  ),
  preset(
    "l-shaped-cavity",
    "An L-shaped cavity",
    "A wire drives a flat metal cavity, whose magnetic field is singular at the inner corner. Watch the mesh close in on that corner in the Cavity view.",
    {
      physics: "maxwell3d",
      domain: { min: [-1, -1, 0], max: [1, 1, 0.2], boundary: "pec" },
      objects: [{ shape: "box", center: [-0.5, -0.5, 0.1], size: [1, 1, 0.2], material: "pec" }],
      sources: [
        {
          kind: "line",
          from: [0.75, 0.72, 0],
          to: [0.75, 0.72, 0.2],
          waveform: { kind: "continuous", frequency: 0.475, ramp: 1 },
        },
      ],
      solver: { method: "adaptive-fem", resolution: 5, options: { cycles: 11, marking: "spheres" } },
    },
  ),
];
