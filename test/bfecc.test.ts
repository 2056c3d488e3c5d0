/** Ghost points with BFECC, on drawn metal. */
import { describe, expect, test } from "vitest";
import { amplificationFactors, analyse } from "../src/analysis/dispersion/model";
import { schemesIn } from "../src/analysis/dispersion/schemes";
import { CpuBackend } from "../src/engine/cpu-backend";
import { GpuBackend } from "../src/engine/gpu-backend";
import { prepare } from "../src/engine/plan";
import { advanceTo } from "../src/engine/run";
import { Simulation } from "../src/engine/simulation";
import { cylinderWidths } from "../src/exact/cylinder";
import { lineCurrentField } from "../src/exact/line-current";
import { abs } from "../src/numerics/complex";
import { maxAbs, TAU } from "../src/numerics/scalar";
import {
  continuous,
  pulse,
  randomNumbers,
  relativeError,
  rod,
  scene,
  solve,
  square,
  start,
  testGpu,
} from "./support/scenes";

const bfecc = (resolution, options = {}, until = undefined) => ({
  method: "bfecc",
  resolution,
  until,
  options: { absorberCells: 13, ...options },
});
const block = (center, size, angle = 0) => ({ shape: "rectangle", center, size, angle, material: "pec" });
const FREQUENCIES = [0.5, 0.8];
const lit = (objects, solver, half = 0.7) => ({
  domain: square(half),
  objects,
  sources: [{ kind: "plane", angle: 25, waveform: pulse() }],
  monitors: [{ id: "widths", kind: "scattering", frequencies: FREQUENCIES }],
  solver,
});
const widthsOf = async (objects, solver) =>
  (await solve(lit(objects, { ...solver, until: 9 }))).monitors.widths.scattering;

test("a step multiplies a mode by g(3 − |g|²)/2", async () => {
  const model = await analyse(
    schemesIn(2).find(({ id }) => id === "bfecc"),
    2,
    1,
  );
  const [a, b] = [0.9, 0.4];
  const size = Math.hypot((1 + 2 * Math.cos(a) + 2 * Math.cos(b)) / 5, Math.sin(a), Math.sin(b));
  const wave = amplificationFactors(model, a, b).find(({ im }) => im > 0.1);
  expect(abs(wave)).toBeCloseTo((size * (3 - size ** 2)) / 2, 12);
});

test("a rod scatters as its series says, at second order", async () => {
  const cylinder = { polarization: "tm", shells: [{ radius: 0.45, medium: "pec" }] };
  const exact = FREQUENCIES.map((frequency) => cylinderWidths(cylinder, frequency).scattering);
  const errorAt = async (resolution) =>
    relativeError(await widthsOf([rod("pec", [0.013, -0.02], 0.45)], bfecc(resolution)), exact);
  const [coarse, fine] = [await errorAt(15), await errorAt(30)];
  expect(fine).toBeLessThan(3e-3);
  expect(coarse / fine).toBeGreaterThan(3);
});

test("a point source radiates a Hankel function into a medium", async () => {
  const { at } = (
    await solve({
      domain: square(0.6),
      background: "glass",
      sources: [{ kind: "point", at: [-0.31, 0.02], waveform: pulse() }],
      monitors: [{ id: "at", kind: "phasor", at: [0.4, 0.3], frequencies: [0.6] }],
      solver: bfecc(30, {}, 9),
    })
  ).monitors;
  const { re, im } = lineCurrentField(0.6, 1.5 * Math.hypot(0.71, 0.28));
  expect(relativeError([at.re[0], at.im[0]], [re, im])).toBeLessThan(0.02);
});

test("a plane wave at any angle leaves under −60 dB of scattered field in empty space", async () => {
  const simulation = await start({
    sources: [{ kind: "plane", angle: 200, waveform: continuous() }],
    solver: bfecc(20),
  });
  await advanceTo(simulation, 8);
  const [scattered, total] = [true, false].map((isScattered) => {
    const fields = new Float64Array(3 * 40 * 40);
    simulation.backend.stepper.readFields(isScattered, fields);
    return maxAbs(fields.filter((_, k) => k % 3 === 0));
  });
  expect(scattered).toBeLessThan(1e-3);
  expect(total).toBeCloseTo(1, 1);
});

