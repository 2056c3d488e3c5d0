/** The node-grid schemes and the steppers for damped systems, on drawn scenes. */
import { EigenvalueDecomposition } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { CpuBackend } from "../src/engine/cpu-backend";
import { GpuBackend } from "../src/engine/gpu-backend";
import { reportMonitors } from "../src/engine/monitors";
import { prepare } from "../src/engine/plan";
import { advanceTo } from "../src/engine/run";
import { Simulation } from "../src/engine/simulation";
import { cylinderWidths } from "../src/exact/cylinder";
import { lineCurrentField } from "../src/exact/line-current";
import { slabSpectrum } from "../src/exact/slab";
import { methodById } from "../src/methods/registry";
import { fromHalfFloat } from "../src/numerics/half-float";
import { maxAbs } from "../src/numerics/scalar";
import {
  continuous,
  jumble,
  pulse,
  randomNumbers,
  readTexture,
  relativeError,
  rod,
  scene,
  solve,
  square,
  start,
  testGpu,
} from "./support/scenes";

const STEPPERS = ["co2", "rk4", "co4", "gex4", "lex4"];
const line = (boundary = "open") => ({ min: [-1], max: [1], boundary });
const layer = (material, center, size) => ({ shape: "rectangle", center: [center], size: [size], material });

/** Takes a scheme's name or a method's id. */
function solverFor(name, resolution, { until, ...options } = {}) {
  if (STEPPERS.includes(name) || name === "yee") return { method: name, resolution, until, options };
  const method = /^[pc](5|9|13)$/.test(name) ? "poisson" : "upwind";
  return { method, resolution, until, options: { ...options, scheme: name } };
}

function jumbleFor(name, seed) {
  const parts = jumble(seed);
  if (!STEPPERS.includes(name))
    Object.assign(parts.materials, { lossy: { epsilon: 3 }, graded: { epsilon: 12 } });
  return parts;
}

describe("against exact solutions", () => {
  const frequencies = [0.8, 1, 1.2];

  test.each([
    ["p5", "tm"],
    ["p13", "te"],
    ["uw4", "tm"],
    ["uw6", "te"],
    ["co2", "te"],
    ["rk4", "tm"],
    ["co4", "te"],
    ["gex4", "tm"],
    ["lex4", "te"],
  ])("%s gives a slab's spectrum in %s, to second order", async (name, physics) => {
    const slab = { epsilon: 2.25, conductivity: STEPPERS.includes(name) ? 2 : 0 };
    const exact = frequencies
      .map((f) => slabSpectrum(slab, 0.6, f))
      .flatMap(({ reflectance, transmittance }) => [reflectance, transmittance]);
    const errorAt = async (resolution) => {
      const { monitors } = await solve({
        physics,
        domain: line(),
        materials: { slab },
        // Its faces lie midway between the points at which a staircase looks at the material.
        objects: [layer("slab", physics === "te" ? 0.5 / resolution : 0, 0.6)],
        sources: [{ kind: "plane", waveform: pulse(1, 1) }],
        monitors: [{ id: "slab", kind: "transmission", frequencies }],
        // The default sponge's echo would hide the order.
        solver: solverFor(name, resolution, { absorberWavelengths: 5 }),
      });
      const { reflectance, transmittance } = monitors.slab;
      return relativeError(
        frequencies.flatMap((_, i) => [reflectance[i], transmittance[i]]),
        exact,
      );
    };
    const [coarse, fine] = [await errorAt(40), await errorAt(80)];
    expect(fine).toBeLessThan(5e-3);
    expect(coarse / fine).toBeGreaterThan(3.3);
  });

  test.each(["p13", "uw4"])("%s radiates a line current's field into open space", async (name) => {
    const { monitors } = await solve({
      domain: square(0.8),
      sources: [{ kind: "point", at: [-0.2, 0.013], waveform: pulse(1, 1) }],
      monitors: [{ id: "far", kind: "phasor", at: [0.6, 0.613], frequencies: [1] }],
      solver: solverFor(name, 24, { until: 11 }),
    });
    const { re, im } = lineCurrentField(1, 1);
    expect(Math.hypot(monitors.far.re[0] - re, monitors.far.im[0] - im) / Math.hypot(re, im)).toBeLessThan(
      0.01,
    );
  });

  test.each(["p9", "uw4", "lex4"])(
    "%s scatters an oblique plane wave off a rod, and not off nothing",
    async (name) => {
      const widthOf = async (objects, resolution) => {
        const { monitors } = await solve({
          domain: square(0.6),
          objects,
          sources: [{ kind: "plane", angle: 27, waveform: pulse(1, 1.2) }],
          monitors: [{ id: "rod", kind: "scattering", frequencies: [1] }],
          solver: solverFor(name, resolution, { until: 13, absorberWavelengths: 1.25 }),
        });
        return monitors.rod.scattering[0];
      };
      const exact = cylinderWidths(
        { polarization: "tm", shells: [{ radius: 0.4, medium: { epsilon: 2.25 } }] },
        1,
      ).scattering;
      expect(Math.abs((await widthOf([rod("glass", [0.01, 0.02], 0.4)], 25)) / exact - 1)).toBeLessThan(0.02);
      expect(await widthOf([], 15)).toBeLessThan(1e-6);
    },
  );

  test.each(["p5", "uw4", "rk4"])("%s lets a bump leave a 1D scene", async (name) => {
    const { monitors } = await solve({
      physics: "scalar",
      domain: line(),
      initial: { u: "exp(-100 * x^2)" },
      monitors: [{ id: "middle", kind: "probe", at: [0] }],
      solver: solverFor(name, 100, { until: 10 }),
    });
    const { t, u } = monitors.middle;
    expect(maxAbs(u.filter((_, n) => t[n] > 1.5))).toBeLessThan(5e-3);
  });

  test("UW1 at its largest step carries a travelling top hat unchanged", async () => {
    const hat = "step(0.3 - abs(x))";
    const simulation = await start({
      physics: "scalar",
      domain: line("periodic"),
      initial: { u: hat, vx: hat },
      solver: solverFor("uw1", 32, { courant: 1 }),
    });
    const before = (await simulation.backend.readState()).slice(0, 64);
    await advanceTo(simulation, 2);
    expect(relativeError((await simulation.backend.readState()).slice(0, 64), before)).toBeLessThan(1e-12);
  });
});

