/** Refraction, lenses and mirrors. */
import {
  area,
  beam,
  block,
  disc,
  glass,
  knob,
  label,
  plane,
  point,
  type Preset,
  preset,
  pulse,
  wall,
} from "./parts";

const lowerHalf = block("glass", [0, -5], [30, 10]);
const upperHalf = block("glass", [0, 5], [30, 10]);
/** A beam that meets the origin from above, `tilt` degrees from the normal. */
const aimed = (waist: number, distance: number): ReturnType<typeof beam> =>
  beam([`-${distance}*sin(tilt*pi/180)`, `${distance}*cos(tilt*pi/180)`], "tilt-90", waist, distance);
const tilt = (degrees: number): Preset["scenario"]["parameters"] => ({
  tilt: knob("Angle of incidence (°)", degrees, 0, 60),
});

export const REFRACTION: Preset[] = [
  preset(
    "snell",
    "Snell's law",
    "The wave slows and shortens in glass of index 1.5, so a beam that arrives at 45° goes on at 28°.",
    {
      parameters: tilt(45),
      materials: glass(),
      objects: [lowerHalf],
      sources: [aimed(1.5, 5.5)],
    },
  ),
  preset(
    "total-reflection",
    "Total internal reflection",
    "Beyond the critical angle of 42°, no light leaves the glass. Only an evanescent fringe reaches into the air.",
    {
      parameters: tilt(55),
      materials: glass(),
      objects: [upperHalf],
      sources: [aimed(1.8, 6.5)],
    },
  ),
  preset(
    "tunnelling",
    "Frustrated reflection",
    "A second block within the evanescent fringe lets the light tunnel across. Widen the gap and it fades.",
    {
      parameters: { gap: knob("Gap", 0.2, 0.05, 1) },
      materials: glass(),
      background: "glass",
      objects: [block("vacuum", [0, 0], [30, "gap"])],
      sources: [beam([-5, 4.2], -40, 1.5, 6.5)],
    },
  ),
  preset(
    "brewster",
    "Brewster's angle",
    "At 56°, light with its electric field in this plane is not reflected at all. Set the physics to TM and it is.",
    {
      parameters: tilt(56.3),
      physics: "te",
      materials: glass(),
      objects: [lowerHalf],
      sources: [aimed(1.8, 7)],
    },
  ),
  preset(
    "prism",
    "Right-angle prism",
    "The long face reflects totally, so plain glass turns the beam through 90° like a perfect mirror.",
    {
      materials: glass(3.24),
      objects: [
        {
          shape: "polygon",
          points: [
            [-3, 5.5],
            [-3, -2.5],
            [5, -2.5],
          ],
          material: "glass",
        },
      ],
      sources: [beam([-8.5, 1.5], 0, 1.5, 7)],
      solver: { resolution: 20 },
    },
  ),
  preset(
    "mirage",
    "Mirage",
    "The index falls towards the hot road, so a downward beam curves back up without touching anything.",
    {
      materials: { air: { epsilon: "max(1,2.2+y/4)" } },
      background: "air",
      sources: [beam([-8, 1.5], -30, 1, 4)],
      solver: { resolution: 20 },
      annotations: [label("Hot road", [0, -5.8])],
    },
  ),
];

export const LENSES: Preset[] = [
  preset(
    "converging-lens",
    "Converging lens",
    "The middle of the wave is held back most, so flat fronts curl into a focus. A fatter lens brings it nearer.",
    {
      parameters: { thickness: knob("Thickness", 2.4, 0.5, 4) },
      materials: glass(),
      objects: [{ shape: "lens", center: [-5, 0], aperture: 10, thickness: "thickness", material: "glass" }],
      sources: [plane()],
      view: { brightness: 0.8 },
    },
  ),
  preset(
    "diverging-lens",
    "Diverging lens",
    "Here the edges are held back, so the beam spreads as if from a point in front of the lens.",
    {
      materials: glass(),
      objects: [
        { shape: "lens", center: [-4, 0], aperture: 8, thickness: 0.4, edge: 3.4, material: "glass" },
      ],
      sources: [beam([-8.5, 0], 0, 2.2, 3)],
    },
  ),
  preset(
    "luneburg-lens",
    "Luneburg lens",
    "The index rises smoothly to √2 at the centre. A wave from any direction focuses on the opposite rim.",
    {
      parameters: { direction: knob("Direction (°)", 0, -90, 90) },
      materials: glass("2-(r/4.5)^2"),
      objects: [disc("glass", [0, 0], 4.5)],
      sources: [plane(undefined, "direction")],
      view: { brightness: 0.8 },
    },
  ),
  preset(
    "fish-eye",
    "Maxwell's fish-eye",
    "Every ray from a point on the rim follows a circle, and they all meet again on the opposite side.",
    {
      materials: glass("(2/(1+(r/5)^2))^2"),
      objects: [disc("glass", [0, 0], 5)],
      sources: [point([-5, 0])],
      solver: { resolution: 21 },
    },
  ),
  preset(
    "graded-rod",
    "Graded-index rod",
    "With an index of 1.6 sech(πy/8), the rod images the source again every 8.",
    {
      domain: area(10, 5),
      materials: glass("max(1,1.6*sech(pi*y/8))^2"),
      background: "glass",
      sources: [point([-8, 0])],
    },
  ),
];

export const MIRRORS: Preset[] = [
  preset(
    "parabolic-mirror",
    "Parabolic mirror",
    "Every part of the reflected wave reaches the focus together, 4 in front of the mirror.",
    {
      objects: [
        { shape: "mirror", center: [6, 0], aperture: 11, focalLength: 4, thickness: 0.2, material: "pec" },
      ],
      sources: [plane()],
      view: { brightness: 0.8 },
    },
  ),
  preset(
    "elliptical-room",
    "Elliptical room",
    "Every path from one focus to the other by way of the wall is 16 long, so the whole echo arrives at once.",
    {
      domain: area(8.5, 5.3, "pec"),
      background: "pec",
      objects: [{ shape: "ellipse", center: [0, 0], size: [16, 9.6], material: "vacuum" }],
      sources: [point([-6.4, 0], pulse(0.7, 1.4))],
      monitors: [{ id: "focus", kind: "probe", at: [6.4, 0] }],
    },
  ),
  preset(
    "corner-reflector",
    "Corner reflector",
    "Two mirrors at a right angle send a beam back the way it came, however they are turned.",
    {
      parameters: { turn: knob("Turn (°)", 0, -20, 20) },
      objects: [
        wall(
          "pec",
          0.2,
          ["7-8*cos((45+turn)*pi/180)", "8*sin((45+turn)*pi/180)"],
          [7, 0],
          ["7-8*cos((45-turn)*pi/180)", "-8*sin((45-turn)*pi/180)"],
        ),
      ],
      sources: [beam([-8, 2.8], 0, 1.7, 12)],
    },
  ),
];
