/** Scenes for the methods on overlapping grids, in three dimensions. */
import { plane, point, type Preset, pulse, steady } from "./parts";
import { ball, solidPreset, space } from "./solid";

export const SOLID_OVERLAP_PRESETS: Preset[] = [
  solidPreset(
    "wrapped-die",
    "A die wrapped in grids",
    "Two belts of grid follow a metal die round its faces, edges and corners, so the wave meets no staircase. Turn the die, and they turn with it.",
    {
      domain: space(2, 1.6, 1.6),
      objects: [
        {
          shape: "box",
          center: [0, 0, 0],
          size: [1.3, 1.3, 1.3],
          rounding: 0.42,
          rotation: [0, 0, 35],
          material: "pec",
        },
      ],
      sources: [plane(steady(1))],
      solver: { method: "overset", resolution: 7.5, options: { absorberCells: 6 } },
    },
  ),
  solidPreset(
    "ringing-sphere",
    "A sphere that rings true",
    "A pulse rings in a hollow of metal, with no damping to tune. Its first two resonances are at 0.43667 and 0.61597, from the spherical Bessel functions.",
    {
      domain: space(1.1, 1.1, 1.1),
      background: "pec",
      objects: [ball("vacuum", 1)],
      sources: [point([0.12, 0, 0.17], pulse(0.8, 1.6))],
      monitors: [{ id: "modes", kind: "resonances", at: [0.3, -0.2, 0.4], band: [0.3, 0.68] }],
      solver: { method: "overset-upwind", resolution: 12 },
      view: { plots: true, brightness: 4 },
    },
  ),
  solidPreset(
    "antenna-in-plasma",
    "An antenna in a plasma",
    "A dipole just above the plasma frequency sends out waves longer than in empty space, and a metal ball throws them back.",
    {
      domain: space(2.4, 1.6, 1.6),
      materials: { plasma: { poles: [{ kind: "drude", plasma: 0.6, damping: 0.02 }] } },
      background: "plasma",
      objects: [ball("pec", 0.6, [1.2, 0, 0])],
      sources: [point([-1.1, 0, 0], steady(1.1))],
      solver: { method: "gdm", resolution: 7.5, options: { absorberCells: 6 } },
    },
  ),
];
