/** The 3D kernels against their float64 twins. */
import { expect, test } from "vitest";
import { CpuBackend } from "../src/engine/cpu-backend";
import { GpuBackend } from "../src/engine/gpu-backend";
import { reportMonitors } from "../src/engine/monitors";
import { prepare } from "../src/engine/plan";
import { Simulation } from "../src/engine/simulation";
import { fromHalfFloat } from "../src/numerics/half-float";
import { readTexture, testGpu } from "./support/scenes";
import { cube, gap, pulse, solidScene } from "./support/solid-scenes";

const JUMBLE = {
  materials: {
    glass: { epsilon: 3, mu: 1.4, conductivity: 0.5 },
    metal: {
      poles: [
        { kind: "drude", plasma: 1.5, damping: 0.2 },
        { kind: "lorentz", strength: 1, frequency: 2, damping: 0.3 },
      ],
    },
  },
  objects: [
    {
      shape: "box",
      center: [0.1, 0.1, 0],
      size: [0.3, 0.25, 0.3],
      rotation: [10, 20, 30],
      material: "glass",
    },
    { shape: "sphere", center: [-0.12, -0.1, 0.05], radius: 0.16, material: "metal" },
    { shape: "sphere", center: [0.15, -0.15, -0.1], radius: 0.14, material: "pec" },
  ],
  initial: { Ez: "exp(-20 * (x^2 + y^2 + z^2))" },
  monitors: [
    { id: "probe", kind: "probe", at: [0.2, 0.3, 0.25] },
    { id: "phasor", kind: "phasor", at: [-0.3, 0.2, -0.2], frequencies: [1.5] },
    { id: "energy", kind: "energy" },
  ],
};
const waveform = pulse(2, 6);
const dipole = {
  kind: "point",
  at: [-0.25, 0.25, 0.1],
  polarization: [1, 2, 3],
  magnetic: true,
  phase: 30,
  waveform,
};
const grid = { resolution: 12, options: { absorberCells: 4 } };

const CASES = [
  [
    "conformal in the open, over four bindings",
    {
      domain: cube(0.4),
      sources: [{ kind: "plane", direction: [1, 2, -1], waveform }, dipole],
      solver: grid,
    },
    2 ** 16,
    ["flow", "Hy", "scalarIntensity"],
  ],
  [
    "yee between walls",
    {
      domain: { ...cube(0.4), boundary: { x: "periodic", y: "pmc", zMin: "pec" } },
      sources: [dipole],
      solver: { ...grid, method: "yee" },
    },
    2 ** 25,
    ["E"],
  ],
  [
    "nodal-dg on curved tetrahedra",
    {
      domain: cube(0.4),
      materials: { glass: { epsilon: "3 + x", mu: 1.4, conductivity: 0.5 } },
      objects: [{ shape: "sphere", center: [0, 0, 0], radius: 0.3, material: "glass" }],
      sources: [
        { kind: "plane", direction: [1, 2, -1], waveform: pulse(5, 40) },
        { ...dipole, waveform: pulse(5, 40) },
      ],
      // In so few steps the plane wave cannot reach the middle, where a phasor is normalised.
      monitors: JUMBLE.monitors.filter(({ kind }) => kind !== "phasor"),
      solver: { method: "nodal-dg", resolution: 2.5, options: { degree: 2 } },
    },
    2 ** 25,
    ["Ex"],
    3,
  ],
  [
    "heat",
    {
      physics: "heat",
      domain: cube(0.4),
      materials: {
        air: { wall: { kind: "exchange", transfer: 2, temperature: "x + nz" } },
        coil: { heating: 3 },
      },
      background: "air",
      objects: [{ shape: "ellipsoid", center: [0, 0, 0], size: [0.9, 0.7, 0.6], material: "coil" }],
      initial: { u: "1 + y" },
      sources: [{ kind: "point", at: [0.1, 0, 0], waveform }],
      monitors: [
        { id: "probe", kind: "probe", at: [0.1, 0.1, 0.1] },
        { id: "energy", kind: "energy" },
      ],
      solver: { resolution: 8 },
    },
    2 ** 25,
    ["H"],
    2,
  ],
];

test.each(CASES)("the back ends agree for %s", async (_, parts, capacity, quantities, steps = 30) => {
  const { device } = await testGpu();
  const plan = await prepare(solidScene({ ...JUMBLE, ...parts }), capacity, true);
  const [cpu, gpu] = [await CpuBackend.create(plan), await GpuBackend.create(plan, device)].map(
    (backend) => new Simulation(plan, backend),
  );
  if (capacity < 2 ** 25) expect(plan.program.data.stateSize).toBeGreaterThan(2 * capacity);
  for (const quantity of quantities) {
    const view = { quantity, scattered: true, gain: 3, frequency: 1 };
    const [{ image }] = await Promise.all(
      [cpu, gpu].map((run) => run.advance(Math.ceil(steps / quantities.length), view)),
    );
    const painted = await readTexture(gpu.backend.texture);
    const [got, wanted] = [painted, image].map((pixels) => Array.from(pixels, fromHalfFloat));
    expect(gap(got, wanted), quantity).toBeLessThan(2e-3);
  }
  // What follows the residuals of nodal-dg is scratch, which each back end uses in its own way.
  const kept = (await cpu.backend.readState()).slice(0, plan.program.data.shape?.toCurl);
  expect(gap(await gpu.backend.readState(), kept)).toBeLessThan(2e-5);
  const [wanted, got] = await Promise.all([cpu, gpu].map(async (run) => reportMonitors(await run.record())));
  for (const id of Object.keys(wanted)) {
    const [own, exact] = [got, wanted].map((results) =>
      Object.entries(results[id]).flatMap(([key, values]) =>
        key === "t" || key === "frequencies" ? [] : values,
      ),
    );
    expect(gap(own, exact), id).toBeLessThan(1e-4);
  }
  gpu.backend.dispose();
});
