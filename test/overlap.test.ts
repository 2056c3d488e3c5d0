/** Overlapping grids: what the generator refuses, the methods against the Bessel series, and the two back ends. */
import { expect, test } from "vitest";
import { LESSONS } from "../src/analysis/lessons/library";
import { sourceError } from "../src/analysis/papers/overlap-sources";
import { prepare } from "../src/engine/plan";
import { advanceTo, runScenario } from "../src/engine/run";
import { cylinderWidths } from "../src/exact/cylinder";
import { parseScenario } from "../src/scenario/parse";
import { pulse, relativeError, rod, scene, square, start } from "./support/scenes";

const refusalOf = (parts) =>
  prepare(scene(parts)).then(
    () => undefined,
    (error) => error,
  );

test.each([
  [
    "bends too tightly",
    [{ shape: "ellipse", center: [0, 0], size: [1.2, 0.6], material: "glass" }],
    [0.6, 0],
  ],
  ["too narrow", [rod("pec", [-0.4, 0], 0.32), rod("pec", [0.4, 0], 0.32)], [0, 0]],
])("a refusal (%s) is marked, with a resolution that does", async (cause, objects, [x, y]) => {
  const { message, remedy } = await refusalOf({ objects, solver: { method: "overset", resolution: 14 } });
  expect(message).toContain(cause);
  expect(Math.hypot(Math.abs(remedy.at[0][0]) - x, remedy.at[0][1] - y)).toBeLessThan(0.1);
  expect(
    await refusalOf({ objects, solver: { method: "overset", resolution: remedy.resolution } }),
  ).toBeUndefined();
});

test("corners are rounded, and marked", async () => {
  const objects = [{ shape: "rectangle", center: [0, 0], size: [1.2, 1.2], material: "pec" }];
  const solver = { method: "overset", resolution: 20, options: { cornerRadius: 0.2 } };
  const { warnings } = await prepare(scene({ objects, solver }));
  expect(warnings.find(({ message }) => message.includes("rounded to a radius of 0.2")).at).toHaveLength(4);
});

test.each([
  ["overset", "te", "glass", 24, 1e-3],
  ["overset-upwind", "tm", "pec", 20, 1e-3],
  ["polar", "te", "pec", 24, 0.06],
])(
  "%s in %s scatters from a %s rod as the series does",
  async (method, physics, material, resolution, bound) => {
    const frequencies = [0.6, 0.8, 1];
    const { monitors } = await runScenario(
      scene({
        physics,
        domain: square(0.6),
        materials: { glass: { epsilon: 2.25 } },
        objects: [rod(material, [0, 0], 0.5)],
        sources: [{ kind: "plane", angle: 30, waveform: { kind: "pulse", frequency: 0.9, bandwidth: 1.6 } }],
        monitors: [{ id: "widths", kind: "scattering", frequencies }],
        solver: { method, resolution, until: 16 },
      }),
    );
    const shells = [{ radius: 0.5, medium: material === "pec" ? "pec" : { epsilon: 2.25 } }];
    const exact = frequencies.map((f) => cylinderWidths({ polarization: physics, shells }, f).scattering);
    expect(relativeError(monitors.widths.scattering, exact)).toBeLessThan(bound);
  },
);

test.each([
  ["overset", "tm", "line"],
  ["overset-upwind", "te", "point"],
  ["gdm", "te", "beam"],
])("%s in %s gives the exact field of a %s source beside a rod", async (method, physics, kind) => {
  const options = method === "gdm" ? { grids: "overlapping" } : {};
  expect(await sourceError(physics, kind, { method, options, resolution: 16, until: 14 })).toBeLessThan(0.01);
});

const cavity = {
  shape: "ellipse",
  center: [0.034, 0.665],
  size: [10.57, 10.71],
  angle: 4,
  material: "vacuum",
};

test.each([
  ["overset-upwind", "a cramped cavity", { domain: square(7, "pec"), background: "pec", objects: [cavity] }],
  ["polar", "a closed box", { domain: square(20, "pec"), objects: [rod("glass", [0.3, 0.6], 6)] }],
])("under %s, noise dies away in %s", async (method, _, parts) => {
  const initial = { Ez: "sin(7 * x * x + 3 * x * y + 5 * y * y + x)" };
  const simulation = await start({ ...parts, initial, solver: { method, resolution: 1 } }, "cpu");
  const energies = [];
  for (const time of [1000, 4000]) {
    await advanceTo(simulation, time);
    energies.push(simulation.latest.energy);
  }
  expect(energies[1]).toBeLessThan(energies[0]);
});

test("in the lesson the centred scheme blows up, and the upwind one does not", async () => {
  const [{ scene: drawn, panes }] = LESSONS.find(({ id }) => id === "overlap-instability").data.steps;
  const run = ({ method = drawn.solver.method, options }) =>
    runScenario(parseScenario({ ...drawn, solver: { ...drawn.solver, method, options } }));
  await expect(run(panes[0])).rejects.toThrow("blew up");
  expect((await run(panes[1])).steps).toBeGreaterThan(2000);
});

test.each([
  ["overset", {}],
  ["overset-upwind", { electricField: "stepped" }],
  ["gdm", { grids: "overlapping" }],
  ["polar", {}],
])("the back ends agree on %s", async (method, options) => {
  const parts = {
    physics: "te",
    domain: square(0.7),
    objects: [rod("glass", [0.02, 0], 0.66)],
    sources: [{ kind: "plane", angle: 25, waveform: pulse() }],
    solver: { method, resolution: 10, options: { absorberCells: 4, ...options } },
  };
  const [cpu, gpu] = await Promise.all(
    ["cpu", "gpu"].map(async (backend) => {
      const simulation = await start(parts, backend);
      await advanceTo(simulation, 4);
      return { state: await simulation.backend.readState(), energy: simulation.highest.energy };
    }),
  );
  expect(cpu.energy).toBeGreaterThan(1e-3);
  expect(relativeError(gpu.state.slice(0, cpu.state.length), cpu.state)).toBeLessThan(1e-4);
  expect(gpu.energy / cpu.energy).toBeCloseTo(1, 3);
});
