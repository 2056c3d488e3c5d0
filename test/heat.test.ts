/** Heat flow on drawn shapes, against exact solutions. */
import { describe, expect, test } from "vitest";
import { CpuBackend } from "../src/engine/cpu-backend";
import { GpuBackend } from "../src/engine/gpu-backend";
import { prepare } from "../src/engine/plan";
import { advanceTo, runScenario } from "../src/engine/run";
import { Simulation } from "../src/engine/simulation";
import { Body } from "../src/methods/heat/body";
import { closeWalls } from "../src/methods/heat/closure";
import { DirectLaplacian } from "../src/methods/heat/direct";
import { separate } from "../src/methods/heat/separate";
import { fromHalfFloat } from "../src/numerics/half-float";
import { sum, TAU } from "../src/numerics/scalar";
import { parseScenario } from "../src/scenario/parse";
import { presetById } from "../src/scenario/presets";
import { compileExpression } from "../src/scenario/expression";
import { expectCasesToHold } from "./support/papers";
import {
  continuous,
  jumble,
  readTexture,
  relativeError,
  rod,
  scene,
  solve,
  square,
  start,
  testGpu,
} from "./support/scenes";

const WALLS = {
  hot: { wall: { kind: "fixed", temperature: 1 } },
  insulator: { wall: { kind: "flux" } },
  air: { wall: { kind: "exchange", transfer: 3, temperature: 0.5 } },
};
const heat = (parts) => ({ physics: "heat", domain: square(1, "pmc"), materials: WALLS, ...parts });
const probe = (at, id = "probe") => ({ id, kind: "probe", at });
const slab = (material, x, width) => ({ shape: "rectangle", center: [x, 0], size: [width, 9], material });

/** Every shape and kind of wall, overlapping, with slivers and parts off the domain. */
const tangle = (seed, names = ["pec", "insulator", "air", "vacuum"]) =>
  jumble(seed)
    .objects.slice(0, 5)
    .map((object, i) => ({ ...object, material: names[(i + seed) % names.length] }));

test("the paper's cases hold", () => expectCasesToHold("11", /65 nodes|Table 2|BiCG/));

test("a step solves the plain differences with the fictitious values put in, even round slivers", async () => {
  const materials = { ...WALLS, air: { wall: { kind: "exchange", transfer: 3 } } };
  const options = { smoothStart: false, digits: 13 };
  const parts = heat({
    materials,
    objects: tangle(2),
    initial: { u: "sin(3*x + y)" },
    solver: { resolution: 12, options },
  });
  const simulation = await start(parts);
  const { data, dt } = simulation.plan.program;
  await simulation.advance(1);
  const [before, after] = [data.initialState, await simulation.backend.readState()];
  const body = new Body(scene(parts), data.box);
  const laplacian = new DirectLaplacian(body, closeWalls(body, data.conductance));
  const nodes = [...body.isInside.keys()].filter((node) => body.isInside[node]);
  const mean = (node) => sum(laplacian.row(node).map(([k, weight]) => (weight * (before[k] + after[k])) / 2));
  const changes = nodes.map((node) => (dt * mean(node)) / data.box.spacing ** 2);
  expect(
    relativeError(
      nodes.map((node) => after[node] - before[node]),
      changes,
    ),
  ).toBeLessThan(1e-9);
});