test.each(["tm", "te"])(
  "five points are Yee's scheme in another form, for every field and source in %s",
  async (physics) => {
    const [ours, yee] = await Promise.all(
      ["c5", "yee"].map(async (name) => {
        const { monitors } = await solve({
          ...jumbleFor("c5", 3),
          physics,
          domain: square(1, { x: "periodic", yMin: "pec", yMax: "pmc" }),
          sources: [
            { kind: "line", from: [-0.9, -0.8], to: [0.9, 0.9], phase: 40, waveform: pulse() },
            { kind: "beam", at: [0, -0.5], angle: 0, waist: 0.2, waveform: pulse() },
          ],
          initial: { [physics === "tm" ? "Ez" : "Hz"]: "exp(-9 * (x^2 + y^2))" },
          monitors: [{ id: "probe", kind: "probe", at: [0.63, 0.8] }],
          solver: solverFor(name, 15, { until: 8 }),
        });
        return Object.values(monitors.probe).flat();
      }),
    );
    expect(relativeError(ours, yee)).toBeLessThan(1e-10);
  },
);

describe("the back ends agree", () => {
  test.each([
    ["p5", "tm", "open"],
    ["p13", "te", { x: "periodic", yMin: "pec" }],
    ["hr2", "tm", { x: "pmc", y: "periodic" }],
    ["uw4", "te", "pec"],
    ["co2", "te", "pmc"],
    ["rk4", "tm", { x: "open", y: "periodic" }],
    ["co4", "tm", "periodic"],
    ["gex4", "te", "pec"],
    ["lex4", "te", { x: "open", y: "pec" }],
  ])("on the state, monitors and picture of %s in %s", async (name, physics, boundary) => {
    const isLit = boundary === "open" || boundary.x === "open";
    const waveform = { ...continuous(), ramp: 1 };
    const parts = {
      ...jumbleFor(name, 3),
      ...(isLit && { objects: [rod("lossy"), rod("pec", [0.4, 0.4], 0.3)] }),
      physics,
      domain: square(1, boundary),
      sources: [
        isLit
          ? { kind: "plane", angle: boundary === "open" ? 25 : 0, waveform }
          : { kind: "beam", at: [0, -0.5], angle: 70, waist: 0.5, waveform },
        { kind: "line", from: [-0.9, -0.8], to: [0.9, 0.9], phase: 40, waveform },
      ],
      initial:
        physics === "tm"
          ? { Ez: "exp(-9 * (x^2 + y^2))", Hx: "exp(-9 * (x^2 + y^2))" }
          : { Hz: "exp(-9 * (x^2 + y^2))" },
      monitors: [
        { id: "probe", kind: "probe", at: [-0.73, 0.8] },
        { id: "energy", kind: "energy" },
      ],
      solver: solverFor(name, 10, { absorberWavelengths: 1 }),
    };
    const [cpu, gpu] = await Promise.all(
      ["cpu", "gpu"].map(async (backend) => {
        const simulation = await start(parts, backend);
        await advanceTo(simulation, 3);
        const { image } = await simulation.advance(2, {
          quantity: "flow",
          scattered: true,
          gain: 0.7,
          frequency: 1,
        });
        const picture = Array.from(
          image ?? (await readTexture(simulation.backend.texture)),
          fromHalfFloat,
        ).filter((_, i) => i % 4 < 3);
        const { probe, energy } = await reportMonitors(await simulation.record());
        return {
          picture,
          values: [await simulation.backend.readState(), Object.values(probe).slice(1).flat(), energy.energy],
        };
      }),
    );
    cpu.values.forEach((values, i) =>
      expect(relativeError(gpu.values[i].slice(0, values.length), values)).toBeLessThan(1e-4),
    );
    expect(relativeError(gpu.picture, cpu.picture)).toBeLessThan(2e-3);
  });

  test.each([
    ["uw2", { sources: [{ kind: "point", at: [0.3, 0], waveform: continuous() }] }],
    ["gex4", { objects: [rod("pec", [0.5, 0.4], 0.3)] }],
  ])("when %s carries on after an edit", async (name, edit) => {
    const { device } = await testGpu();
    const parts = {
      domain: square(1, "pec"),
      sources: [{ kind: "point", at: [0, 0], waveform: continuous() }],
      solver: solverFor(name, 10),
    };
    const plan = await prepare(scene({ ...parts, ...edit }));
    const [cpu, gpu] = await Promise.all(
      ["cpu", "gpu"].map(async (kind) => {
        const before = await start(parts, kind);
        expect(before.plan.program.layoutKey).toBe(plan.program.layoutKey);
        await advanceTo(before, 2);
        const backend = await (kind === "gpu"
          ? GpuBackend.create(plan, device, before.backend)
          : CpuBackend.create(plan, before.backend));
        await new Simulation(plan, backend, { continues: before }).advance(10);
        return backend.readState();
      }),
    );
    expect(relativeError(gpu.slice(0, cpu.length), cpu)).toBeLessThan(1e-4);
  });
});

