import { describe, expect, test } from "vitest";
import { prepare } from "../src/engine/plan";
import { runScenario } from "../src/engine/run";
import { cylinderWidths } from "../src/exact/cylinder";
import { loadSolver, methodById } from "../src/methods/registry";
import { schedule } from "../src/solver/bands/schedule";
import { phasefront, saved } from "./support/cli";
import { jumble, pulse, randomNumbers, relativeError, rod, scene, square } from "./support/scenes";

const metal = { poles: [{ kind: "drude", plasma: 1.4, damping: 0.2 }] };
const dye = { poles: [{ kind: "lorentz", strength: 1, frequency: 1, damping: 0.1 }], conductivity: 0.3 };
const materials = { glass: { epsilon: 2.25 }, metal, dye };
const plane = [{ kind: "plane", waveform: pulse() }];
const ball = (material, center, radius) => ({ shape: "sphere", center, radius, material });
const solid = (boundary, resolution) => ({
  physics: "maxwell3d",
  domain: { min: [-1, -1, -1], max: [1, 1, 1], boundary },
  materials,
  objects: [ball("glass", [0, 0, 0], 0.5), ball("dye", [0.4, 0, 0.9], 0.3), ball("pec", [0, 0.5, -0.3], 0.3)],
  sources: plane,
  solver: { resolution },
});
const rods = (physics, boundary) => ({
  physics,
  domain: square(1, boundary),
  materials,
  objects: [
    rod("metal"),
    rod("dye", [0.3, 0.9], 0.3),
    rod("glass", [0.9, 0], 0.3),
    rod("pec", [0, -0.6], 0.2),
  ],
  sources: plane,
  solver: { resolution: 200 },
});

const SCENES = {
  "rods in TM": rods("tm", "open"),
  "rods in TE": rods("te", "open"),
  "rods in a periodic strip": rods("te", { x: "open", y: "periodic" }),
  "a jumble": { ...jumble(3), physics: "te", solver: { resolution: 200 } },
  balls: solid("open", 18),
  "balls in a periodic duct": solid({ x: "open", y: "pmc", z: "periodic" }, 26),
};

describe.each(Object.entries(SCENES))("with %s", (_, parts) => {
  test("blocks and bands, in any order, give the very bits of the passes run in turn", async () => {
    const { program, scenario } = await prepare(scene(parts));
    const solver = await loadSolver(methodById("conformal"), scenario);
    // Helpers that never start leave every band to the calling thread.
    const spawn = () => ({ postMessage() {}, terminate() {} });
    const silence = new Float64Array(program.signals.length);
    const after = (count, step) => {
      const stepper = solver.createTunedCpu(program, { threads: { count, spawn } });
      const random = randomNumbers(1);
      stepper.state.set(stepper.state.map(() => random(-1, 1)));
      const machine = stepper.machine ?? stepper.storage.machine;
      for (let i = 0; i < 3; i++) step(machine);
      return Buffer.from(stepper.state.slice().buffer);
    };

    const inTurn = after(1, (machine) => machine.stepPartly(Infinity));
    expect(after(1, (machine) => machine.step(silence, 0)).equals(inTurn)).toBe(true);
    const backwards = after(3, (machine) => {
      expect(machine.crew.bands.length).toBeGreaterThan(1);
      machine.crew.bands.reverse();
      machine.step(silence, 0);
    });
    expect(backwards.equals(inTurn)).toBe(true);
  });
});

test("only what lies on the seam between two bands waits for both", () => {
  const sweep = (own, other, step) => ({
    count: 4,
    visit(slab, access) {
      for (const neighbour of [slab, slab + step])
        if (neighbour >= 0 && neighbour < 4) access.reads(other + neighbour);
      access.writes(own + slab);
    },
  });
  const tiling = { blocks: 4, bands: 2, places: 8, homes: [0, 1, 2, 3, 0, 1, 2, 3] };
  const slots = schedule([sweep(0, 4, -1), sweep(4, 0, 1)], tiling).map((pass) => [...pass]);
  expect(slots).toEqual([
    [1, 2, 3, 4],
    [2, 5, 4, 4],
  ]);
});

test("two threads print the same monitors as one", () => {
  const monitors = [{ id: "p", kind: "probe", at: [0.7, 0.1] }];
  const parts = { ...rods("te", "open"), monitors, solver: { resolution: 200, until: 6 } };
  const file = saved("threads.json", { version: 1, ...parts });
  const [one, two] = ["1", "2"].map((threads) =>
    JSON.parse(phasefront("run", file, "--backend", "cpu", "--threads", threads).stdout),
  );
  expect(Math.max(...one.monitors.p.Hz)).toBeGreaterThan(0.1);
  expect(two.monitors).toEqual(one.monitors);
});

test.each(["tm", "te"])("float32 keeps five digits of a Drude rod's widths in %s", async (physics) => {
  const frequencies = [0.6, 1.2];
  const scenario = scene({
    physics,
    materials,
    objects: [rod("metal", [0, 0], 0.3)],
    sources: plane,
    monitors: [{ id: "widths", kind: "scattering", frequencies }],
    solver: { resolution: 61, until: 30 },
  });
  const single = await runScenario(scenario, { cpu: { precision: "single" } });
  const double = await runScenario(scenario);
  const shells = [{ radius: 0.3, medium: { epsilon: 1, ...metal } }];
  const exact = frequencies.map((f) => cylinderWidths({ polarization: physics, shells }, f).scattering);
  expect([single.precision, double.precision]).toEqual(["single", "double"]);
  expect(relativeError(single.monitors.widths.scattering, exact)).toBeLessThan(0.02);
  expect(relativeError(single.monitors.widths.scattering, double.monitors.widths.scattering)).toBeLessThan(
    1e-5,
  );
});

test.each(["single", "double"])("a survey in %s precision counts NaN as too large", async (precision) => {
  const { program, scenario } = await prepare(scene({ sources: plane, solver: { resolution: 10 } }));
  const stepper = (await loadSolver(methodById("conformal"), scenario)).createTunedCpu(program, {
    precision,
  });
  stepper.state[3 * program.cells - 1] = -3;
  stepper.state[3 * program.cells] = 7;
  expect(stepper.survey().peak).toBe(3);
  stepper.state[101] = NaN;
  expect(stepper.survey().peak).toBe(Infinity);
});
