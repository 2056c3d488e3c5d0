import { describe, expect, test } from "vitest";
import { prepare } from "../src/engine/plan";
import { advanceTo } from "../src/engine/run";
import { cylinderField, cylinderWidths } from "../src/exact/cylinder";
import { lineCurrentField } from "../src/exact/line-current";
import { referenceTriangle } from "../src/mesh/reference";
import { fromHalfFloat } from "../src/numerics/half-float";
import { maxAbs, sum } from "../src/numerics/scalar";
import { expectCasesToHold } from "./support/papers";
import {
  continuous,
  jumble,
  pulse,
  readTexture,
  relativeError,
  rod,
  scene,
  solve,
  square,
  start,
} from "./support/scenes";

const dg = (resolution, options = {}, until = undefined) => ({
  method: "nodal-dg",
  resolution,
  options,
  until,
});
const FREQUENCIES = [0.5, 0.7, 0.9];

test.each([1, 4, 12])(
  "the reference triangle of degree %i differentiates and integrates its polynomials exactly",
  (degree) => {
    const { nodes, slopes, mass } = referenceTriangle(degree);
    // λ1 = (1 + r) / 2, and ∫ λ1ⁿ over the triangle is 4 / ((n + 1)(n + 2)).
    const values = nodes.map(([, weight]) => weight ** degree);
    const apply = (matrix) => matrix.to2DArray().map((row) => sum(row.map((entry, j) => entry * values[j])));
    expect(
      relativeError(
        apply(slopes.alongR),
        nodes.map(([, weight]) => (degree * weight ** (degree - 1)) / 2),
      ),
    ).toBeLessThan(1e-11);
    expect(maxAbs(apply(slopes.alongS))).toBeLessThan(1e-11);
    expect(sum(apply(mass).map((value, i) => value * values[i]))).toBeCloseTo(
      4 / ((2 * degree + 1) * (2 * degree + 2)),
      12,
    );
  },
);

test("the cases of Hesthaven and Warburton hold", () =>
  expectCasesToHold("13", /^(Energy|Order in the mesh size)/));

describe("against exact solutions", () => {
  const medium = {
    epsilon: 2,
    mu: 1.3,
    conductivity: 1.5,
    poles: [
      { kind: "drude", plasma: 0.8, damping: 0.4 },
      { kind: "debye", strength: 0.5, time: 0.3 },
    ],
  };
  test.each([
    ["tm", "total"],
    ["te", "scattered"],
  ])("a metal rod in a dispersive, lossy coat, in %s and the %s field", async (physics, form) => {
    const at = [0.3, 0.7];
    const { monitors, warnings } = await solve({
      physics,
      domain: square(0.8),
      materials: { coat: medium },
      objects: [rod("coat"), rod("pec", [0, 0], 0.3)],
      sources: [{ kind: "plane", waveform: pulse(0.7, 1.4) }],
      monitors: [
        { id: "widths", kind: "scattering", frequencies: FREQUENCIES },
        { id: "field", kind: "phasor", at, frequencies: FREQUENCIES },
      ],
      solver: dg(12, { form }),
    });
    const cylinder = {
      polarization: physics,
      shells: [
        { radius: 0.3, medium: "pec" },
        { radius: 0.5, medium },
      ],
    };
    for (const key of ["scattering", "absorption"])
      expect(
        relativeError(
          monitors.widths[key],
          FREQUENCIES.map((f) => cylinderWidths(cylinder, f)[key]),
        ),
      ).toBeLessThan(3e-4);
    const field = FREQUENCIES.map((frequency) => cylinderField(cylinder, frequency, at));
    expect(
      relativeError(
        [...monitors.field.re, ...monitors.field.im],
        [...field.map(({ re }) => re), ...field.map(({ im }) => im)],
      ),
    ).toBeLessThan(2e-3);
    expect(warnings).toEqual([]);
  });

  test("a line current's field shows no echo from the absorbers, to −70 dB", async () => {
    const { monitors } = await solve({
      domain: square(0.8),
      sources: [{ kind: "point", at: [-0.3, -0.2], waveform: pulse(0.7, 1.4) }],
      monitors: [{ id: "field", kind: "phasor", at: [0.7, 0.6], frequencies: FREQUENCIES }],
      solver: dg(15, { degree: 5 }),
    });
    const exact = FREQUENCIES.map((frequency) => lineCurrentField(frequency, Math.hypot(1, 0.8)));
    expect(
      relativeError(
        [...monitors.field.re, ...monitors.field.im],
        [...exact.map(({ re }) => re), ...exact.map(({ im }) => im)],
      ),
    ).toBeLessThan(3e-4);
  });

  test("a slab that runs through the absorbers reflects as an infinite one", async () => {
    const { monitors } = await solve({
      physics: "te",
      domain: { min: [-0.3, -0.6], max: [0.3, 0.6] },
      objects: [{ shape: "rectangle", center: [0, 0], size: [2, 0.4], material: "glass" }],
      sources: [{ kind: "plane", angle: 270, waveform: pulse(0.7, 1.4) }],
      monitors: [{ id: "power", kind: "transmission", frequencies: FREQUENCIES }],
      solver: dg(13),
    });
    // Airy's formula.
    const finesse = (frequency) =>
      ((1.5 - 1 / 1.5) / 2) ** 2 * Math.sin(2 * Math.PI * frequency * 1.5 * 0.4) ** 2;
    const exact = FREQUENCIES.map((frequency) => 1 / (1 + finesse(frequency)));
    expect(relativeError(monitors.power.transmittance, exact)).toBeLessThan(1e-4);
    expect(
      relativeError(
        monitors.power.reflectance.map((share) => 1 - share),
        exact,
      ),
    ).toBeLessThan(1e-4);
  });

  test("the picture holds each element's polynomial, and an oblique wave's phase counts from the origin", async () => {
    const simulation = await start({
      domain: { min: [0.2, 0], max: [1.4, 1] },
      sources: [{ kind: "plane", angle: 35, phase: 40, waveform: { ...continuous(), ramp: 2 } }],
      solver: dg(15, { degree: 6 }),
    });
    await advanceTo(simulation, 4);
    const { width, height } = simulation.plan.program.raster;
    const fields = new Float64Array(3 * width * height);
    simulation.backend.readFields(fields);
    const [angle, phase] = [35, 40].map((degrees) => (degrees * Math.PI) / 180);
    const exact = Array.from({ length: width * height }, (_, pixel) => {
      const [x, y] = [
        0.2 + (1.2 * ((pixel % width) + 0.5)) / width,
        (Math.floor(pixel / width) + 0.5) / height,
      ];
      return Math.cos(2 * Math.PI * (x * Math.cos(angle) + y * Math.sin(angle) - simulation.time) + phase);
    });
    expect(
      relativeError(
        fields.filter((_, i) => i % 3 === 0),
        exact,
      ),
    ).toBeLessThan(1e-3);
  });
});

