import { expect, test } from "vitest";
import { measureThroughput } from "../src/analysis/throughput";
import { openNodeGpu } from "../src/cli/node-gpu";
import { GpuBackend, gpuCapacity } from "../src/engine/gpu-backend";
import { prepare } from "../src/engine/plan";
import { advanceTo, startSimulation } from "../src/engine/run";
import { Simulation } from "../src/engine/simulation";
import { QUAD_SHAPES } from "../src/gpu/quads";
import { allowTuning, chooseVariant } from "../src/gpu/tuning";
import { loadSolver, methodById } from "../src/methods/registry";
import { continuous, relativeError, rod, scene, testGpu } from "./support/scenes";

const materials = { glass: { epsilon: 2.25 }, ink: { epsilon: 2, conductivity: 1 } };
const waveform = { ...continuous(2), ramp: 0.5 };
const [SHAPE] = Object.keys(QUAD_SHAPES);

/** At resolution 10, with 4 absorbing cells. Its sides set how rows lie across vectors. */
const planar = (physics, max, boundary, material = "ink") => ({
  physics,
  domain: { min: [-0.6, -0.6], max, boundary },
  materials,
  objects: [rod(material, [0.2, 0.5], 0.3), rod("pec", [-0.3, -0.2], 0.2)],
  sources: [{ kind: "point", at: [0.2, -0.1], waveform }],
  solver: { resolution: 10, options: { absorberCells: 4 } },
});
const solid = (max, boundary, material) => ({
  ...planar("maxwell3d"),
  domain: { min: [-0.4, -0.4, -0.4], max, boundary },
  objects: [{ shape: "sphere", center: [0.1, 0.2, 0], radius: 0.3, material }],
  sources: [{ kind: "point", at: [-0.2, -0.1, 0.1], polarization: [1, 1, 1], waveform }],
});

async function expectAgreement(parts, names) {
  const scenario = scene(parts);
  const { device } = await testGpu();
  const reference = await startSimulation(scenario);
  await advanceTo(reference, 2.5);
  const expected = await reference.backend.readState();
  const method = methodById("conformal");
  const solver = await (parts.physics === "maxwell3d" ? method.loadSolid() : method.loadGpu());
  const { variants } = solver;
  const plan = await prepare(scenario, gpuCapacity(device), true);
  for (const name of names ?? variants({ ...plan.program, cells: 2 ** 20 }).names) {
    // A grid this small would not be offered most of them.
    solver.variants = () => ({ family: "forced", names: [name] });
    const backend = await GpuBackend.create(plan, device).finally(() => (solver.variants = variants));
    await advanceTo(new Simulation(plan, backend), 2.5);
    const state = (await backend.readState()).subarray(0, expected.length);
    expect(backend.variant).toBe(name);
    expect(relativeError(state, expected), name).toBeLessThan(1e-5);
    backend.dispose();
  }
}

test("every variant of the 2D step agrees with the CPU", () =>
  expectAgreement(planar("te", [0.6, 0.6], "open")));

test.each([
  ["tm", [0.7, 0.7], "open"],
  ["te", [0.7, 0.8], { x: "pec", yMin: "open", yMax: "pmc" }],
  ["tm", [0.9, 0.7], "pec"],
  ["te", [0.8, 0.7], { xMin: "open", xMax: "pmc", y: "pmc" }],
])("vectors agree with the CPU in %s up to %j", (physics, max, boundary) =>
  expectAgreement(planar(physics, max, boundary, physics === "tm" ? "glass" : "ink"), [SHAPE]),
);

test("several steps in one dispatch agree with the CPU", async () => {
  const parts = planar("te", [0.6, 0.6], { x: "open", y: "periodic" });
  const { program, scenario } = await prepare(scene(parts));
  const { names } = (await loadSolver(methodById("conformal"), scenario)).variants(program);
  expect(names[1]).toContain("steps a dispatch");
  await expectAgreement(parts, [names[1]]);
});

test("every variant of the 3D step agrees with the CPU", () =>
  expectAgreement(solid([0.4, 0.4, 0.4], "open", "ink")));

test("vectors agree with the CPU in 3D on rows of odd length, between walls", () =>
  expectAgreement(solid([0.5, 0.5, 0.5], { x: "pec", y: "periodic", z: "pmc" }, "glass"), [SHAPE]));

test("the benchmark times every kind of kernel against the streaming one", async () => {
  const { rows } = await measureThroughput(await testGpu(), undefined, { cells: 2 ** 12, seconds: 1e-3 });
  expect(rows).toHaveLength(7);
  for (const { cells, cellsPerSecond, bytesPerSecond, share } of rows) {
    expect(Math.min(cells, cellsPerSecond, ...share)).toBeGreaterThan(0);
    expect(bytesPerSecond / cellsPerSecond).toBeGreaterThan(16);
  }
});

test("variants are timed once, and the winner is remembered even where storage is blocked", async () => {
  const gpu = await openNodeGpu();
  const variants = { family: "test", names: ["slow", "quick"] };
  const tried = [];
  // Both do nothing, but one claims a million steps for it.
  const trial = (name) => (tried.push(name), { kernel() {}, steps: name === "quick" ? 1e6 : 1 });
  expect(await chooseVariant(gpu.device, variants, trial)).toBe("slow");

  const saved = new Map();
  allowTuning(gpu, { getItem: (key) => saved.get(key), setItem: (key, value) => saved.set(key, value) });
  expect(await chooseVariant(gpu.device, variants, trial)).toBe("quick");
  allowTuning(gpu, { getItem: (key) => saved.get(key) });
  expect(await chooseVariant(gpu.device, variants, trial)).toBe("quick");
  expect(tried).toEqual(["slow", "quick"]);

  allowTuning(gpu, undefined);
  for (let use = 0; use < 2; use++) expect(await chooseVariant(gpu.device, variants, trial)).toBe("quick");
  expect(tried).toHaveLength(4);
});
