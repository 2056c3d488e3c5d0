/** `gdm` with its poles on faces, as TE needs, and its dissipation. */
import { describe, expect, test } from "vitest";
import { analyse, dispersionAt, largestGrowth } from "../src/analysis/dispersion";
import { advanceTo } from "../src/engine/run";
import { cylinderWidths } from "../src/exact/cylinder";
import { slabSpectrum } from "../src/exact/slab";
import { indexOf } from "../src/materials/dispersion";
import { abs, complex, divide, exp, multiply, subtract } from "../src/numerics/complex";
import { TAU } from "../src/numerics/scalar";
import { jumble, pulse, relativeError, rod, scene, solve, square, start } from "./support/scenes";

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
const plane = { kind: "plane", waveform: pulse() };
const gdm = (resolution, until, options) => ({ method: "gdm", resolution, until, options });
const orderOf = (coarse, fine, ratio = 2) => Math.log(coarse / fine) / Math.log(ratio);

test.each([
  ["order2", 1.9],
  ["order4", 3.8],
])("inside a material, the wavenumber converges at %s", async (scheme, order) => {
  const { materials } = scene({ materials: { general } });
  const exact = exp(multiply(complex(0, TAU * 0.9 * 0.5), indexOf(materials.general, 0.9)));
  const errorAt = async (resolution) => {
    const phasor = (id, x) => ({ id, kind: "phasor", at: [x], frequencies: [0.9] });
    const { monitors } = await solve({
      physics: "te",
      domain: { min: [-1], max: [2] },
      materials,
      background: "general",
      sources: [{ kind: "point", at: [0], waveform: pulse(0.9, 0.8) }],
      monitors: [phasor("near", 0.5), phasor("far", 1)],
      // A conductor leaves a slow tail, which must have gone by the end.
      solver: gdm(resolution, 100, { scheme }),
    });
    const [near, far] = [monitors.near, monitors.far].map(({ re, im }) => complex(re[0], im[0]));
    return abs(subtract(divide(far, near), exact));
  };
  expect(orderOf(await errorAt(20), await errorAt(40))).toBeGreaterThan(order);
});

test.each([general, drude])("a film off the grid lines is second order: %#", async (medium) => {
  const exact = frequencies.map((f) => slabSpectrum(medium, 0.613, f));
  const errorAt = async (resolution) => {
    const { power } = (
      await solve({
        physics: "te",
        domain: { min: [-1], max: [1] },
        materials: { medium },
        objects: [{ shape: "rectangle", center: [0.0137], size: [0.613], material: "medium" }],
        sources: [plane],
        monitors: [{ id: "power", kind: "transmission", frequencies }],
        solver: gdm(resolution, 30, { absorberWavelengths: 5 }),
      })
    ).monitors;
    const keys = ["reflectance", "transmittance"];
    return relativeError(
      keys.flatMap((key) => power[key]),
      keys.flatMap((key) => exact.map((values) => values[key])),
    );
  };
  const [coarse, fine] = [await errorAt(20), await errorAt(160)];
  expect(fine).toBeLessThan(1e-3);
  expect(orderOf(coarse, fine, 8)).toBeGreaterThan(1.8);
});

test.each([{ epsilon: 4 }, general, drude])("a rod matches the series: %#", async (medium) => {
  const { monitors } = await solve({
    physics: "te",
    domain: square(0.4),
    materials: { medium },
    objects: [rod("medium", [0.013, 0.007], 0.3)],
    sources: [plane],
    monitors: [{ id: "s", kind: "scattering", frequencies }],
    solver: gdm(30, 16),
  });
  const cylinder = { polarization: "te", shells: [{ radius: 0.3, medium }] };
  const exact = frequencies.map((f) => cylinderWidths(cylinder, f).scattering);
  expect(relativeError(monitors.s.scattering, exact)).toBeLessThan(0.01);
});

