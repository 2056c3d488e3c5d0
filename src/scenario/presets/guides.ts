/** Waveguides, resonators and photonic crystals. */
import { linspace, roundTo } from "../../numerics/scalar";
import type { ScenarioInput } from "../schema";
import {
  area,
  band,
  block,
  disc,
  glass,
  knob,
  plane,
  point,
  type Preset,
  preset,
  pulse,
  steady,
  wall,
} from "./parts";

const metalGuide = (width: number): Partial<ScenarioInput> => ({
  parameters: { width: knob("Width", width, 0.3, 1.6) },
  domain: area(4, 1.5),
  objects: [block("pec", [0, 0], [10, "width+0.3"]), block("vacuum", [0, 0], [10, "width"])],
  sources: [
    {
      kind: "line",
      from: [-3, "-width/2"],
      to: [-3, "width/2"],
      waveform: { kind: "continuous", frequency: 1, ramp: 16 },
    },
  ],
  solver: { resolution: 32 },
});

/** It launches a guided mode with little stray light. */
const launcher = (at: number[], waist = 0.25): NonNullable<ScenarioInput["sources"]> => [
  { kind: "beam", at, waist, waveform: steady() },
];

const quarterTurn = linspace(0, Math.PI / 2, 13).map((angle) => [
  roundTo(3 * Math.sin(angle), 3),
  roundTo(3 * Math.cos(angle) - 1, 3),
]);
const sBend = (side: number): number[][] => [
  [-7, 0],
  ...linspace(0, 1, 11).map((t) => [
    roundTo(7 * t - 3.5, 3),
    roundTo(side * 0.6 * (1 - Math.cos(Math.PI * t)), 3),
  ]),
  [7, side * 1.2],
];
const guided = { domain: area(6, 3.75), materials: glass(4), solver: { resolution: 26 } };

export const WAVEGUIDES: Preset[] = [
  preset(
    "metal-guide",
    "Metal waveguide",
    "The wave zigzags between the walls, so along a guide 0.8 wide its crests are 1.28 apart, and outrun light.",
    metalGuide(0.8),
  ),
  preset(
    "cutoff",
    "Below cut-off",
    "Nothing travels along a guide narrower than half a wavelength. At a width of 0.45 the field falls by e every 0.33.",
    metalGuide(0.45),
  ),
  preset(
    "slab-guide",
    "Glass waveguide",
    "A strip of index 2, only 0.25 thick, holds one mode. Its tails are in the air, so its effective index is 1.66.",
    {
      ...guided,
      objects: [block("glass", [0, 0], [14, 0.25])],
      sources: launcher([-5, 0]),
    },
  ),
  preset(
    "bend",
    "Waveguide bend",
    "Light follows the guide round a corner. Lower the index and it is held more loosely, and flies off.",
    {
      ...guided,
      parameters: { index: knob("Index", 2, 1.1, 2.2) },
      materials: glass("index^2"),
      objects: [wall("glass", 0.25, [-7, 2], ...quarterTurn, [3, -5])],
      sources: launcher([-5, 2]),
    },
  ),
  preset(
    "coupler",
    "Directional coupler",
    "The mode's tail reaches a second guide. Across a gap of 0.1, all the light changes over in a length of 2.6.",
    {
      ...guided,
      parameters: { gap: knob("Gap", 0.1, 0.05, 0.4) },
      objects: [
        block("glass", [0, "0.125+gap/2"], [14, 0.25]),
        block("glass", [2, "-0.125-gap/2"], [12, 0.25]),
      ],
      sources: [{ kind: "beam", at: [-5.3, "0.125+gap/2"], waist: 0.25, waveform: steady() }],
    },
  ),
  preset(
    "splitter",
    "Y splitter",
    "A gentle fork shares the light equally between two guides, in step with each other.",
    {
      ...guided,
      objects: [wall("glass", 0.25, ...sBend(1)), wall("glass", 0.25, ...sBend(-1))],
      sources: launcher([-5, 0]),
    },
  ),
];

