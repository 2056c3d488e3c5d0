/** Edits in mid-run: rebuilding only what changed, and clearing up after it. */
import { describe, expect, test } from "vitest";
import { CpuBackend } from "../src/engine/cpu-backend";
import { GpuBackend } from "../src/engine/gpu-backend";
import { CPU_CAPACITY, Planner } from "../src/engine/plan";
import { advanceTo } from "../src/engine/run";
import { Simulation } from "../src/engine/simulation";
import { anchorsOf } from "../src/editing/items";
import {
  continuous,
  jumble,
  pulse,
  relativeError,
  rod,
  scene,
  square,
  start,
  testGpu,
} from "./support/scenes";

/** A run that is edited as the page edits one. */
async function editable(parts, name = "cpu") {
  const planner = new Planner(true);
  const device = name === "gpu" ? (await testGpu()).device : undefined;
  const run = {
    async edit(changed) {
      const continues = run.simulation;
      const plan = await planner.prepare(scene(changed), CPU_CAPACITY, !!continues);
      const backend = await (device
        ? GpuBackend.create(plan, device, continues?.backend)
        : CpuBackend.create(plan, continues?.backend));
      continues?.backend.dispose();
      run.simulation = new Simulation(plan, backend, { continues });
      return plan;
    },
  };
  await run.edit(parts);
  return run;
}

const fieldsOf = async ({ backend, plan }) => (await backend.readState()).slice(0, 3 * plan.program.cells);

describe.each([
  ["conformal", "tm", "open", 1, "cpu"],
  ["conformal", "te", "open", 3, "cpu"],
  ["conformal", "te", "pec", 4, "cpu"],
  ["conformal", "te", { y: "periodic" }, 5, "cpu"],
  ["yee", "te", "pmc", 6, "cpu"],
  ["conformal", "te", "open", 7, "gpu"],
])("%s in %s with %j sides", (method, physics, boundary, seed, backend) => {
  test(`a scene reached by local rebuilds runs as one built whole, on the ${backend}`, async () => {
    const { materials, objects } = jumble(seed);
    const parts = {
      physics,
      domain: { min: [-1.2, -1.2], max: [3, 3], boundary },
      materials: { ...materials, metal: { poles: [{ kind: "drude", plasma: 3, damping: 0.1 }] } },
      objects: [
        ...objects,
        rod("metal", [2, 2], 0.3),
        {
          shape: "wall",
          points: [
            [1.5, 0],
            [2.4, 0.7],
          ],
          thickness: 0.01,
          material: "pec",
        },
      ],
      sources: [
        { kind: "line", from: [-1, -0.9], to: [2.9, 2.5], waveform: pulse(1.5, 3) },
        ...(boundary === "open" ? [{ kind: "plane", angle: 180, waveform: pulse(1.5, 3) }] : []),
      ],
      solver: { method, resolution: 22 },
    };
    const run = await editable(parts, backend);
    for (const [index, dx, dy] of [
      [0, 0.13, 0.3],
      [3, 1.1, 0.9],
      [9, 0.9, -0.2],
      [10, -0.31, 0.07],
      [5, -0.4, 0.02],
    ]) {
      for (const anchor of anchorsOf(parts.objects[index]))
        anchor.splice(0, 2, anchor[0] + dx, anchor[1] + dy);
      run.revisions = (run.revisions ?? 0) + Number((await run.edit(parts)).program.isRevision ?? 0);
    }
    expect(run.revisions).toBeGreaterThanOrEqual(3);

    const whole = await start(parts);
    // Both stop before the pulse ends, which is when the edited run would be healed.
    for (const simulation of [run.simulation, whole]) await advanceTo(simulation, 2.4);
    expect(relativeError(await fieldsOf(run.simulation), await fieldsOf(whole))).toBeLessThan(
      backend === "gpu" ? 1e-4 : 1e-6,
    );
  });
});

test.each([
  ["tm", "cpu"],
  ["te", "cpu"],
  ["tm", "gpu"],
])("after metal is shaken through a pulse, the %s field decays away on the %s", async (physics, backend) => {
  const parts = (x) => ({
    physics,
    domain: square(1.5),
    objects: [rod("pec", [x, 0.1], 0.3)],
    sources: [{ kind: "point", at: [-0.8, -0.6], waveform: pulse(1, 1) }],
    solver: { resolution: backend === "gpu" ? 11 : 16 },
  });
  const run = await editable(parts(0), backend);
  await advanceTo(run.simulation, 4);
  for (let shake = 0; shake < 12; shake++) {
    await run.edit(parts(0.3 * Math.sin(2 * shake)));
    await run.simulation.advance(4);
  }
  await advanceTo(run.simulation, 30);
  const { latest, highest } = run.simulation;
  expect(latest.energy / highest.energy).toBeLessThan(1e-7);
});

test("under two continuous waves, a moved object leaves just the steady field of its new place", async () => {
  const sources = [continuous(1), continuous(1.3)].map((waveform, i) => ({
    kind: "point",
    at: [-1, i - 0.5],
    waveform,
  }));
  const parts = (x) => ({
    domain: square(1.5),
    objects: [rod("pec", [x, 0.1], 0.3)],
    sources,
    solver: { resolution: 16 },
  });
  const [run, whole] = [await editable(parts(0)), await start(parts(0.4))];
  await advanceTo(run.simulation, 10);
  await run.edit(parts(0.4));
  for (const simulation of [run.simulation, whole]) await advanceTo(simulation, 35);
  expect(relativeError(await fieldsOf(run.simulation), await fieldsOf(whole))).toBeLessThan(3e-3);
});