test("a beam that starts inside a material has the fields there that conformal gives", async () => {
  const parts = {
    physics: "te",
    domain: square(0.5, "pec"),
    materials: { general, drude },
    background: "general",
    objects: [rod("drude", [0.2, 0.1], 0.25)],
    sources: [{ kind: "beam", at: [-0.3, 0], angle: 0, waist: 0.2, waveform: pulse() }],
    monitors: [
      { id: "metal", kind: "phasor", at: [0.1, 0.15], field: "Ey", frequencies },
      { id: "around", kind: "phasor", at: [-0.1, -0.3], field: "Ex", frequencies },
    ],
  };
  const got = (await solve({ ...parts, solver: gdm(40, 14) })).monitors;
  const reference = (await solve({ ...parts, solver: { resolution: 70, until: 14 } })).monitors;
  const values = ({ re, im }) => [...re, ...im];
  for (const { id } of parts.monitors)
    expect(relativeError(values(got[id]), values(reference[id]))).toBeLessThan(0.02);
});

test.each([
  ["tm", "Ez"],
  ["te", "Ey"],
])("a uniform initial field in a conductor decays by Ohm's law in %s", async (physics, field) => {
  const { monitors } = await solve({
    physics,
    domain: { min: [0], max: [1], boundary: "periodic" },
    materials: { brine: { epsilon: 2, conductivity: 3 } },
    background: "brine",
    initial: { [field]: 1 },
    monitors: [{ id: "p", kind: "probe", at: [0.5] }],
    solver: gdm(100, 2),
  });
  const exact = monitors.p.t.map((t) => Math.exp(-1.5 * t));
  expect(relativeError(monitors.p[field], exact)).toBeLessThan(1e-3);
});

describe("stability at the full step", () => {
  async function expectBounded(parts, options, steps) {
    const sources = [{ kind: "line", from: [-1, -0.9], to: [1, 0.8], waveform: pulse(1, 2) }];
    const solver = gdm(8, undefined, { ...options, courant: 1 });
    const simulation = await start({ physics: "te", sources, ...parts, solver });
    await advanceTo(simulation, 1000 * simulation.plan.program.dt);
    const early = { ...simulation.highest };
    await advanceTo(simulation, steps * simulation.plan.program.dt);
    expect(simulation.highest.energy).toBeLessThan(1.5 * early.energy);
    expect(simulation.highest.peak).toBeLessThan(3 * early.peak);
  }
  const metal = (damping) => ({ poles: [{ kind: "drude", plasma: 1.4, damping }] });

  test.each([
    [1, { scheme: "order2" }],
    [2, {}],
    [3, {}],
    [4, { dissipation: true }],
  ])("undamped poles stay bounded in jumble %i with %j", (seed, options) => {
    const { materials, objects } = jumble(seed);
    const glass = { epsilon: 1.5, poles: [{ kind: "lorentz", strength: 2, frequency: 1.5, damping: 0 }] };
    const parts = {
      domain: square(1, ["pec", "pmc", "periodic"][seed % 3]),
      materials: { ...materials, lossy: metal(0), graded: metal(0), glass },
      background: "glass",
      objects,
    };
    return expectBounded(parts, options, 5000);
  });

  test.each(["open", { x: "open", y: "periodic" }])("so does a film that runs into %j sides", (boundary) => {
    const film = { shape: "rectangle", center: [0, 0.02], size: [9, 0.41], material: "metal" };
    const parts = { domain: square(1, boundary), materials: { metal: metal(0) }, objects: [film] };
    return expectBounded(parts, { absorberWavelengths: 0.5 }, 5000);
  });
});

test.each([
  ["order2", 1 / 32, 2],
  ["order4", 5 / 576, 3],
])(
  "the dissipation of %s damps a wave as its formula says, and no wave grows",
  async (scheme, weight, degree) => {
    const [courant, points] = [0.6, 5];
    const model = await analyse({ method: "gdm", options: { scheme, dissipation: true } }, 2, courant);
    // With u⁺ ← u⁺ − d (u⁺ − u⁻), the product of the two factors is 1 − 2d.
    const d = weight * courant * (2 * Math.sin(Math.PI / points)) ** (2 * degree);
    expect(abs(dispersionAt(model, { points, angle: 0 }).factor)).toBeCloseTo(Math.sqrt(1 - 2 * d), 10);
    expect(largestGrowth(model)).toBeLessThan(1 + 1e-7);
  },
);
