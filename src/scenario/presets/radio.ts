/** Antennas and radar. */
import {
  area,
  band,
  block,
  disc,
  farField,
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

const withPattern = { monitors: [farField] };

export const ANTENNAS: Preset[] = [
  preset(
    "phased-array",
    "Phased array",
    "Nothing moves but the phases of ten sources, half a wavelength apart, and the beam turns to 30°.",
    {
      ...withPattern,
      parameters: { steer: knob("Steer (°)", 30, -70, 70) },
      sources: [
        { kind: "array", from: [0, -2.25], to: [0, 2.25], count: 10, steer: "steer", waveform: steady() },
      ],
    },
  ),
  preset(
    "cardioid",
    "Cardioid pair",
    "Two sources a quarter wave apart and 90° out of step add up forwards, and cancel backwards.",
    {
      ...withPattern,
      domain: area(6, 3.75),
      sources: [point([-0.125, 0]), point([0.125, 0], steady(), 90)],
      solver: { resolution: 24 },
    },
  ),
  preset(
    "horn",
    "Horn",
    "A flare eases the wave out of its guide. The wider the mouth, the narrower the beam.",
    {
      ...withPattern,
      parameters: { mouth: knob("Mouth", 3.6, 0.8, 6) },
      objects: [
        wall(
          "pec",
          0.12,
          [-2, "mouth/2"],
          [-6.5, 0.43],
          [-8.5, 0.43],
          [-8.5, -0.43],
          [-6.5, -0.43],
          [-2, "-mouth/2"],
        ),
      ],
      sources: [point([-8.1, 0])],
      view: { brightness: 1.5 },
    },
  ),
  preset(
    "dish",
    "Dish",
    "A source at the focus of a parabola lights it up in step, and a narrow beam leaves.",
    {
      ...withPattern,
      objects: [
        {
          shape: "mirror",
          center: [-8, 0],
          aperture: 9,
          focalLength: 2.25,
          thickness: 0.15,
          angle: 180,
          material: "pec",
        },
      ],
      sources: [point([-5.75, 0])],
    },
  ),
];

/** The incident wave is taken away, which leaves the echo. */
const radar = { ...withPattern, sources: [plane()], view: { scattered: true } };

export const RADAR: Preset[] = [
  preset(
    "radar-rod",
    "Radar: round body",
    "A round body echoes alike from every side. Its radar cross-section is close to π times its radius: 6.3 here.",
    {
      ...radar,
      objects: [disc("pec", [0, 0], 2)],
    },
  ),
  preset(
    "radar-plate",
    "Radar: flat plate",
    "Face on, a plate 4 wide flashes with a cross-section of 2π w²/λ, about 100. Tilt it and the echo goes elsewhere.",
    {
      ...radar,
      parameters: { tilt: knob("Tilt (°)", 0, 0, 90) },
      objects: [block("pec", [0, 0], [0.05, 4], "tilt")],
    },
  ),
  preset(
    "radar-stealth",
    "Radar: stealthy body",
    "As wide as the round body, but its facets throw the wave aside, and under a tenth as much comes back.",
    {
      ...radar,
      objects: [
        {
          shape: "polygon",
          points: [
            [-5, 0],
            [0, -2],
            [5, 0],
            [0, 2],
          ],
          material: "pec",
        },
      ],
    },
  ),
  preset(
    "glass-rod",
    "Glass rod",
    "One pulse gives the rod's whole scattering spectrum, and its pattern at two frequencies.",
    {
      domain: area(1.25, 1.25),
      materials: glass(),
      objects: [disc("glass", [0, 0], 0.5)],
      sources: [plane(pulse(0.9, 1.6))],
      monitors: [
        { id: "widths", kind: "scattering", frequencies: band(0.5, 1.3, 33) },
        { id: "pattern", kind: "farfield", frequencies: [0.6, 1.2] },
      ],
      solver: { resolution: 60 },
      view: { speed: 0.5 },
    },
  ),
];
