/** Diffraction and interference. */
import { roundTo } from "../../numerics/scalar";
import {
  area,
  band,
  block,
  farField,
  glass,
  knob,
  plane,
  point,
  type Preset,
  preset,
  pulse,
  ruler,
  steady,
} from "./parts";

const screen = { shape: "slits", center: [-7, 0], length: 20, thickness: 0.1, material: "pec" } as const;
const slits = (
  count: number,
  width: number | string,
  spacing: number | string = 1,
): NonNullable<Preset["scenario"]["objects"]> => [
  { ...screen, center: [...screen.center], count, width, spacing },
];

/** The edge of the nth Fresnel zone for a focus 6 away. */
const zone = (n: number): number => Math.sqrt(6 * n + n ** 2 / 4);
const zoneBars = [1, 3, 5].flatMap((n) =>
  [-1, 1].map((side) =>
    block(
      "pec",
      [-5, roundTo((side * (zone(n) + zone(n + 1))) / 2, 3)],
      [0.1, roundTo(zone(n + 1) - zone(n), 3)],
    ),
  ),
);

export const DIFFRACTION: Preset[] = [
  preset(
    "single-slit",
    "Single slit",
    "The first dark direction has sin θ = λ / width, so 19° for a width of 3. Narrow the slit and the beam spreads.",
    {
      parameters: { width: knob("Slit width", 3, 0.5, 6) },
      objects: slits(1, "width"),
      sources: [plane()],
    },
  ),
  preset(
    "double-slit",
    "Double slit",
    "Bright fringes leave at sin θ = mλ / spacing, so the first is at 19° for a spacing of 3.",
    {
      parameters: { spacing: knob("Slit spacing", 3, 1, 6), wavelength: knob("Wavelength", 1, 0.6, 2) },
      objects: slits(2, 0.6, "spacing"),
      sources: [plane(steady("1/wavelength"))],
      view: { brightness: 2.5 },
    },
  ),
  preset(
    "pinhole",
    "Narrow gap",
    "A gap narrower than the wavelength forgets the wave's direction, and sends out circles.",
    {
      physics: "te",
      objects: slits(1, 0.3),
      sources: [plane()],
      view: { brightness: 4 },
    },
  ),
  preset(
    "grating",
    "Diffraction grating",
    "Many slits sharpen the fringes into separate beams. A period of 2 sends the first order to 30°.",
    {
      parameters: { period: knob("Period", 2, 1.2, 2.5) },
      objects: slits(5, 0.9, "period"),
      sources: [plane()],
      view: { brightness: 1.6 },
    },
  ),
  preset(
    "knife-edge",
    "Knife edge",
    "Light bends into the shadow and ripples outside it. On the shadow's edge the intensity is a quarter of the wave's.",
    {
      objects: [block("pec", [-6, -5], [0.1, 10])],
      sources: [plane()],
      view: { show: "scalarIntensity", brightness: 1.2 },
    },
  ),
  preset(
    "arago-spot",
    "Arago's bright line",
    "Waves from the two edges arrive in step, so the very middle of the shadow is bright.",
    {
      objects: [block("pec", [-6, 0], [0.2, 5])],
      sources: [plane()],
      view: { show: "scalarIntensity", brightness: 1.5 },
    },
  ),
  preset(
    "zone-plate",
    "Zone plate",
    "Blocking every second Fresnel zone makes a lens with no glass in it. This one focuses 6 behind the plate.",
    {
      domain: area(10, 7),
      objects: zoneBars,
      sources: [plane()],
      annotations: [ruler([-5, -1.2], [1, -1.2])],
      view: { show: "scalarIntensity" },
    },
  ),
  preset(
    "talbot",
    "Talbot carpet",
    "Behind an endless grating of period 1.8, the pattern repeats itself every 5.9.",
    {
      domain: area(10, 6.3, { y: "periodic" }),
      objects: [
        {
          shape: "grating",
          center: [-8, 0],
          count: 7,
          width: 0.8,
          spacing: 1.8,
          thickness: 0.1,
          material: "pec",
        },
      ],
      sources: [plane()],
      view: { show: "scalarIntensity", brightness: 1.3 },
    },
  ),
];

