/** Every kernel against its float64 twin, on a device with default limits and no optional feature. */
import { describe, expect, test } from "vitest";
import { CpuBackend } from "../src/engine/cpu-backend";
import { GpuBackend } from "../src/engine/gpu-backend";
import { reportMonitors } from "../src/engine/monitors";
import { prepare } from "../src/engine/plan";
import { advanceTo } from "../src/engine/run";
import { Simulation } from "../src/engine/simulation";
import { fromHalfFloat } from "../src/numerics/half-float";
import { QUANTITIES } from "../src/scenario/schema";
import {
  continuous,
  jumble,
  pulse,
  readTexture,
  relativeError,
  rod,
  scene,
  square,
  start,
  testGpu,
} from "./support/scenes";

const BACKENDS = ["cpu", "gpu"];

test("the test device has only the default limits", async () => {
  const { limits, features } = (await testGpu()).device;
  expect([limits.maxStorageBuffersPerShaderStage, limits.maxStorageBufferBindingSize]).toEqual([
    8,
    128 * 2 ** 20,
  ]);
  expect(features.has("float32-filterable")).toBe(false);
});

describe.each(["conformal", "yee"])("%s", (method) => {
  const scenes = [
    ["tm", "open", 1],
    ["te", { x: "periodic", yMin: "pec" }, 5],
    ["te", "open", 3],
    ["scalar", { x: "pmc", y: "periodic" }, 7],
  ];
  // The two methods share their kernels, and `yee` uses fewer of them.
  test.each(method === "yee" ? scenes.slice(0, 2) : scenes)(
    "the back ends agree on state and monitors in %s with %j sides",
    async (physics, boundary, seed) => {
      const parts = {
        ...jumble(seed),
        physics,
        domain: square(1, boundary),
        sources: [
          { kind: "line", from: [-0.9, -0.8], to: [0.9, 0.9], phase: 40, waveform: pulse() },
          { kind: "beam", at: [0, -0.5], angle: 70, waist: 0.5, waveform: pulse() },
        ],
        initial: { [{ tm: "Ez", te: "Hz", scalar: "u" }[physics]]: "exp(-9 * (x^2 + y^2))" },
        monitors: [
          { id: "probe", kind: "probe", at: [0.93, 0.9] },
          { id: "phasor", kind: "phasor", at: [-0.92, -0.8], frequencies: [0.6, 1.1] },
          { id: "energy", kind: "energy" },
        ],
        solver: { method, resolution: 12, options: { absorberCells: 6 } },
      };
      const [cpu, gpu] = await Promise.all(
        BACKENDS.map(async (backend) => {
          const simulation = await start(parts, backend);
          await advanceTo(simulation, 8);
          const { probe, phasor, energy } = await reportMonitors(await simulation.record());
          const traces = Object.values(probe).slice(1).flat();
          return [await simulation.backend.readState(), traces, [...phasor.re, ...phasor.im], energy.energy];
        }),
      );
      cpu.forEach((values, i) =>
        expect(relativeError(gpu[i].slice(0, values.length), values)).toBeLessThan(1e-4),
      );
    },
  );

  test("the back ends paint the same picture of every quantity", async () => {
    const parts = {
      physics: "te",
      objects: [rod("glass"), rod("pec", [0.5, 0.4], 0.2)],
      sources: [{ kind: "plane", angle: 25, waveform: continuous() }],
      solver: { method, resolution: 15 },
    };
    const [cpu, gpu] = await Promise.all(BACKENDS.map((backend) => start(parts, backend)));
    for (const simulation of [cpu, gpu]) await advanceTo(simulation, 6);
    const colours = (image) => Array.from(image, fromHalfFloat).filter((_, i) => i % 4 < 3);
    for (const quantity of QUANTITIES) {
      for (const scattered of [false, true]) {
        const view = { quantity, scattered, gain: 0.7, frequency: 1 };
        const { image } = await cpu.advance(2, view);
        await gpu.advance(2, view);
        expect(relativeError(colours(await readTexture(gpu.backend.texture)), colours(image))).toBeLessThan(
          2e-3,
        );
      }
    }
  });
});

test("fields carry on alike on both back ends when an object is drawn in mid-run", async () => {
  const { device } = await testGpu();
  const parts = {
    physics: "te",
    sources: [{ kind: "plane", waveform: continuous() }],
    solver: { resolution: 15 },
  };
  const plan = await prepare(scene({ ...parts, objects: [rod("glass"), rod("pec", [0.5, 0.4], 0.3)] }));
  const [cpu, gpu] = await Promise.all(
    BACKENDS.map(async (name) => {
      const before = await start(parts, name);
      await advanceTo(before, 6);
      const backend = await (name === "gpu"
        ? GpuBackend.create(plan, device, before.backend)
        : CpuBackend.create(plan, before.backend));
      await new Simulation(plan, backend, { continues: before }).advance(20);
      return backend.readState();
    }),
  );
  expect(relativeError(gpu.slice(0, cpu.length), cpu)).toBeLessThan(1e-4);
});

test("a batch of steps makes one read-back", async () => {
  const simulation = await start(
    {
      sources: [{ kind: "point", at: [0, 0], waveform: pulse() }],
      monitors: [{ id: "probe", kind: "probe", at: [0.5, 0] }],
      solver: { resolution: 10 },
    },
    "gpu",
  );
  await simulation.advance(200);
  expect([simulation.steps, simulation.backend.readback.count]).toEqual([200, 1]);
});

test("a grid beyond the device's limits is refused with a resolution that fits", async () => {
  await expect(start({ solver: { resolution: 5000 } }, "gpu")).rejects.toThrow(
    /solver.resolution: 5000 needs .* Use 1\d{3} or less/,
  );
});
