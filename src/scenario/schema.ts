/** The scenario format's shape. Rules that tie one part to another are in `rules.ts`. */
import * as z from "zod/mini";
import { object, type profile } from "./schema-objects";
import {
  angle,
  count,
  name,
  nodeNumbers,
  nonNegative,
  number,
  positive,
  record,
  vector,
} from "./schema-parts";
import { QUANTITIES, SOLID_QUANTITIES } from "./quantities";
import type { SOLID_SHAPES } from "./solid-shapes";

export { record };

export const FORMAT_VERSION = 1;

const frequencies = z.array(positive).check(z.minLength(1), z.maxLength(2000));
/** A number, or an expression in the coordinates. */
const graded = (constant: typeof number): z.ZodMiniUnion<[typeof number, z.ZodMiniString<string>]> =>
  z.union([constant, z.string()]);

const PHYSICS = ["scalar", "tm", "te", "maxwell3d", "heat"] as const;
export const UNITS = ["nm", "um", "mm", "m"] as const;
export const BOUNDARIES = ["open", "pec", "pmc", "periodic"] as const;

const boundary = z.enum(BOUNDARIES);
const side = z.optional(boundary);

const domain = record({
  min: vector,
  max: vector,
  boundary: z._default(
    z.union([
      boundary,
      record({
        x: side,
        y: side,
        z: side,
        xMin: side,
        xMax: side,
        yMin: side,
        yMax: side,
        zMin: side,
        zMax: side,
      }),
    ]),
    "open",
  ),
});

const GROWS = "A negative value makes the pole grow by itself, which is gain. Give 0 or more";
const damping = number.check(
  z.nonnegative({ error: `${GROWS}; if it came from the exp(+iωt) convention, drop the sign.` }),
);
const stableCoefficient = number.check(z.nonnegative({ error: `${GROWS}.` }));

const pole = z.discriminatedUnion("kind", [
  record({ kind: z.literal("drude"), plasma: positive, damping }),
  record({ kind: z.literal("lorentz"), strength: number, frequency: positive, damping }),
  record({ kind: z.literal("debye"), strength: number, time: positive }),
  record({
    kind: z.literal("general"),
    a0: number,
    a1: number,
    b0: stableCoefficient,
    b1: stableCoefficient,
  }),
]);

const permittivity = number.check(
  z.positive({
    error:
      'A constant ε must be greater than 0. A negative one would blow up at once, since no material can have it at every frequency. For a metal, use "pec" or a Drude pole.',
  }),
);

/** Where a fitted material came from. It changes no result, and lets a run warn outside the fit's band. */
const origin = record({
  source: z.string().check(z.maxLength(1000)),
  /** In µm, whatever the scene's unit. */
  wavelengths: z.array(positive).check(z.length(2)),
  /** The largest |Δε| / |ε| against the source over that band. */
  maxError: z.optional(nonNegative),
  /** The scene unit that the poles are written in. */
  unit: z.enum(UNITS),
});

/** What a material's surface does to heat. Its values may be expressions in place, time and the normal. */
const wall = z.discriminatedUnion("kind", [
  record({ kind: z.literal("fixed"), temperature: z._default(graded(number), 0) }),
  record({ kind: z.literal("flux"), flux: z._default(graded(number), 0) }),
  record({ kind: z.literal("exchange"), transfer: positive, temperature: z._default(graded(number), 0) }),
]);

const heating = z.optional(graded(number));

const triple = z.array(number).check(z.length(3));
/** Its values along x, y and z, or the rows of a symmetric matrix. */
const tensor = z.optional(z.union([triple, z.array(triple).check(z.length(3))]));

const material = record({
  epsilon: z._default(graded(permittivity), 1),
  mu: z._default(graded(positive), 1),
  conductivity: z._default(
    graded(
      number.check(
        z.nonnegative({
          error: "A negative conductivity is gain, which would grow without limit. Give 0 or more.",
        }),
      ),
    ),
    0,
  ),
  /** In 3D, each tensor multiplies the material's own value. */
  anisotropy: z.optional(record({ epsilon: tensor, mu: tensor, conductivity: tensor })),
  poles: z.optional(z.array(pole).check(z.maxLength(200))),
  origin: z.optional(origin),
  wall: z.optional(wall),
  heating,
});