describe("stability", () => {
  test.each(["uw2", "uw4", "uw6"])(
    "no mode of %s grows among random layers, at the full step",
    async (name) => {
      for (let seed = 1; seed <= 24; seed++) {
        const random = randomNumbers(seed + 50);
        const plan = await prepare(
          scene({
            physics: seed % 2 ? "tm" : "te",
            domain: line(["pec", "pmc", "periodic"][seed % 3]),
            materials: {
              a: { epsilon: [1.5, 2.25, 4, 12, 40][seed % 5] },
              b: { epsilon: random(1, 6), mu: random(1, 3) },
            },
            objects: ["a", "b", "a"].map((material) => layer(material, random(-1, 1), random(0.04, 0.7))),
            solver: solverFor(name, 13, { courant: 1 }),
          }),
        );
        const stepper = (await methodById(plan.method).load()).createCpu(plan.program);
        const { cells, data } = plan.program;
        const live = [...Array(2 * cells).keys()].filter((i) => data.palette[data.kinds[i % cells]].gain > 0);
        const matrix = live.map((index) => {
          stepper.state.fill(0)[index] = 1;
          stepper.step(new Float64Array(0), 0);
          return live.map((other) => stepper.state[other]);
        });
        const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
        expect(maxAbs(realEigenvalues.map((re, i) => Math.hypot(re, imaginaryEigenvalues[i])))).toBeLessThan(
          1 + 1e-7,
        );
      }
    },
  );

  /** Without growth, the energy late in a run is no more than it was early, when the pulse had just ended. */
  async function expectBounded(name, parts, options) {
    const sources = [{ kind: "line", from: [-1, -0.9], to: [1, 0.8], waveform: pulse(1, 2) }];
    const simulation = await start({
      ...jumbleFor(name, 2),
      sources,
      ...parts,
      solver: solverFor(name, 7, options),
    });
    await advanceTo(simulation, 2000 * simulation.plan.program.dt);
    const early = { ...simulation.highest };
    await advanceTo(simulation, 50_000 * simulation.plan.program.dt);
    expect(simulation.latest.energy).toBeLessThan(1.1 * early.energy);
    expect(simulation.highest.peak).toBeLessThan(3 * early.peak);
    simulation.backend.dispose();
  }

  test.each(["p9", "p13", "hr2", "uw4", "co2", "lex4"])(
    "%s stays bounded on a jumble for 50,000 steps",
    (name) => expectBounded(name, { physics: "te", domain: square(1, "pec") }),
  );

  test("so does P13 with layers that run into the absorber", () =>
    expectBounded(
      "p13",
      { physics: "tm", domain: square(1, { x: "open", y: "periodic" }) },
      { absorberWavelengths: 0.5 },
    ));

  // Weights whose sum float32 had rounded would move it by about 1e-7 n² / 2 in n steps.
  test("in float32, a constant stays so where nothing holds the mean of u", async () => {
    const parts = { ...jumbleFor("p13", 2), physics: "te", domain: square(1, "pec"), initial: { Hz: 1 } };
    const simulation = await start({ ...parts, solver: solverFor("p13", 7) }, "gpu");
    await advanceTo(simulation, 1000 * simulation.plan.program.dt);
    expect(simulation.latest.peak).toBeCloseTo(1, 3);
    expect(simulation.latest.energy / simulation.highest.energy).toBeCloseTo(1, 3);
  });

  test("a good conductor shortens the step of RK4 and CO4 alone, with a warning", async () => {
    const parts = {
      domain: line("pec"),
      materials: { copper: { conductivity: 1e4 } },
      objects: [layer("copper", 0, 0.5)],
      initial: { Ez: 1 },
    };
    for (const [name, limit] of Object.entries({
      co2: 0.02,
      gex4: 0.02,
      lex4: 0.0285,
      rk4: 2.78e-4,
      co4: 2.4e-4,
    })) {
      const { dt, warnings } = await solve({
        ...parts,
        solver: solverFor(name, 50, { courant: 1, until: 0.5 }),
      });
      expect(dt / limit).toBeCloseTo(1, 6);
      expect(warnings.some((warning) => warning.includes("Conduction"))).toBe(limit < 0.01);
    }
  });
});