describe("the WGSL kernels agree with their float64 twins", () => {
  const everything = {
    domain: { min: [-1, -1], max: [1, 1] },
    materials: {
      graded: { epsilon: "2 + x", mu: "1.5 - y", conductivity: "r" },
      metal: {
        conductivity: 0.5,
        poles: [
          { kind: "drude", plasma: 1, damping: 0.1 },
          { kind: "debye", strength: 1, time: 0.3 },
        ],
      },
    },
    objects: [rod("graded", [-0.4, 0], 0.4), rod("metal", [0.5, 0.4], 0.3), rod("pec", [0.45, -0.5], 0.3)],
    sources: [
      { kind: "plane", angle: 20, phase: 30, waveform: { ...continuous(), ramp: 0.2 } },
      { kind: "point", at: [0.1, 0.7], amplitude: 0.1, waveform: { ...continuous(), ramp: 0.2 } },
    ],
  };
  test.each([
    ["te", 3, { upwind: 0.4 }, everything],
    ["tm", 1, { form: "scattered" }, everything],
    ["tm", 12, {}, { domain: square(1, { x: "periodic", y: "pmc" }) }],
  ])("in %s at degree %i", async (physics, degree, options, parts) => {
    const initial = { [physics === "te" ? "Hz" : "Ez"]: "cos(3 * x + y)" };
    const solver = dg(degree === 12 ? 12 : 1.2 * degree, { degree, absorberLayers: 1, ...options });
    const outcomes = [];
    for (const backend of ["cpu", "gpu"]) {
      const simulation = await start({ physics, initial, solver, ...parts }, backend);
      const { image } = await simulation.advance(33, {
        quantity: "fluxY",
        scattered: degree === 3,
        gain: 1,
        frequency: 1,
      });
      const state = await simulation.backend.readState();
      const picture = Array.from(image ?? (await readTexture(simulation.backend.texture))).filter(
        (_, i) => i % 4 === 0,
      );
      const { toResidual } = simulation.plan.program.data.shape;
      outcomes.push({
        state: state.slice(0, toResidual),
        picture: picture.map(fromHalfFloat),
        ...simulation.latest,
      });
      simulation.backend.dispose();
    }
    const [cpu, gpu] = outcomes;
    expect(relativeError(gpu.state, cpu.state)).toBeLessThan(2e-5);
    expect(relativeError(gpu.picture, cpu.picture)).toBeLessThan(3e-3);
    expect(gpu.energy / cpu.energy).toBeCloseTo(1, 4);
    expect(gpu.peak / cpu.peak).toBeCloseTo(1, 4);
  });
});

describe("the time step", () => {
  const box = { domain: square(1, "pec"), objects: [rod("glass")], initial: { Ez: "sin(90 * x * y)" } };

  test.each([1, 2, 3])("at its limit keeps jumble %i bounded", async (seed) => {
    const simulation = await start({
      ...jumble(seed),
      physics: seed % 2 ? "te" : "tm",
      initial: { [seed % 2 ? "Hz" : "Ez"]: "sin(90 * x * y)" },
      solver: dg(2, { degree: 2, courant: 1, cornerGrading: 0, absorberLayers: 1 }),
    });
    await simulation.advance(0);
    const { energy } = simulation.latest;
    await advanceTo(simulation, 200 * simulation.plan.program.dt);
    expect(simulation.latest.energy).toBeLessThan(energy);
  });

  test("10% over its limit is warned of, and then caught", async () => {
    const parts = { ...box, solver: dg(8, { courant: 1.1 }, 20) };
    expect((await prepare(scene(parts))).warnings[0].message).toContain("over the stability limit");
    await expect(solve(parts)).rejects.toThrow("blew up");
  });

  test("suffers at a cusp, which is marked", async () => {
    const objects = [rod("glass", [-0.4, 0], 0.4), rod("pec", [0.4, 0], 0.4)];
    const { warnings } = await prepare(scene({ objects, solver: dg(10) }));
    expect(warnings.length).toBeGreaterThan(0);
    for (const { at } of warnings) expect(Math.hypot(...at[0])).toBeLessThan(0.15);
  });
});