const strip = area(4, 1.25, { y: "periodic" });
const layer = (material: string, from: number, thickness: number): ReturnType<typeof block> =>
  block(material, [roundTo(from + thickness / 2, 6), 0], [roundTo(thickness, 6), 3]);

export const INTERFERENCE: Preset[] = [
  preset(
    "two-sources",
    "Two sources",
    "Calm lines fan out where the paths differ by half a wave. At a spacing of 4 the first side lobe is at 14.5°.",
    {
      parameters: { spacing: knob("Spacing", 4, 0.5, 8), phase: knob("Phase (°)", 0, 0, 360) },
      sources: [point([-4, "spacing/2"]), point([-4, "-spacing/2"], steady(), "phase")],
      monitors: [farField],
      view: { plots: false },
    },
  ),
  preset(
    "standing-wave",
    "Standing wave",
    "A wave and its reflection stand still, with a node on the metal and one every half wavelength from it.",
    {
      domain: area(4, 2.5, { xMax: "pec", y: "periodic" }),
      sources: [plane()],
      annotations: [ruler([3, 0], [3.5, 0])],
      solver: { resolution: 30 },
      view: { speed: 0.5 },
    },
  ),
  preset(
    "lloyds-mirror",
    "Lloyd's mirror",
    "A source interferes with its own inverted image. From a height of 1, the lowest lobe rises at 14.5°.",
    {
      parameters: { height: knob("Height", 1, 0.2, 4) },
      domain: { min: [-10, 0], max: [10, 13], boundary: { yMin: "pec" } },
      sources: [point([-7, "height"])],
    },
  ),
  preset(
    "beats",
    "Beats",
    "Frequencies of 1 and 1.1 drift in and out of step. The fringes sweep round, and the probe swells every 10.",
    {
      sources: [point([-3, 1.5]), point([-3, -1.5], steady(1.1))],
      monitors: [{ id: "probe", kind: "probe", at: [4, 0] }],
    },
  ),
  preset(
    "coating",
    "Anti-reflection coating",
    "Bare, this glass of index 2.25 would reflect 15%. A quarter-wave layer of index 1.5 reflects nothing at frequency 1.",
    {
      domain: strip,
      materials: { ...glass(5.0625), coating: { epsilon: 2.25 } },
      objects: [layer("glass", 0, 5), layer("coating", -1 / 6, 1 / 6)],
      sources: [plane(pulse(1, 1.2))],
      monitors: [{ id: "spectrum", kind: "transmission", frequencies: band(0.4, 1.6, 25) }],
      solver: { resolution: 48 },
    },
  ),
  preset(
    "etalon",
    "Fabry–Pérot etalon",
    "Echoes inside a slab of index 2 and thickness 1 add up to full transmission at frequencies 0.25 apart.",
    {
      domain: strip,
      materials: glass(4),
      objects: [layer("glass", -0.5, 1)],
      sources: [plane(pulse(0.75, 1))],
      monitors: [{ id: "spectrum", kind: "transmission", frequencies: band(0.25, 1.25, 41) }],
      solver: { resolution: 48 },
    },
  ),
  preset(
    "bragg-mirror",
    "Bragg mirror",
    "Four quarter-wave layers of index 2, with quarter-wave gaps, reflect 98% at frequency 1.",
    {
      domain: strip,
      materials: glass(4),
      objects: [0, 1, 2, 3].map((i) => layer("glass", 0.375 * i, 0.125)),
      sources: [plane(pulse(1, 1.2))],
      monitors: [{ id: "spectrum", kind: "transmission", frequencies: band(0.4, 1.6, 41) }],
      solver: { resolution: 48 },
    },
  ),
];