/**
 * A mesh that takes the place of objects. Lists are flat, and an element's nodes are in Gmsh's order.
 * A boundary lists the ends of its `edges` in 2D, and the corners of its `faces` in 3D.
 */
const mesh = record({
  /** In 3D. The default is tetrahedra. */
  element: z.optional(z.enum(["tetrahedron", "hexahedron"])),
  order: z._default(count(3), 1),
  nodes: z.array(number),
  regions: z
    .array(record({ name: z.optional(name), material: name, elements: nodeNumbers }))
    .check(z.minLength(1)),
  boundaries: z._default(
    z.array(
      record({
        name: z.optional(name),
        condition: z.enum(["open", "pec", "pmc"]),
        edges: z._default(nodeNumbers, []),
        faces: z.optional(nodeNumbers),
      }),
    ),
    [],
  ),
});

const waveform = z.discriminatedUnion("kind", [
  record({ kind: z.literal("pulse"), frequency: positive, bandwidth: positive }),
  record({ kind: z.literal("continuous"), frequency: positive, ramp: z._default(nonNegative, 4) }),
]);

const drive = { waveform, amplitude: z._default(number, 1), phase: angle };

const polarization = z.optional(vector);

const source = z.discriminatedUnion("kind", [
  record({ kind: z.literal("point"), at: vector, polarization, magnetic: z.optional(z.boolean()), ...drive }),
  record({
    kind: z.literal("plane"),
    angle,
    direction: z.optional(vector),
    polarization,
    ...drive,
  }),
  record({ kind: z.literal("line"), from: vector, to: vector, polarization, ...drive }),
  record({
    kind: z.literal("array"),
    from: vector,
    to: vector,
    count: z.int().check(z.gte(2), z.lte(1000)),
    steer: z._default(number.check(z.gte(-90), z.lte(90)), 0),
    polarization,
    ...drive,
  }),
  record({
    kind: z.literal("beam"),
    at: vector,
    angle,
    direction: z.optional(vector),
    polarization,
    waist: positive,
    focus: z._default(number, 0),
    ...drive,
  }),
]);

const monitor = z.discriminatedUnion("kind", [
  record({ id: name, kind: z.literal("probe"), at: vector }),
  record({ id: name, kind: z.literal("phasor"), at: vector, field: z.optional(name), frequencies }),
  record({ id: name, kind: z.literal("scattering"), frequencies }),
  record({ id: name, kind: z.literal("transmission"), frequencies }),
  record({
    id: name,
    kind: z.literal("resonances"),
    at: vector,
    band: z.array(nonNegative).check(z.length(2)),
  }),
  record({
    id: name,
    kind: z.literal("farfield"),
    frequencies,
    angles: z.optional(z.array(number).check(z.minLength(1), z.maxLength(3600))),
    elevations: z.optional(
      z.array(number.check(z.gte(-90), z.lte(90))).check(z.minLength(1), z.maxLength(181)),
    ),
  }),
  record({ id: name, kind: z.literal("energy") }),
]);

const solver = record({
  method: z._default(name, "auto"),
  options: z._default(z.record(z.string(), z.union([number, z.string(), z.boolean()])), {}),
  resolution: z.optional(positive),
  until: z.optional(positive),
});

const annotation = z.discriminatedUnion("kind", [
  record({ kind: z.literal("label"), at: vector, text: z.string().check(z.maxLength(500)) }),
  record({ kind: z.literal("ruler"), from: vector, to: vector }),
]);

export const parametersSchema = z.record(
  name,
  record({ label: z.optional(name), value: number, min: number, max: number, step: z.optional(positive) }),
);

export { QUANTITIES, SOLID_QUANTITIES };

const between = (low: number, high: number): z.ZodMiniOptional<typeof number> =>
  z.optional(number.check(z.gte(low), z.lte(high)));

