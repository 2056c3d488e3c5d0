/** The edge-element methods on drawn scenes, against exact fields and on both back ends. */
import { describe, expect, test } from "vitest";
import { cutCube, vacuum } from "../src/analysis/papers/edge-runs";
import { paperById, verifyCase } from "../src/analysis/verify";
import { isotropicMediumOf } from "../src/edge/medium";
import { frequenciesBelow, pencilOf } from "../src/edge/modes";
import { tetrahedralSpace } from "../src/edge/spaces/tetrahedral";
import { conformingSystem } from "../src/edge/systems";
import { typicalAmplitude } from "../src/engine/colour-scale";
import { CPU_CAPACITY, Planner } from "../src/engine/plan";
import { runScenario, startSimulation } from "../src/engine/run";
import { cornersOf, signedVolume } from "../src/mesh/solid/mesh";
import { meshSolidScene } from "../src/mesh/solid/scene";
import { estimate } from "../src/methods/adaptive-fem/estimator";
import { estimateOnGpu } from "../src/methods/adaptive-fem/gpu-estimator";
import { refine } from "../src/methods/adaptive-fem/refine";
import { sum, TAU } from "../src/numerics/scalar";
import { parseScenario } from "../src/scenario/parse";
import { presetById } from "../src/scenario/presets";
import { noise } from "../src/solver/machine/spectrum";
import { continuous, pulse, relativeError, solve, testGpu } from "./support/scenes";

const box = (boundary = "pec", max = [1, 1, 1]) => ({
  physics: "maxwell3d",
  domain: { min: [0, 0, 0], max, boundary },
});
const dipole = (waveform) => ({
  kind: "point",
  at: [0.31, 0.27, 0.62],
  polarization: [1, 2, 3],
  phase: 30,
  waveform,
});
const probe = { id: "p", kind: "probe", at: [0.68, 0.53, 0.37] };
const slab = { shape: "box", center: [0.5, 0.5, 0.25], size: [1, 1, 0.5], material: "glass" };

test.each([
  ["nedelec", { degree: 2, integrator: "co4" }, 5, 0.03],
  ["curl-dg", { degree: 3, integrator: "lex4" }, 6, 0.01],
  ["mixed-fem", { degree: 3, order: 4 }, 6, 0.01],
  ["gautschi", { courant: 0.5 }, 13, 0.06],
])(
  "%s carries a standing wave in glass, with its H, between periodic and magnetic sides",
  async (method, options, resolution, tolerance) => {
    const { monitors } = await solve({
      ...box({ x: "periodic", y: "pmc", z: "pec" }, [2, 0.2, 0.2]),
      materials: { glass: { epsilon: 2, mu: 2 } },
      background: "glass",
      initial: { Ez: "sin(pi * x)" },
      monitors: [{ ...probe, at: [0.68, 0.13, 0.07] }],
      solver: { method, options, resolution, until: 1.5 },
    });
    const { t, Ez, Hy } = monitors.p;
    const [x] = probe.at;
    expect(
      relativeError(
        Ez,
        t.map((time) => Math.sin(Math.PI * x) * Math.cos((Math.PI * time) / 2)),
      ),
    ).toBeLessThan(tolerance);
    expect(
      relativeError(
        Hy,
        t.map((time) => Math.cos(Math.PI * x) * Math.sin((Math.PI * time) / 2)),
      ),
    ).toBeLessThan(3 * tolerance);
  },
);

describe("a crystal whose axes are turned by 45° about x", () => {
  // Along y + z, ε = 4 and the conductivity is 0. Along y − z, μ = 2.25. So the wave's speed is 1/3.
  const turned = (along, across) => [
    [1, 0, 0],
    [0, (along + across) / 2, (along - across) / 2],
    [0, (along - across) / 2, (along + across) / 2],
  ];
  const inCrystal = (anisotropy, solver, own = {}) =>
    solve({
      ...box({ x: "pec", y: "periodic", z: "periodic" }, [1, 0.3, 0.3]),
      materials: { crystal: { epsilon: 2, anisotropy, ...own } },
      background: "crystal",
      initial: { Ey: "sin(pi * x)", Ez: "sin(pi * x)" },
      monitors: [{ ...probe, at: [0.18, 0.13, 0.07] }],
      solver: { resolution: 14, until: 1.5, ...solver },
    });

  test.each(["mixed-fem", "nedelec"])("%s gives its exact standing wave", async (method) => {
    const anisotropy = { epsilon: turned(2, 1), mu: turned(1, 2.25), conductivity: turned(0, 1) };
    const { t, Ey, Hz } = (await inCrystal(anisotropy, { method }, { conductivity: 1 })).monitors.p;
    const [phase, turns] = [0.18 * Math.PI, t.map((time) => (Math.PI * time) / 3)];
    expect(
      relativeError(
        Ey,
        turns.map((turn) => Math.sin(phase) * Math.cos(turn)),
      ),
    ).toBeLessThan(0.01);
    expect(
      relativeError(
        Hz,
        turns.map((turn) => (-4 / 3) * Math.cos(phase) * Math.sin(turn)),
      ),
    ).toBeLessThan(0.02);
  });

  test.each([
    [{ epsilon: [1, 2, 3] }, /"conformal" cannot.*isotropic, and "crystal" is not.*"mixed-fem"/],
    [{ epsilon: turned(2, -1) }, /greater than 0 in every direction/],
    [{ mu: turned(2, 1).with(0, [1, 0.1, 0]) }, /symmetric/],
    [{ conductivity: [1, 0, 0] }, /conductivity, which is 0/],
  ])("%j is refused with its cause", async (anisotropy, cause) => {
    await expect(async () => inCrystal(anisotropy, { method: "conformal" })).rejects.toThrow(cause);
  });
});

