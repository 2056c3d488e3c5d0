/** `gdm` and `convolution` on drawn scenes. Their papers' cases, and their long runs, are in `verify`. */
import { describe, expect, test } from "vitest";
import { advanceTo } from "../src/engine/run";
import { cylinderWidths } from "../src/exact/cylinder";
import { lineCurrentField } from "../src/exact/line-current";
import { slabSpectrum } from "../src/exact/slab";
import { chooseMethod } from "../src/methods/registry";
import { continuous, pulse, relativeError, rod, scene, solve, square, start } from "./support/scenes";

const drude = { epsilon: 1.5, poles: [{ kind: "drude", plasma: 1.4, damping: 0.2 }] };
const general = {
  epsilon: 2,
  conductivity: 0.3,
  poles: [
    { kind: "lorentz", strength: 0.8, frequency: 0.9, damping: 0.2 },
    { kind: "debye", strength: 0.5, time: 0.3 },
  ],
};
const frequencies = [0.7, 0.9, 1.1];
const plane = (angle = 0) => ({ kind: "plane", angle, waveform: pulse() });
const point = (at) => ({ kind: "point", at, waveform: pulse() });
const layer = (material, x, width) => ({ shape: "rectangle", center: [x, 0], size: [width, 9], material });
const strip = (height) => ({ min: [-1, 0], max: [1, height], boundary: { x: "open", y: "periodic" } });
const solver = (method, scheme, resolution, until, options) => ({
  method,
  resolution,
  until,
  options: { scheme, ...options },
});

const SCENES = {
  "gdm, a rod": [
    "gdm",
    {
      domain: square(0.6),
      materials: { general },
      objects: [rod("general", [0.1, 0], 0.3), rod("pec", [-0.3, 0.3], 0.1)],
      sources: [plane(30)],
    },
  ],
  "gdm, a rod in TE, with dissipation": [
    "gdm",
    {
      physics: "te",
      domain: square(0.8, "pec"),
      materials: { general },
      objects: [rod("general", [0.1, 0], 0.55), rod("pec", [-0.5, 0.5], 0.2)],
      sources: [point([-0.6, -0.3])],
      initial: { Hz: "exp(-9 * (x^2 + y^2))", Ex: "exp(-9 * (x^2 + y^2))" },
    },
    { dissipation: true },
  ],
  "convolution, a rod": [
    "convolution",
    {
      domain: square(0.6),
      materials: { drude },
      objects: [rod("drude", [0.1, 0], 0.3)],
      sources: [plane(30)],
    },
  ],
  "convolution, layers in TE": [
    "convolution",
    {
      physics: "te",
      domain: strip(0.8),
      materials: { drude, glass: { epsilon: 2, mu: 1.5 } },
      objects: [layer("drude", 0.3, 0.23), layer("glass", 1, 1.17)],
      sources: [plane(), point([-0.45, 0.33])],
    },
  ],
};

describe.each(Object.keys(SCENES))("%s", (name) => {
  const [method, parts, options] = SCENES[name];
  const monitors = [{ id: "p", kind: "probe", at: [0.17, 0.1] }];
  const thin = { absorberWavelengths: 0.25, ...options };

  test.each(["order2", "order4"])("the GPU agrees with the CPU at %s", async (scheme) => {
    const whole = {
      ...parts,
      monitors: [...monitors, { id: "e", kind: "energy" }],
      solver: solver(method, scheme, 10, 5, thin),
    };
    const [cpu, gpu] = [await solve(whole), await solve(whole, "gpu")];
    for (const id of ["p", "e"]) {
      for (const key of Object.keys(cpu.monitors[id]))
        expect(relativeError(gpu.monitors[id][key], cpu.monitors[id][key])).toBeLessThan(2e-4);
    }
  });
});

test.each([
  ["gdm", general],
  ["convolution", drude],
])("%s matches the series on a rod in TM", async (method, medium) => {
  const { monitors } = await solve({
    domain: square(0.4),
    materials: { medium },
    objects: [rod("medium", [0.013, 0.007], 0.3)],
    sources: [plane()],
    monitors: [{ id: "s", kind: "scattering", frequencies }],
    solver: solver(method, "order4", 30, 14),
  });
  const exact = frequencies.map(
    (f) => cylinderWidths({ polarization: "tm", shells: [{ radius: 0.3, medium }] }, f).scattering,
  );
  expect(relativeError(monitors.s.scattering, exact)).toBeLessThan(0.01);
});

