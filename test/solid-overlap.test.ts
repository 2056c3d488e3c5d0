/** Overlapping grids in 3D: the generator's refusals, drawn scenes against exact solutions, and the two back ends. */
import { expect, test } from "vitest";
import { prepare } from "../src/engine/plan";
import { dipoleField } from "../src/exact/dipole";
import { sphereScattering } from "../src/exact/sphere";
import { methodById } from "../src/methods/registry";
import { fromHalfFloat } from "../src/numerics/half-float";
import { expectCasesToHold } from "./support/papers";
import { pulse, readTexture, relativeError, scene, solve, start } from "./support/scenes";

const cube = (half, boundary = "open") => ({ min: [-half, -half, -half], max: [half, half, half], boundary });
const ball = (material, radius, center = [0.01, 0.02, -0.01]) => ({
  shape: "sphere",
  center,
  radius,
  material,
});
const solid = (parts) => ({ physics: "maxwell3d", domain: cube(0.6), ...parts });
const overset = (resolution, options) => ({ method: "overset", resolution, options });

const refusalOf = (parts, capacity) =>
  prepare(scene(solid(parts)), capacity).then(
    () => undefined,
    (error) => error,
  );

test.each([
  ["objects[0] is too thin", { objects: [ball("pec", 0.25)] }],
  ["too close to the domain's side", { domain: cube(0.8, "pec"), objects: [ball("pec", 0.4)] }],
  [
    "sources[0] lies too close to a surface",
    {
      background: "pec",
      objects: [ball("vacuum", 0.55)],
      sources: [{ kind: "point", at: [0.1, 0, 0], waveform: pulse() }],
    },
  ],
])("a refusal (%s) names a resolution that does", async (cause, parts) => {
  const { message, remedy } = await refusalOf({ ...parts, solver: overset(11) });
  expect(message).toContain(cause);
  expect(await refusalOf({ ...parts, solver: overset(remedy.resolution) })).toBeUndefined();
});

test("grids that would not fit are refused, with the largest resolution that would", async () => {
  const capacity = 3e6;
  const { message, remedy } = await refusalOf({ solver: overset(1e7) }, capacity);
  expect(message).toContain(`Use ${remedy.resolution} or less`);
  const { program } = await prepare(scene(solid({ solver: overset(remedy.resolution) })), capacity);
  expect(program.data.stateSize / capacity).toBeGreaterThan(0.85);
  expect(program.data.stateSize).toBeLessThanOrEqual(capacity);
});

test.each([
  [
    "none of these",
    { objects: [{ shape: "torus", center: [0, 0, 0], radius: 0.3, tube: 0.1, material: "pec" }] },
  ],
  ["reaches the domain's edge", { objects: [ball("pec", 0.7)] }],
  ["objects[0] meets objects[1]", { objects: [ball("pec", 0.3), ball("glass", 0.2, [0.3, 0, 0])] }],
  ["no initial fields", { initial: { Ez: "x" } }],
])("a scene out of reach says why: %s", (reason, parts) => {
  expect(methodById("overset").obstacle(scene(solid(parts)))).toContain(reason);
});

test("a dipole radiates as the closed form does", async () => {
  const [at, to, polarization] = [
    [0.03, -0.02, 0.05],
    [0.55, 0.3, -0.4],
    [1 / 3, 2 / 3, 2 / 3],
  ];
  const { monitors } = await solve(
    solid({
      domain: { min: [-0.3, -0.3, -0.6], max: [0.7, 0.5, 0.3] },
      sources: [{ kind: "point", at, polarization, waveform: pulse(0.8) }],
      monitors: ["Ex", "Ey", "Ez"].map((field) => ({
        id: field,
        kind: "phasor",
        at: to,
        field,
        frequencies: [0.8],
      })),
      solver: { ...overset(12), until: 7 },
    }),
  );
  const exact = dipoleField(
    polarization,
    to.map((part, axis) => part - at[axis]),
    0.8,
  );
  const got = Object.values(monitors).flatMap(({ re, im }) => [re[0], im[0]]);
  expect(
    relativeError(
      got,
      exact.flatMap(({ re, im }) => [re, im]),
    ),
  ).toBeLessThan(1e-3);
});

test("a metal sphere scatters as Mie's series does", async () => {
  const frequencies = [0.7, 0.85, 1];
  const { monitors } = await solve(
    solid({
      objects: [ball("pec", 0.4)],
      sources: [{ kind: "plane", direction: [2, 1, 1], waveform: pulse(0.9, 2) }],
      monitors: [{ id: "areas", kind: "scattering", frequencies }],
      solver: { method: "gdm", resolution: 10, options: { absorberCells: 6 }, until: 7.5 },
    }),
  );
  const exact = frequencies.map((frequency) => sphereScattering(0.4, frequency).scattering);
  expect(relativeError(monitors.areas.scattering, exact)).toBeLessThan(0.01);
});

test.each([
  ["02", /Dielectric sphere in 3D, order 4/],
  ["03", /plane wave in 3D/],
  ["04", /Manufactured solution in 3D/],
])("the cases of paper %s hold: %s", (id, names) => expectCasesToHold(id, names));

const lit = (material, radius) => ({
  domain: {
    min: [-radius - 0.05, -radius - 0.6, -radius - 0.6],
    max: [radius + 0.05, radius + 0.6, radius + 0.6],
    boundary: { x: "open", y: "periodic", z: "pec" },
  },
  objects: [ball(material, radius)],
  sources: [{ kind: "plane", waveform: { kind: "continuous", frequency: 2, ramp: 0.3 } }],
});

test.each([
  ["overset", "order2", lit("glass", 0.61)],
  ["overset-upwind", "order4", lit("pec", 0.31)],
  [
    "gdm",
    "order4",
    {
      domain: cube(0.3, "pmc"),
      materials: { plasma: { poles: [{ kind: "drude", plasma: 1, damping: 0.2 }] } },
      background: "plasma",
      sources: [
        { kind: "point", at: [0.1, 0, 0.2], waveform: { kind: "continuous", frequency: 2, ramp: 0.3 } },
      ],
    },
  ],
])("the back ends agree on %s", async (method, scheme, parts) => {
  const solver = { method, resolution: 10, options: { scheme, absorberCells: 4 } };
  const [cpu, gpu] = await Promise.all(
    ["cpu", "gpu"].map(async (backend) => {
      const simulation = await start(
        solid({ ...parts, monitors: [{ id: "energy", kind: "energy" }], solver }),
        backend,
      );
      const { image } = await simulation.advance(9, {
        quantity: "Hy",
        scattered: false,
        gain: 1,
        frequency: 2,
      });
      const painted = Array.from(image ?? (await readTexture(simulation.backend.texture)), fromHalfFloat);
      return { state: await simulation.backend.readState(), energy: simulation.highest.energy, painted };
    }),
  );
  expect(cpu.energy).toBeGreaterThan(1e-3);
  expect(relativeError(gpu.state.slice(0, cpu.state.length), cpu.state)).toBeLessThan(1e-4);
  expect(gpu.energy / cpu.energy).toBeCloseTo(1, 3);
  expect(relativeError(gpu.painted, cpu.painted)).toBeLessThan(2e-3);
});
