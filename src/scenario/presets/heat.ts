/** Scenes of heat flow. */
import { area, block, disc, knob, label, point, type Preset, preset } from "./parts";

const FINS = [-1.2, -0.6, 0, 0.6, 1.2];

export const HEAT_FLOW: Preset[] = [
  preset(
    "heat-sink",
    "Heat sink",
    "A hot chip warms a finned block, and the air carries the heat off. Blow harder, and the tips of the fins stay cold: length stops helping.",
    {
      physics: "heat",
      parameters: { cooling: knob("Cooling", 0.08, 0.01, 1) },
      heat: { diffusivity: 1 },
      domain: area(2, 1.3, "pmc"),
      materials: {
        air: { wall: { kind: "exchange", transfer: "cooling", temperature: 0 } },
        chip: { wall: { kind: "fixed", temperature: 1 } },
      },
      background: "air",
      objects: [
        ...FINS.map((x) => ({
          shape: "wall" as const,
          points: [
            [x, -0.6],
            [1.15 * x, 0.85],
          ],
          thickness: 0.3,
          rounded: true,
          material: "vacuum",
        })),
        block("vacuum", [0, -0.65], [3.1, 0.5]),
        block("chip", [0, -1], [1.2, 0.2]),
      ],
      monitors: [{ id: "tip", kind: "probe", at: [0, 0.85] }],
      solver: { resolution: 29.5, options: { spread: 3 } },
      view: { speed: 2, plots: false },
    },
  ),
  preset(
    "hot-pipe",
    "Hot pipe in a cold jacket",
    "Between two round walls the temperature settles to a logarithm, so it is 0.5 where the radius is the geometric mean of theirs. Slide the pipe off centre, or draw an insulator in the way.",
    {
      physics: "heat",
      parameters: { offset: knob("Off centre", 0, 0, 0.6) },
      heat: { diffusivity: 1 },
      domain: area(1.7, 1.1, "pec"),
      materials: { hot: { wall: { kind: "fixed", temperature: 1 } } },
      background: "pec",
      objects: [disc("vacuum", [0, 0], 1), disc("hot", ["offset", 0], 0.25)],
      monitors: [{ id: "midway", kind: "probe", at: [-0.5, 0] }],
      solver: { resolution: 34 },
    },
  ),
  preset(
    "thermal-waves",
    "Thermal waves",
    "A heater that warms and cools in turn sends out waves, which fade within a wavelength. The far probe is weaker and later, as a cellar lags behind the seasons.",
    {
      physics: "heat",
      heat: { diffusivity: 1 },
      domain: area(4, 2.6, "pmc"),
      materials: { insulator: { wall: { kind: "flux", flux: 0 } } },
      objects: [disc("insulator", [1.3, 0.7], 0.6)],
      sources: [point([-0.6, 0], { kind: "continuous", frequency: 0.5, ramp: 1 })],
      monitors: [
        { id: "near", kind: "probe", at: [-0.6, -0.8] },
        { id: "far", kind: "probe", at: [-0.6, -2.2] },
      ],
      annotations: [label("Insulator", [1.3, 0.7])],
      solver: { resolution: 14 },
      view: { speed: 0.25, brightness: 1.5 },
    },
  ),
];