test.each([
  [
    { materials: { glass: { conductivity: 1 } }, solver: { method: "poisson" } },
    /"glass" conducts\. Use "conformal"/,
  ],
  [{ materials: { glass: { epsilon: "2 + x" } }, solver: { method: "upwind" } }, /"glass" is graded/],
  [
    {
      materials: { glass: { poles: [{ kind: "drude", plasma: 1, damping: 0 }] } },
      solver: { method: "rk4" },
    },
    /"glass" has poles/,
  ],
  [{ solver: solverFor("uw6", 10) }, /1D only/],
  [{ solver: solverFor("uw3", 10) }, /solver.options.scheme: "uw3" is not valid/],
  [{ solver: { method: "poisson", options: { scheme: 5 } } }, /Use one of: p5, c5/],
])("what is out of reach is refused with the reason: %j", async (parts, message) => {
  await expect(start({ objects: [rod("glass")], ...parts })).rejects.toThrow(message);
});

test("a plane wave that runs along a sponge is not silently wrong", async () => {
  const { plan } = await start({
    objects: [{ shape: "rectangle", center: [0, 0], size: [0.5, 9], material: "glass" }],
    sources: [{ kind: "plane", waveform: continuous() }],
    solver: solverFor("p5", 20),
  });
  expect(plan.warnings.map(({ message }) => message).join()).toContain("Make those sides periodic");
});