describe("exact solutions", () => {
  test("a mode of a box with cold and insulated sides decays at fourth order", async () => {
    const errorAt = async (resolution) => {
      const { monitors } = await solve(
        heat({
          domain: square(1, { x: "pec", y: "pmc" }),
          heat: { diffusivity: 0.5 },
          initial: { u: "sin(pi * x) * cos(pi * y)" },
          monitors: [probe([0.47, 0.98])],
          solver: { resolution, until: 0.02, options: { spread: 0.5 } },
        }),
      );
      const [sin, cos] = [Math.sin, Math.cos].map((f) => [0.47, 0.98].map((place) => f(Math.PI * place)));
      const exact = [sin[0] * cos[1], -0.5 * Math.PI * cos[0] * cos[1], 0.5 * Math.PI * sin[0] * sin[1]];
      const got = ["u", "qx", "qy"].map(
        (name) => monitors.probe[name].at(-1) * Math.exp(Math.PI ** 2 * 0.02),
      );
      expect(relativeError(got, exact)).toBeLessThan(0.03);
      return Math.abs(got[0] - exact[0]);
    };
    expect(Math.log2((await errorAt(12)) / (await errorAt(24)))).toBeGreaterThan(3.5);
  });

  test("a heated disc settles to a parabola over its surroundings, and the run ends by itself", async () => {
    const { monitors, warnings } = await solve(
      heat({
        materials: { ...WALLS, heater: { heating: 8 } },
        heat: { diffusivity: 2 },
        background: "air",
        objects: [rod("heater", [0.03, 0.01], 0.7)],
        monitors: [probe([0.03, 0.01]), probe([0.73, 0.01], "rim"), { id: "held", kind: "energy" }],
        solver: { resolution: 12, options: { spread: 3 } },
      }),
    );
    const rim = 0.5 + (8 * 0.7) / (2 * 3);
    expect(warnings).toEqual([]);
    expect(monitors.rim.u.at(-1)).toBeCloseTo(rim, 3);
    expect(monitors.probe.u.at(-1)).toBeCloseTo(rim + 0.49, 3);
    expect(monitors.held.energy.at(-1) / (Math.PI * 0.49 * (rim + 0.245))).toBeCloseTo(1, 2);
  });

  test("a wall that is suddenly hot gives the error function, with no flicker at a long step", async () => {
    const { u } = (
      await solve(
        heat({
          domain: { min: [0, 0], max: [2, 0.25], boundary: "pmc" },
          objects: [slab("hot", 0, 0.2)],
          monitors: [probe([0.12, 0.1])],
          solver: { resolution: 50, until: 0.1, options: { spread: 5 } },
        }),
      )
    ).monitors.probe;
    const z = 0.02 / (2 * Math.sqrt(0.1));
    expect(u.at(-1)).toBeCloseTo(1 - (2 / Math.sqrt(Math.PI)) * (z - z ** 3 / 3), 3);
    expect(u.slice(1).every((value, n) => value > u[n])).toBe(true);
  });

  test("a line that heats and cools sends out a damped wave", async () => {
    const { phasor } = (
      await solve(
        heat({
          domain: { min: [-1.45, 0], max: [1.45, 0.25], boundary: { x: "pec", y: "pmc" } },
          sources: [{ kind: "line", from: [0, -1], to: [0, 1], waveform: continuous(5) }],
          monitors: [{ id: "phasor", kind: "phasor", at: [0.4, 0.2], frequencies: [5] }],
          solver: { resolution: 24, until: 3.2, options: { digits: 4 } },
        }),
      )
    ).monitors;
    // exp(−γx)/2γ, with γ² = −iω.
    const k = Math.sqrt((TAU * 5) / 2);
    const [size, phase] = [Math.exp(-0.4 * k) / (2 * Math.SQRT2 * k), 0.4 * k + Math.PI / 4];
    const exact = [size * Math.cos(phase), size * Math.sin(phase)];
    expect(relativeError([phasor.re[0], phasor.im[0]], exact)).toBeLessThan(0.01);
  });

  test("an insulator thinner than a cell keeps its two sides apart", async () => {
    const { monitors } = await solve(
      heat({
        objects: [{ ...slab("insulator", 0, 0.01), angle: 20 }],
        initial: { u: "step(x * cos(pi/9) + y * sin(pi/9))" },
        monitors: [probe([-0.02, 0], "left"), probe([0.02, 0], "right")],
        solver: { resolution: 12, until: 0.5 },
      }),
    );
    expect(monitors.left.u.at(-1)).toBeCloseTo(0, 5);
    expect(monitors.right.u.at(-1)).toBeCloseTo(1, 5);
  });
});

describe("presets", () => {
  const run = async (id, until, steps, values = {}) => {
    const scenario = structuredClone(presetById(id).scenario);
    for (const [name, value] of Object.entries(values)) scenario.parameters[name].value = value;
    scenario.solver = { ...scenario.solver, until, options: { steps, digits: 5 } };
    return (await runScenario(parseScenario(scenario))).monitors;
  };

  test("the hot pipe is at 0.5 midway", async () => {
    expect((await run("hot-pipe", 1, 8)).midway.u.at(-1)).toBeCloseTo(0.5, 3);
  });

  test("the far probe of the thermal waves is weaker and later", async () => {
    const { near, far } = await run("thermal-waves", 4.9, 35);
    const crest = ({ t, u }) => [Math.max(...u.slice(-10)), t[u.indexOf(Math.max(...u.slice(-10)))]];
    expect(crest(far)[0]).toBeLessThan(crest(near)[0] / 5);
    expect(crest(far)[1]).toBeGreaterThan(crest(near)[1] + 0.3);
  });

  test("harder cooling leaves the heat sink's tips cold", async () => {
    const [gentle, hard] = [await run("heat-sink", 12, 5), await run("heat-sink", 12, 5, { cooling: 1 })];
    expect(gentle.tip.u.at(-1)).toBeGreaterThan(0.4);
    expect(hard.tip.u.at(-1)).toBeLessThan(0.05);
  });
});

test.each([1, 2, 3, 4])("rough temperatures among tangled walls only ever fade (%i)", async (seed) => {
  const objects = tangle(seed, seed % 2 ? ["insulator"] : undefined);
  const initial = { u: "sin(1e4 * x * y + 1e3 * x)" };
  const simulation = await start(
    heat({ objects, initial, solver: { resolution: 11, options: { digits: 5 } } }),
  );
  await simulation.advance(150);
  expect(simulation.highest.peak).toBeLessThanOrEqual(1);
  expect(simulation.plan.warnings.some(({ at }) => at?.length > 0)).toBe(true);
});