export const RESONATORS: Preset[] = [
  preset(
    "ring",
    "Ring resonator",
    "When a whole number of waves fits round the ring, light builds up in it and leaves by the other guide. Detune it.",
    {
      parameters: { radius: { ...knob("Radius", 1.428, 1.3, 1.6), step: 0.002 } },
      domain: area(4, 2.5),
      materials: glass(4),
      objects: [
        disc("glass", [0, 0], "radius+0.125"),
        disc("vacuum", [0, 0], "radius-0.125"),
        block("glass", [0, "radius+0.38"], [10, 0.25]),
        block("glass", [0, "-radius-0.38"], [10, 0.25]),
      ],
      sources: [{ kind: "beam", at: [-3.3, "radius+0.38"], waist: 0.25, waveform: steady() }],
      solver: { resolution: 30 },
      view: { speed: 2 },
    },
  ),
  preset(
    "whispering-gallery",
    "Whispering gallery",
    "Most of the pulse escapes. What is left circles just inside the rim, in modes whose Q soars with frequency.",
    {
      domain: area(3.2, 2),
      materials: glass(4),
      objects: [disc("glass", [0, 0], 1.3)],
      sources: [point([1.15, 0], pulse(0.9, 0.4))],
      monitors: [{ id: "modes", kind: "resonances", at: [-0.5, 1.05], band: [0.75, 1.05] }],
      solver: { resolution: 30 },
      view: { speed: 2 },
    },
  ),
  preset(
    "box-cavity",
    "Metal box",
    "A box 4 by 2.5 rings at ½√((m/4)² + (n/2.5)²), starting with 0.236, 0.320 and 0.419.",
    {
      domain: area(2, 1.25, "pec"),
      sources: [point([-1.3, 0.45], pulse(0.4, 0.5))],
      monitors: [{ id: "modes", kind: "resonances", at: [1.45, -0.8], band: [0.15, 0.6] }],
      solver: { resolution: 30 },
    },
  ),
  preset(
    "drum",
    "Drum",
    "A drum's overtones are zeros of Bessel functions, 1.59 and 2.14 times the lowest note, so it has no clear pitch.",
    {
      physics: "scalar",
      domain: area(1.7, 1.06, "pec"),
      background: "pec",
      objects: [disc("vacuum", [0, 0], 1)],
      sources: [point([0.5, 0.2], pulse(0.7, 0.9))],
      monitors: [{ id: "modes", kind: "resonances", at: [-0.35, 0.2], band: [0.3, 1.1] }],
      solver: { resolution: 60 },
      view: { speed: 0.5 },
    },
  ),
  preset(
    "stadium",
    "Chaotic stadium",
    "Rays in a stadium never repeat their paths, and a pulse soon breaks up into speckle that fills it.",
    {
      domain: area(8.5, 5.3, "pec"),
      background: "pec",
      objects: [
        {
          shape: "wall",
          points: [
            [-3.4, 0],
            [3.4, 0],
          ],
          thickness: 9.4,
          rounded: true,
          material: "vacuum",
        },
      ],
      sources: [point([-2, 1], pulse(0.8, 0.8))],
      view: { speed: 2 },
    },
  ),
];

const rods = (columns: number, rows: number): NonNullable<ScenarioInput["objects"]>[number] => ({
  shape: "lattice",
  center: [0, 0],
  columns,
  rows,
  spacing: 1,
  radius: 0.2,
  material: "alumina",
});
const crystal = { materials: { alumina: { epsilon: 8.9 } }, solver: { resolution: 18 } };

export const CRYSTALS: Preset[] = [
  preset(
    "band-gap",
    "Band gap",
    "A square lattice of alumina rods, 1 apart, passes almost nothing between frequencies 0.32 and 0.44.",
    {
      ...crystal,
      domain: area(7, 3, { y: "periodic" }),
      objects: [rods(6, 6)],
      sources: [plane(pulse(0.35, 0.4))],
      monitors: [{ id: "spectrum", kind: "transmission", frequencies: band(0.16, 0.54, 39) }],
    },
  ),
  preset(
    "crystal-guide",
    "Crystal waveguide",
    "Light in the band gap can only follow the missing rods, even round a sharp corner.",
    {
      ...crystal,
      domain: area(9.5, 6),
      objects: [rods(15, 11), wall("vacuum", 0.8, [-8, 2], [3, 2], [3, -6])],
      sources: [point([-6.5, 2], steady(0.39))],
    },
  ),
  preset(
    "crystal-cavity",
    "Crystal cavity",
    "One missing rod traps a single mode, inside the band gap of 0.32 to 0.44. Each further ring of rods raises its Q.",
    {
      ...crystal,
      domain: area(6.4, 4),
      objects: [rods(7, 7), disc("vacuum", [0, 0], 0.4)],
      sources: [point([0.1, 0.05], pulse(0.38, 0.15))],
      monitors: [{ id: "modes", kind: "resonances", at: [-0.2, 0.1], band: [0.33, 0.43] }],
    },
  ),
];