describe("a sheet of current between metal plates gives the exact steady field", () => {
  // A line across a thin periodic strip, seen from far enough that it is a sheet.
  const [width, k] = [0.1, TAU * 0.3];
  const line = {
    kind: "line",
    from: [0.3, 0.05, 0],
    to: [0.3, 0.05, 0.1],
    waveform: { ...continuous(0.3), ramp: 1 },
  };
  const at = [0.75, 0.04, 0.06];
  const exact = (Math.sin(0.3 * k) * Math.sin(k * (1 - at[0]))) / (width * Math.sin(k));
  test.each([
    ["harmonic-dg", 20, {}, 2e-3],
    ["adaptive-fem", 20, { cycles: 2 }, 0.02],
  ])("%s", async (method, resolution, options, tolerance) => {
    const { monitors } = await solve({
      ...box({ x: "pec", y: "pmc", z: "pec" }, [1, width, 0.1]),
      sources: [line],
      monitors: [{ id: "e", kind: "phasor", at, field: "Ez", frequencies: [0.3] }],
      solver: { method, resolution, options, until: 40 },
    });
    expect(Math.hypot(monitors.e.re[0], monitors.e.im[0] - exact) / exact).toBeLessThan(tolerance);
  });
});

test.each([
  ["nedelec", { degree: 1 }, "open"],
  ["curl-dg", { degree: 1, integrator: "ssprk" }, "open"],
  ["mixed-fem", { order: 1 }, "open"],
  ["edge-leapfrog", {}, "pec"],
  ["gautschi", { courant: 0.4 }, "pec"],
  ["gautschi", { courant: 0.4, process: "arnoldi" }, "pec"],
  ["newmark", { elements: "tetrahedra" }, "pec"],
  ["adaptive-fem", { cycles: 0 }, "pec"],
])("the back ends agree on %s", async (method, options, side) => {
  const parts = {
    ...box({ x: "pec", y: "pmc", zMin: "pec", zMax: side }),
    objects: [slab],
    sources: [dipole({ ...continuous(0.3), ramp: 0 })],
    monitors: [probe, { id: "w", kind: "energy" }],
    solver: { method, options, resolution: 2, until: 0.25 },
  };
  const [cpu, gpu] = [await solve(parts, "cpu"), await solve(parts, "gpu")];
  const values = ({ monitors: { p, w } }) => [...p.Ez, ...p.Hx, ...w.energy.map(Math.sqrt)];
  expect(relativeError(values(gpu), values(cpu))).toBeLessThan(1e-4);
});

test("the back ends agree on harmonic-dg", async () => {
  const parts = {
    ...box(),
    sources: [dipole(continuous(0.3))],
    monitors: [probe],
    solver: { method: "harmonic-dg", options: { degree: 1 }, resolution: 1, until: 1 },
  };
  const [cpu, gpu] = [await solve(parts, "cpu"), await solve(parts, "gpu")];
  expect(relativeError(gpu.monitors.p.Ez, cpu.monitors.p.Ez)).toBeLessThan(1e-4);
});

test("the back ends agree on the estimate, and refinement keeps to a curved wall", async () => {
  const scenario = parseScenario({
    version: 1,
    ...box({ x: "pec", y: "pmc", z: "pec" }),
    materials: { glass: { epsilon: 2, mu: 1.5 } },
    objects: [{ shape: "cylinder", center: [0.5, 0.5, 0.5], radius: 0.3, height: 2, material: "glass" }],
  });
  const coarse = meshSolidScene(scenario, { shape: "tetrahedron", size: 1, isCurved: true, mostCells: 1e4 });
  const space = tetrahedralSpace(coarse, "whitney");
  const given = [
    space,
    noise(space.total),
    { medium: isotropicMediumOf(coarse), squared: 3, current: () => [90, 0, 40] },
  ];
  const { device } = await testGpu();
  expect(relativeError(await estimateOnGpu(device, ...given), estimate(...given).squares)).toBeLessThan(1e-4);

  const missingGlass = ({ mesh }) =>
    0.09 * Math.PI - sum(mesh.regions.map((region, cell) => region * signedVolume(cornersOf(mesh, cell))));
  const fine = [0, 1, 2].reduce((scene) => refine(scene, [...scene.mesh.cells.keys()]), coarse);
  expect(missingGlass(fine) / missingGlass(coarse)).toBeLessThan(0.5);
});