test.each(["lu", "bicg"])(
  "the back ends agree with %s, through an edit and in the picture",
  async (schur) => {
    const { device } = await testGpu();
    const planAt = (x) =>
      prepare(
        scene(
          heat({
            domain: { min: [-1, -0.6], max: [1, 0.6], boundary: { x: "pmc", y: "pec" } },
            heat: { heating: "3 * y * cos(20 * t)" },
            objects: [rod("air", [x, 0], 0.25), rod("hot", [-0.7, 0.3], 0.2)],
            sources: [{ kind: "point", at: [0.7, 0], phase: 30, waveform: continuous(1) }],
            initial: { u: "x" },
            solver: { resolution: 7.5, options: { schur } },
          }),
        ),
      );
    const plans = [await planAt(0), await planAt(0.2)];
    const view = { quantity: "fluxX", scattered: false, gain: 1, frequency: 1 };
    const run = async (create) => {
      const first = new Simulation(plans[0], await create(plans[0]));
      await first.advance(3);
      const second = new Simulation(plans[1], await create(plans[1], first.backend), { continues: first });
      const { image } = await second.advance(1, view);
      const pixels = Array.from(image ?? (await readTexture(second.backend.texture)), fromHalfFloat);
      const state = (await second.backend.readState()).subarray(0, plans[1].program.cells);
      return [state, pixels.filter((_, k) => k % 4 === 0), Object.values(second.latest)];
    };
    const cpu = await run((plan, previous) => CpuBackend.create(plan, previous));
    const gpu = await run((plan, previous) => GpuBackend.create(plan, device, previous));
    [1e-4, 2e-3, 1e-4].forEach((most, k) => expect(relativeError(gpu[k], cpu[k])).toBeLessThan(most));
  },
);

test("what a moved insulator uncovers is as warm as its surroundings", async () => {
  const parts = (x) =>
    heat({ objects: [rod("insulator", [x, 0], 0.3)], initial: { u: 2 }, solver: { resolution: 10 } });
  const first = await start(parts(-0.2));
  await first.advance(1);
  const plan = await prepare(scene(parts(0.3)));
  const second = new Simulation(plan, await CpuBackend.create(plan, first.backend), { continues: first });
  await advanceTo(second, 0.2);
  expect(second.latest.energy / (4 - Math.PI * 0.09)).toBeCloseTo(2, 3);
});

test.each([
  "-x * -t + 2^-t",
  "(x + t) * (y - 2 * t) / (1 + t) / 4",
  "-(nx * cos(t) - 1e-1 * t) - x^2",
  "3",
  "t",
])("%s separates into products", (text) => {
  const at = [0.3, 0.7, 1.1, 0.6];
  const valueOf = (part, names) => compileExpression(part, names)(at);
  const products = separate(text, []).map(
    ({ space, time }) => valueOf(space, ["x", "y", "", "nx"]) * valueOf(time, ["", "", "t"]),
  );
  expect(sum(products)).toBeCloseTo(valueOf(text, ["x", "y", "t", "nx"]), 13);
});

test.each([
  [{ heat: { heating: "sin(x - t)" } }, /^heat.heating: Time must enter as a factor/],
  [{ heat: { heating: "(x + t) / (y + t)" } }, /^heat.heating: Time must enter as a factor/],
  [{ heat: { heating: "nx" } }, /^heat.heating: "nx" is not a known name/],
  [{ heat: { heating: "log(x)" } }, /^heat.heating: Is NaN at/],
  [{ heat: { heating: "1 / t" } }, /is Infinity at t = 0/],
  [{ heat: { diffusivity: -1 } }, /^heat.diffusivity: Must be greater than 0/],
  [{ background: "air" }, /nothing conducts/],
  [{ domain: square(1, "periodic") }, /none can be periodic/],
  [{ materials: { both: { ...WALLS.hot, heating: 1 } } }, /A wall holds no heat/],
  [{ monitors: [{ id: "modes", kind: "resonances", at: [0, 0], band: [1, 2] }] }, /no resonances monitor/],
  [{ solver: { resolution: 600 } }, /takes 1014 a side. Use 504 or less/],
  [{ solver: { options: { steps: 5 } } }, /Needs an end time/],
  [{ solver: { method: "yee" } }, /not heat flow. Use "heat"/],
])("%j is refused with its cause", async (parts, message) => {
  await expect(solve(heat({ solver: { resolution: 8, until: 0.1 }, ...parts }))).rejects.toThrow(message);
});

test("an open side, and a probe or a source in a wall, are warned of", async () => {
  const { warnings } = await solve(
    heat({
      domain: square(1),
      objects: [rod("hot")],
      sources: [{ kind: "point", at: [0, 0], waveform: continuous(1) }],
      monitors: [probe([0.1, 0])],
      solver: { resolution: 16, until: 0.02 },
    }),
  );
  expect(warnings.join()).toMatch(/open side is held at 0.*heats nothing.*inside a wall/);
});
