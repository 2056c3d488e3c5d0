/** Scenes for the methods on overlapping grids. */
import { area, disc, glass, plane, point, type Preset, preset, pulse, steady } from "./parts";

export const OVERLAP_PRESETS: Preset[] = [
  preset(
    "wrapped-blob",
    "Grids that wrap a drawing",
    "A thin grid follows each side of the glass and the metal, and a plain one fills the rest. Turn on the grid overlay to see them, then drag a point of the outline.",
    {
      physics: "te",
      domain: area(3.6, 2.3),
      materials: glass(),
      objects: [
        {
          shape: "curve",
          points: [
            [0.5, 0],
            [0.1, 1.1],
            [-0.9, 1.1],
            [-1.9, 1],
            [-2.2, 0],
            [-1.6, -1.1],
            [-0.8, -1.3],
            [0.1, -1],
          ],
          material: "glass",
        },
        disc("pec", [2.1, 0.5], 0.45),
      ],
      sources: [plane(steady(1.4))],
      solver: { method: "overset", resolution: 22 },
    },
  ),
  preset(
    "whispering-disc",
    "Resonances to five digits",
    "A pulse rings in a round metal cavity, and the overlap stays quiet however long it runs. The lowest resonance is at 0.38274, the first zero of J₀ over 2π.",
    {
      domain: area(1.6, 1.1),
      background: "pec",
      objects: [disc("vacuum", [0, 0], 1)],
      sources: [point([0.35, 0.15], pulse(1, 2))],
      monitors: [{ id: "modes", kind: "resonances", at: [-0.3, 0.4], band: [0.2, 1.1] }],
      solver: { method: "overset-upwind", resolution: 30 },
      view: { plots: true },
    },
  ),
];