test("the colour bar of a mode ends near its crest, however small the cells' unknowns are", async () => {
  const scenario = parseScenario({
    version: 1,
    ...box("pec", [0.01, 0.01, 0.01]),
    initial: { Ez: "sin(100 * pi * x) * sin(100 * pi * y)" },
    solver: { method: "curl-dg", resolution: 400 },
  });
  const simulation = await startSimulation(scenario);
  await simulation.advance(130);
  expect(typicalAmplitude(scenario, simulation.latest)).toBeCloseTo(0.9, 1);
});

test("an open side lets a pulse out", async () => {
  const { monitors } = await solve({
    ...box({ x: "open", y: "pmc", z: "pec" }, [2, 0.2, 0.2]),
    initial: { Ez: "exp(-20 * (x - 1)^2)" },
    monitors: [{ id: "w", kind: "energy" }],
    solver: { method: "mixed-fem", resolution: 20, until: 3 },
  });
  expect(monitors.w.energy[0] / (0.02 * Math.sqrt(Math.PI / 40))).toBeCloseTo(1, 2);
  expect(monitors.w.energy.at(-1) / monitors.w.energy[0]).toBeLessThan(1e-3);
});

test.each([
  ["metal-box", "0.80", Math.hypot(1, 1 / 0.8) / 2, 0.01],
  ["hollow-sphere", "0.437", 2.743707 / TAU, 2e-3],
])("%s rings at %s", async (id, text, exact, tolerance) => {
  const { scenario } = presetById(id);
  const { monitors } = await runScenario(
    parseScenario({ ...scenario, solver: { ...scenario.solver, until: 20 } }),
  );
  expect(scenario.description).toContain(text);
  expect(exact.toFixed(text.length - 2)).toBe(text);
  expect(Math.abs(monitors.modes.frequencies[0] - exact)).toBeLessThan(tolerance);
});

describe("what cannot be solved is said, and never shown", () => {
  const driven = (frequency) => ({
    ...box(),
    sources: [dipole(continuous(frequency))],
    solver: { method: "harmonic-dg", resolution: 2, until: 1, options: { degree: 1 } },
  });

  test("a frequency on a resonance of the mesh, and near one", async () => {
    const system = conformingSystem(tetrahedralSpace(cutCube(2, "six"), "whitney"), vacuum());
    const resonance = frequenciesBelow(pencilOf(system), 6)[0] / TAU;
    const at = (frequency) =>
      solve({
        ...driven(frequency),
        solver: { method: "adaptive-fem", resolution: 2, until: 1, options: { cycles: 0 } },
      });
    await expect(at(resonance)).rejects.toThrow(/resonance.*residual|residual.*resonance/);
    expect((await at(1.004 * resonance)).warnings.join()).toMatch(/within 0\.\d+% of a resonance/);
  });

  test("a set-up that is cancelled", async () => {
    const scenario = parseScenario({
      version: 1,
      ...driven(0.3),
      solver: { method: "adaptive-fem", resolution: 3 },
    });
    const [controller, stages] = [new AbortController(), new Set()];
    const onProgress = ({ stage }) => stages.add(stage).size > 1 && controller.abort();
    const planning = new Planner().prepare(scenario, CPU_CAPACITY, false, false, {
      signal: controller.signal,
      onProgress,
    });
    await expect(planning).rejects.toMatchObject({ name: "AbortError" });
    expect([...stages]).toEqual(["Refinement 1 of 4", "Refinement 2 of 4"]);
  });

  test("too few Krylov vectors", async () => {
    const solver = { method: "gautschi", resolution: 5, until: 9, options: { courant: 8, krylov: 2 } };
    await expect(solve({ ...box(), sources: [dipole(pulse())], solver })).rejects.toThrow(
      /matrix function stalled at a residual/,
    );
  });

  test("a system too large for memory", async () => {
    await expect(
      solve({ ...driven(0.3), solver: { method: "harmonic-dg", resolution: 500 } }),
    ).rejects.toThrow(/memory for \d+/);
  });
});

test.each([
  ["14", "C. Structure and charge"],
  ["15", "A. Dispersion in space, degree 1"],
  ["15", "B. Dispersion in time"],
  ["17", "A. Table III, degree 2"],
  ["17", "F. Consistency"],
  ["18", "1. Local matrices"],
  ["18", "8. Driven cavity, Kuhn 2 and 4"],
  ["18", "9. Energy"],
])("paper %s holds in case %s", async (id, name) => {
  const item = (await paperById(id).load()).find((each) => each.name === name);
  expect((await verifyCase(id, item, {})).filter(({ pass }) => !pass)).toEqual([]);
});