test.each([0, 180])("a film off the grid lines has Airy's spectrum in TE, lit at %d°", async (angle) => {
  const { monitors } = await solve({
    physics: "te",
    domain: { min: [-1], max: [1] },
    materials: { drude },
    objects: [{ shape: "rectangle", center: [0.0137], size: [0.213], material: "drude" }],
    sources: [plane(angle)],
    monitors: [{ id: "power", kind: "transmission", frequencies }],
    solver: solver("convolution", "order4", 80),
  });
  for (const key of ["reflectance", "transmittance"])
    expect(
      relativeError(
        monitors.power[key],
        frequencies.map((f) => slabSpectrum(drude, 0.213, f)[key]),
      ),
    ).toBeLessThan(5e-4);
});

test("a point source beside layers in TE gives the field that conformal does", async () => {
  const [, parts] = SCENES["convolution, layers in TE"];
  const monitors = ["Hz", "Ex", "Ey"].map((field) => ({
    id: field,
    kind: "phasor",
    at: [0.1, 0.5],
    field,
    frequencies: [0.6, 0.75],
  }));
  // A wider pulse would reach the frequency at which waves graze the period and ring for ever.
  const source = { ...point([-0.45, 0.33]), waveform: pulse(0.7, 0.4) };
  const run = async (chosen) =>
    (await solve({ ...parts, sources: [source], monitors, solver: chosen })).monitors;
  const [got, reference] = [
    await run(solver("convolution", "order4", 25, 35)),
    await run({ resolution: 60, until: 35 }),
  ];
  const values = ({ re, im }) => [...re, ...im];
  for (const { id } of monitors)
    expect(relativeError(values(got[id]), values(reference[id]))).toBeLessThan(0.02);
});

test("among layers in TE, the painted Hz is a line current's right up to the source", async () => {
  const simulation = await start({
    physics: "te",
    domain: square(0.5),
    materials: { faint: { poles: [{ kind: "drude", plasma: 1e-3, damping: 0.1 }] } },
    background: "faint",
    sources: [{ kind: "point", at: [0, -0.025], waveform: continuous() }],
    solver: solver("convolution", "order4", 20),
  });
  await advanceTo(simulation, 9.25);
  const fields = new Float64Array(3 * 20 * 20);
  simulation.backend.readFields(fields);
  // Hz is half a step behind, and column i of the picture shows the nodes at x = (i − 9) h.
  const phase = 2 * Math.PI * (simulation.time - simulation.plan.program.dt / 2);
  const distances = [2, 3, 4, 6];
  const exact = distances.map((cells) => {
    const { re, im } = lineCurrentField(1, cells / 20);
    return re * Math.cos(phase) + im * Math.sin(phase);
  });
  const painted = distances.map((cells) => fields[3 * (9 * 20 + 9 + cells)]);
  expect(relativeError(painted, exact)).toBeLessThan(0.1);
});

test.each([
  ["gdm", "order2", general, 1.9],
  ["gdm", "order4", general, 3.8],
  ["convolution", "order4", drude, 3.8],
])("%s at %s keeps its order from an initial field", async (method, scheme, medium, order) => {
  const valueAt = async (resolution) => {
    const parts = {
      domain: { min: [0], max: [1], boundary: "periodic" },
      materials: { medium },
      background: "medium",
      initial: { Ez: "cos(2 * pi * x)", Hy: "sin(2 * pi * x)" },
      monitors: [{ id: "p", kind: "probe", at: [0.125] }],
    };
    const { dt } = await solve({
      ...parts,
      solver: solver(method, scheme, resolution, 0.01, { courant: 1 }),
    });
    const { Ez } = (
      await solve({
        ...parts,
        solver: solver(method, scheme, resolution, 1.1, { courant: 0.5 / resolution / dt }),
      })
    ).monitors.p;
    return Ez[2 * resolution];
  };
  const [coarse, middle, fine] = [await valueAt(64), await valueAt(128), await valueAt(256)];
  expect(Math.log2(Math.abs((coarse - middle) / (middle - fine)))).toBeGreaterThan(order);
});

test("each says what it cannot solve, and names a method that can", () => {
  const choose = (method, parts) => () =>
    chooseMethod(scene({ materials: { drude, general }, ...parts, solver: { method } }));
  expect(choose("gdm", { materials: { lens: { epsilon: "2 + x" } }, objects: [rod("lens")] })).toThrow(
    /graded.*"conformal"/,
  );
  expect(choose("convolution", { objects: [rod("general")] })).toThrow(/one Drude pole.*"gdm"/);
  expect(choose("convolution", { physics: "te", objects: [rod("drude")] })).toThrow(
    /upright layer.*"conformal"/,
  );
});
