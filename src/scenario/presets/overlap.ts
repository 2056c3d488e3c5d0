/** Scenes for the methods on overlapping grids. */
import { area, beam, disc, glass, plane, point, type Preset, preset, pulse, steady } from "./parts";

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
    "Resonances that stay put",
    "A pulse rings in a round metal cavity, and the overlap stays quiet however long it runs. The lowest resonance is at 0.3827, the first zero of J₀ over 2π.",
    {
      domain: area(1.6, 1.1),
      background: "pec",
      objects: [disc("vacuum", [0, 0], 1)],
      sources: [point([0.35, 0.15], pulse(1, 2))],
      monitors: [{ id: "modes", kind: "resonances", at: [-0.3, 0.4], band: [0.2, 1.1] }],
      solver: { method: "overset-upwind", resolution: 24 },
      view: { plots: true },
    },
  ),
  preset(
    "twelve-bodies",
    "Twelve bodies in a resonant medium",
    "A beam finds its way among twelve metal bodies, in a medium with a Lorentz pole. Each has a grid of its own, so the scheme keeps its fourth order.",
    {
      physics: "te",
      domain: area(4.6, 2.9),
      materials: { medium: { poles: [{ kind: "general", a0: 0.9, a1: 0, b0: 1, b1: 0 }] } },
      background: "medium",
      objects: [-1.6, 0, 1.6].flatMap((y, row) =>
        [-1.5, 0.1, 1.7, 3.3].map((x, column) => ({
          shape: "ellipse" as const,
          center: [x, y],
          size: [0.9, 0.6 + 0.1 * ((row + column) % 3)],
          angle: 40 * (row + 3 * column),
          material: "pec",
        })),
      ),
      sources: [beam([-3.6, 0], 0, 1.6, 2)],
      solver: { method: "gdm", resolution: 18, options: { grids: "overlapping" } },
    },
  ),
  preset(
    "wire-funnel",
    "A funnel of metal wires",
    "Ten Drude wires, each on a polar grid, line a funnel. The wave is below their plasma frequency, and crowds into the gaps between them.",
    {
      physics: "te",
      domain: area(2.6, 1.9),
      materials: { metal: { poles: [{ kind: "drude", plasma: 1.6, damping: 0.05 }] } },
      objects: [
        [-1.4, 1.4],
        [-0.8, 0.87],
        [-0.2, 0.39],
        [0.6, 0.39],
        [1.4, 0.39],
      ].flatMap(([x, y]) => [disc("metal", [x, y], 0.18), disc("metal", [x, -y], 0.18)]),
      sources: [plane(steady(1))],
      solver: { method: "polar", resolution: 34, options: { angles: 24 } },
    },
  ),
];