const solidView = record({
  style: z.optional(z.enum(["slices", "volume", "isosurface"])),
  /** Where the slice across each axis lies, as a share of the domain. Without a value there is none. */
  x: between(0, 1),
  y: between(0, 1),
  z: between(0, 1),
  /** Of the isosurfaces, as a share of the colour bar. */
  level: between(0.01, 1),
  arrows: z.optional(z.boolean()),
  /** Where the eye is: its azimuth and elevation in degrees. */
  orbit: z.optional(z.array(number).check(z.length(2))),
  /** What it looks at, from the domain's centre. */
  target: z.optional(z.array(number).check(z.length(3))),
});

const view = record({
  show: z.optional(z.enum([...QUANTITIES, ...SOLID_QUANTITIES])),
  solid: z.optional(solidView),
  scattered: z.optional(z.boolean()),
  brightness: between(1e-3, 1e6),
  surface: z.optional(z.boolean()),
  exact: z.optional(z.boolean()),
  grid: z.optional(z.boolean()),
  zoom: between(0.1, 1000),
  pan: z.optional(z.array(number).check(z.length(2))),
  speed: z.optional(z.union([positive, z.literal("max")])),
  plots: z.optional(z.boolean()),
});

export const scenarioSchema = record({
  /** For editors. It is never fetched. */
  $schema: z.optional(z.string().check(z.maxLength(2000))),
  version: z.literal(FORMAT_VERSION),
  title: z.optional(z.string().check(z.maxLength(500))),
  description: z.optional(z.string().check(z.maxLength(5000))),
  unit: z.optional(z.enum(UNITS)),
  parameters: z.optional(parametersSchema),
  physics: z.enum(PHYSICS),
  heat: z.optional(record({ diffusivity: z._default(positive, 1), heating })),
  domain,
  materials: z._default(z.record(name, material), {}),
  background: z.optional(name),
  objects: z._default(z.array(object).check(z.maxLength(10_000)), []),
  mesh: z.optional(mesh),
  sources: z._default(z.array(source).check(z.maxLength(200)), []),
  initial: z.optional(z.record(z.string(), graded(number))),
  monitors: z._default(z.array(monitor).check(z.maxLength(200)), []),
  annotations: z._default(z.array(annotation).check(z.maxLength(1000)), []),
  solver: z.prefault(solver, {}),
  view: z.optional(view),
});

type WithFormulas<Node> = Node extends number
  ? number | string
  : Node extends object
    ? { [Key in keyof Node]: WithFormulas<Node[Key]> }
    : Node;

/** A scenario as it may be written, with defaults left out and formulas for numbers. */
export type ScenarioInput = WithFormulas<z.input<typeof scenarioSchema>>;
/** A checked scenario, with defaults filled in. */
export type Scenario = z.output<typeof scenarioSchema>;
export type Physics = Scenario["physics"];
export type Unit = (typeof UNITS)[number];
export type Boundary = (typeof BOUNDARIES)[number];
export type Domain = Scenario["domain"];
export type Material = z.output<typeof material>;
export type MaterialPole = z.output<typeof pole>;
export type Wall = z.output<typeof wall>;
export type SceneObject = z.output<typeof object>;
export type EmbeddedMesh = z.output<typeof mesh>;
export type Waveform = z.output<typeof waveform>;
export type Source = z.output<typeof source>;
export type Monitor = z.output<typeof monitor>;
export type SourceOf<Kind extends Source["kind"]> = Extract<Source, { kind: Kind }>;
export type MonitorOf<Kind extends Monitor["kind"]> = Extract<Monitor, { kind: Kind }>;
export type ObjectOf<Shape extends SceneObject["shape"]> = Extract<SceneObject, { shape: Shape }>;
export type SolidObject = ObjectOf<(typeof SOLID_SHAPES)[number]>;
/** A flat shape without a material. */
export type Profile = z.output<typeof profile>;
export type ProfileOf<Shape extends Profile["shape"]> = Extract<Profile, { shape: Shape }>;
export type Annotation = z.output<typeof annotation>;
export type SolidView = z.output<typeof solidView>;
export type SavedView = z.output<typeof view>;