test.each([1, 3])("a random smooth shape converges to the answer of conformal (%i)", async (seed) => {
  const random = randomNumbers(seed + 40);
  const [x, y, turn] = [random(-0.1, 0.1), random(-0.1, 0.1), random(0, TAU)];
  const points = [0, 1, 2, 3, 4, 5].map((k) => {
    const [radius, angle] = [random(0.27, 0.45), turn + (TAU * k) / 6];
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
  const objects = [{ shape: "curve", points, material: "pec" }];
  const reference = await widthsOf(objects, { method: "conformal", resolution: 60 });
  const coarse = relativeError(await widthsOf(objects, bfecc(15)), reference);
  const fine = relativeError(await widthsOf(objects, bfecc(30)), reference);
  expect(fine).toBeLessThan(Math.min(6e-3, coarse / 2.5));
});

describe("awkward drawings", () => {
  // At a resolution of 20 the nodes lie at odd multiples of 0.025.
  const CASES = {
    "a surface through nodes": [[rod("pec", [0.025, 0.025], 0.25)], undefined],
    "a surface that grazes a row of nodes": [[rod("pec", [0, 0], 0.3251)], undefined],
    "two rods a cell apart": [
      [rod("pec", [-0.28, 0], 0.25), rod("pec", [0.27, 0], 0.25)],
      /under 2 cells thick/,
    ],
    "two rods that overlap": [[rod("pec", [-0.2, 0], 0.25), rod("pec", [0.2, 0.05], 0.3)], /sharp corner/],
    "a sharp tip": [
      [
        {
          shape: "polygon",
          points: [
            [0.5, 0.03],
            [-0.35, 0.3],
            [-0.3, -0.3],
          ],
          material: "pec",
        },
      ],
      /sharp corner/,
    ],
  };
  test.each(Object.entries(CASES))("%s agrees with conformal", async (_, [objects, mark]) => {
    const marks = (await prepare(scene(lit(objects, bfecc(20))))).warnings.filter(({ at }) => at?.length > 0);
    if (mark) expect(marks.map(({ message }) => message).join()).toMatch(mark);
    else expect(marks).toEqual([]);
    const reference = await widthsOf(objects, { method: "conformal", resolution: 50 });
    expect(relativeError(await widthsOf(objects, bfecc(20)), reference)).toBeLessThan(mark ? 0.03 : 0.012);
  });

  test("a screen of a cell and a half, running into the absorbers, lets nothing through", async () => {
    const { monitors } = await solve({
      objects: [block([0, 0], [0.075, 9], 17)],
      sources: [{ kind: "point", at: [-0.4, 0], waveform: pulse() }],
      monitors: [-0.2, 0.2].map((x, k) => ({ id: `side${k}`, kind: "probe", at: [x, 0] })),
      solver: bfecc(20, {}, 8),
    });
    expect(maxAbs(monitors.side1.Ez)).toBeLessThan(1e-3 * maxAbs(monitors.side0.Ez));
  });

  test.each([
    [{ objects: [block([0, 0], [0.02, 1], 30)] }, /only 0.4 cells thick.*Use "conformal"/],
    [{ objects: [rod("glass")] }, /no interface between "vacuum" and "glass". Use "conformal"/],
    [{ physics: "te", objects: [rod("pec")] }, /not TE. Use "conformal"/],
    [{ background: "pec" }, /Metal fills the whole domain/],
  ])("%j is refused", async (parts, message) => {
    await expect(prepare(scene({ ...parts, solver: bfecc(20) }))).rejects.toThrow(message);
  });

  test.each([
    ["pec", 0.45],
    ["open", 0.8],
    ["periodic", 0.999],
  ])("noise among corners and gaps dies down, with %s sides and a step of %d", async (boundary, courant) => {
    const simulation = await start({
      domain: square(1, boundary),
      objects: [
        block([0.2, 0.1], [1.1, 0.13], 33),
        block([-0.5, 0.8], [0.5, 0.7], 10),
        rod("pec", [0.5, -0.3], 0.33),
      ],
      initial: { Ez: "sin(1e4 * x * y)", Hx: "cos(3 * x * y)" },
      solver: bfecc(12, { courant, absorberCells: 8 }),
    });
    const { dt } = simulation.plan.program;
    await advanceTo(simulation, 500 * dt);
    const early = simulation.latest.energy;
    await advanceTo(simulation, 2500 * dt);
    expect(simulation.latest.energy).toBeLessThan(early);
  });

  test("a grid that would damp the wave is warned of", async () => {
    const parts = { domain: square(4), sources: [{ kind: "plane", waveform: continuous() }] };
    const warningsAt = async (resolution) =>
      (await prepare(scene({ ...parts, solver: bfecc(resolution, { courant: 0.71 }) }))).warnings;
    expect(await warningsAt(12)).toMatchObject([
      { message: expect.stringMatching(/loses \d+% of its amplitude/) },
    ]);
    expect(await warningsAt(25)).toEqual([]);
  });
});

test("the back ends agree, through an edit", async () => {
  const { device } = await testGpu();
  const planAt = (x) =>
    prepare(
      scene({
        domain: square(1, { x: "open", yMin: "pmc", yMax: "open" }),
        objects: [block([x, 0], [0.5, 0.3], 20), rod("pec", [1, -0.7], 0.4)],
        sources: [
          { kind: "plane", waveform: pulse(2, 8) },
          { kind: "beam", at: [-0.5, 0.5], angle: -30, waist: 0.4, phase: 30, waveform: pulse(2, 8) },
        ],
        initial: { Ez: "exp(-4 * (x^2 + y^2))", Hy: "x" },
        solver: bfecc(10, { absorberCells: 5 }),
      }),
    );
  const plans = [await planAt(0), await planAt(0.13)];
  const run = async (create) => {
    const first = new Simulation(plans[0], await create(plans[0]));
    await first.advance(25);
    const second = new Simulation(plans[1], await create(plans[1], first.backend), { continues: first });
    await second.advance(15);
    return (await second.backend.readState()).subarray(0, plans[1].program.data.size);
  };
  const cpu = await run((plan, previous) => CpuBackend.create(plan, previous));
  expect(
    relativeError(await run((plan, previous) => GpuBackend.create(plan, device, previous)), cpu),
  ).toBeLessThan(1e-5);
});
