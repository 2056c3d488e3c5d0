import { describe, expect, test } from "vitest";
import { prepare } from "../src/engine/plan";
import { advanceTo, runScenario, startSimulation } from "../src/engine/run";
import { dipoleField } from "../src/exact/dipole";
import { sphereScattering } from "../src/exact/sphere";
import { permittivityOf } from "../src/materials/dispersion";
import { complex } from "../src/numerics/complex";
import { cube, gap, pulse, solidScene } from "./support/solid-scenes";

const run = async (parts) => (await runScenario(solidScene(parts))).monitors;
const sphere = (radius, material) => ({ shape: "sphere", center: [0.013, -0.021, 0.007], radius, material });
const alongX = (waveform) => ({ kind: "plane", direction: [1, 0, 0], polarization: [0, 0, 1], waveform });

test("Mie's series has the limits of a small and of a large sphere", () => {
  const x = 2 * Math.PI * 1e-3;
  expect(sphereScattering(1, 1e-3, complex(4)).scattering / ((8 / 3) * Math.PI * x ** 4 * 0.25)).toBeCloseTo(
    1,
    3,
  );
  expect(sphereScattering(1, 1e-3).rcs(Math.PI, 0) / (9 * Math.PI * x ** 4)).toBeCloseTo(1, 3);
  expect(sphereScattering(1, 20.1).rcs(Math.PI, 0) / Math.PI).toBeCloseTo(1, 2);
});

describe("the 3D grid", () => {
  test("a tilted dipole has the exact near field and far field", async () => {
    const [at, probe, moment] = [
      [0.02, -0.03, 0.01],
      [0.37, 0.28, -0.31],
      [0.6, 0, 0.8],
    ];
    const monitors = await run({
      domain: cube(0.4),
      sources: [{ kind: "point", at, polarization: moment, waveform: pulse(1, 2) }],
      monitors: [
        ...["Ex", "Ey", "Ez"].map((field) => ({
          id: field,
          kind: "phasor",
          at: probe,
          field,
          frequencies: [1],
        })),
        { id: "far", kind: "farfield", frequencies: [1], angles: [0, 70, 180], elevations: [-50, 0, 30] },
      ],
      solver: { resolution: 20, until: 5 },
    });
    const exact = dipoleField(
      moment,
      probe.map((part, i) => part - at[i]),
      1,
    );
    const got = ["Ex", "Ey", "Ez"].flatMap((field) => [monitors[field].re[0], monitors[field].im[0]]);
    expect(
      gap(
        got,
        exact.flatMap(({ re, im }) => [re, im]),
      ),
    ).toBeLessThan(0.015);
    const radians = Math.PI / 180;
    const pattern = [-50, 0, 30].flatMap((up) =>
      [0, 70, 180].map(
        (round) =>
          (1 -
            (0.6 * Math.cos(up * radians) * Math.cos(round * radians) + 0.8 * Math.sin(up * radians)) ** 2) /
          8,
      ),
    );
    expect(gap(monitors.far.power[0], pattern)).toBeLessThan(0.015);
  });

  test("an empty domain scatters less than −60 dB of an oblique plane wave, and holds it at unit amplitude", async () => {
    const simulation = await startSimulation(
      solidScene({
        domain: { min: [-0.3, -0.25, -0.2], max: [0.3, 0.28, 0.2] },
        sources: [
          { kind: "plane", direction: [2, -1, 0.6], polarization: [0.3, 1, 1], waveform: pulse(1, 1.5) },
        ],
        solver: { resolution: 15 },
      }),
    );
    const { grid } = simulation.plan.program.data;
    const cells = simulation.plan.program.cells;
    const cellAt = (depth) => grid.reduceRight((cell, { size, first }) => cell * size + first + depth, 0);
    const [outside, inside] = [[], []];
    for (let time = 0.05; time < 6; time += 0.05) {
      await advanceTo(simulation, time);
      const { state } = simulation.backend.stepper;
      outside.push(...[0, 1, 2].map((axis) => Math.abs(state[axis * cells + cellAt(3) - 6])));
      inside.push(Math.hypot(...[0, 1, 2].map((axis) => state[axis * cells + cellAt(3)])));
    }
    expect(Math.max(...outside)).toBeLessThan(1e-4);
    expect(Math.max(...inside)).toBeCloseTo(1, 1);
  });

  test.each([
    ["pec", undefined, 0.01],
    ["glass", complex(2.25), 0.02],
  ])(
    "a sphere of %s scatters as Mie's series says, at an oblique incidence",
    async (material, epsilon, tolerance) => {
      const frequencies = [0.5, 0.75, 1];
      const angles = [30, 90, 150, 210];
      const { sigma, far } = await run({
        domain: cube(0.5),
        objects: [sphere(0.4, material)],
        sources: [{ kind: "plane", angle: 30, waveform: pulse(0.8, 1.6) }],
        monitors: [
          { id: "sigma", kind: "scattering", frequencies },
          { id: "far", kind: "farfield", frequencies: [0.75], angles },
        ],
        solver: { resolution: 18, until: 9 },
      });
      const exact = frequencies.map((frequency) => sphereScattering(0.4, frequency, epsilon));
      expect(
        gap(
          sigma.scattering,
          exact.map(({ scattering }) => scattering),
        ),
      ).toBeLessThan(tolerance);
      expect(Math.max(...sigma.absorption.map(Math.abs))).toBeLessThan(1e-3);
      expect(
        gap(
          far.rcs[0],
          angles.map((angle) => exact[1].rcs(((angle - 30) * Math.PI) / 180, Math.PI / 2)),
        ),
      ).toBeLessThan(2 * tolerance);
    },
  );

  test("averaging halves the staircase's error for a Drude sphere of six cells' radius", async () => {
    const metal = { poles: [{ kind: "drude", plasma: 1.6, damping: 0.3 }] };
    const frequencies = [0.5, 0.7, 0.9, 1.1];
    const exact = frequencies.map((frequency) =>
      sphereScattering(0.2, frequency, permittivityOf(metal, frequency)),
    );
    const errorOf = async (method) => {
      const { sigma } = await run({
        domain: cube(0.25),
        materials: { metal },
        objects: [sphere(0.2, "metal")],
        sources: [alongX(pulse(0.8, 1.6))],
        monitors: [{ id: "sigma", kind: "scattering", frequencies }],
        solver: { method, resolution: 30, until: 8 },
      });
      return gap(
        sigma.extinction,
        exact.map(({ scattering, absorption }) => scattering + absorption),
      );
    };
    const averaged = await errorOf("conformal");
    expect(averaged).toBeLessThan(0.06);
    expect(await errorOf("yee")).toBeGreaterThan(2 * averaged);
  });

  test("cut cells give a spherical cavity's lowest mode at second order, and far better than a staircase", async () => {
    const errorAt = async (method, resolution, courant = 0.9) => {
      const { modes } = await run({
        domain: { ...cube(0.55), boundary: "pec" },
        background: "pec",
        objects: [sphere(0.5, "vacuum")],
        sources: [{ kind: "point", at: [0, 0, 0], waveform: pulse(0.87, 1) }],
        monitors: [{ id: "modes", kind: "resonances", at: [0.05, 0.02, 0.1], band: [0.7, 1] }],
        solver: { method, resolution, until: 20, options: { courant } },
      });
      return Math.abs(modes.frequencies[0] / (2.743707269992 / Math.PI) - 1);
    };
    // At the usual step the errors of time and of space nearly cancel, and so show no order.
    expect(
      Math.log2((await errorAt("conformal", 8, 0.3)) / (await errorAt("conformal", 16, 0.3))),
    ).toBeGreaterThan(1.7);
    expect(await errorAt("conformal", 10)).toBeLessThan((await errorAt("yee", 10)) / 50);
  });

  test.each([
    ["periodic sides", { x: "open", y: "periodic", z: "periodic" }],
    ["mirror walls", { x: "open", y: "pmc", z: "pec" }],
    ["open sides", "open"],
  ])("a magnetic slab between %s follows Airy's formula", async (_, boundary) => {
    const frequencies = [0.6, 0.8, 1];
    const { slab } = await run({
      domain: { min: [-0.3, 0, 0], max: [0.3, 0.05, 0.05], boundary },
      materials: { slab: { epsilon: 3, mu: 1.2 } },
      objects: [{ shape: "box", center: [0.007, 0.025, 0.025], size: [0.31, 0.05, 0.05], material: "slab" }],
      sources: [alongX(pulse(0.8, 1.6))],
      monitors: [{ id: "slab", kind: "transmission", frequencies }],
      solver: { resolution: 40, until: 8 },
    });
    const contrast = (Math.sqrt(3 / 1.2) - Math.sqrt(1.2 / 3)) / 2;
    const exact = frequencies.map(
      (f) => 1 / (1 + (contrast * Math.sin(2 * Math.PI * f * 0.31 * Math.sqrt(3.6))) ** 2),
    );
    expect(gap(slab.transmittance, exact)).toBeLessThan(0.005);
    slab.reflectance.forEach((reflected, i) =>
      expect(Math.abs(reflected + slab.transmittance[i] - 1)).toBeLessThan(1e-3),
    );
  });

  test("a slanted metal sheet thinner than a cell lets nothing through", async () => {
    const { monitors, warnings } = await runScenario(
      solidScene({
        domain: { ...cube(0.5), boundary: "pec" },
        objects: [
          { shape: "box", center: [0.02, 0, 0], size: [0.004, 3, 3], rotation: [0, 17, 25], material: "pec" },
        ],
        sources: [{ kind: "point", at: [-0.3, 0, 0], polarization: [1, 1, 1], waveform: pulse(1.5, 2) }],
        monitors: [{ id: "behind", kind: "probe", at: [0.35, 0.1, 0] }],
        solver: { resolution: 14, until: 5 },
      }),
    );
    expect(Math.max(...monitors.behind.Ez.map(Math.abs))).toBe(0);
    expect(warnings.join()).toMatch(/thinner than a cell/);
  });

  test("a beam has unit amplitude at its focus, and sends nothing backwards", async () => {
    const { ahead, behind } = await run({
      domain: { min: [-0.5, -1.6, -1.6], max: [0.5, 1.6, 1.6] },
      sources: [
        {
          kind: "beam",
          at: [-0.1, 0, 0],
          direction: [1, 0, 0],
          waist: 0.7,
          focus: 0.4,
          waveform: pulse(1, 2),
        },
      ],
      monitors: Object.entries({ ahead: 0.3, behind: -0.45 }).map(([id, x]) => ({
        id,
        kind: "phasor",
        at: [x, 0, 0],
        frequencies: [1],
      })),
      solver: { resolution: 10, until: 5 },
    });
    expect(Math.hypot(ahead.re[0] - 1, ahead.im[0])).toBeLessThan(0.06);
    expect(Math.hypot(behind.re[0], behind.im[0])).toBeLessThan(0.02);
  });

  test("energy is conserved for 5,000 steps at the full time step, among cut metal and glass of high contrast", async () => {
    const { energy } = await run({
      domain: { ...cube(0.5), boundary: { x: "periodic", y: "pmc", z: "pec" } },
      materials: { dense: { epsilon: 40 }, plasma: { poles: [{ kind: "drude", plasma: 0.5, damping: 0 }] } },
      objects: [
        {
          shape: "torus",
          center: [0.2, 0.2, 0],
          radius: 0.35,
          tube: 0.13,
          rotation: [30, 20, 0],
          material: "pec",
        },
        {
          shape: "ellipsoid",
          center: [-0.1, -0.3, 0.2],
          size: [0.5, 0.7, 0.9],
          rotation: [10, 0, 40],
          material: "dense",
        },
        sphere(0.17, "plasma"),
      ],
      initial: { Ez: "sin(37 * x * y + 11 * z)", Hx: "cos(29 * z * x)" },
      monitors: [{ id: "energy", kind: "energy" }],
      solver: { resolution: 10, until: 290, options: { courant: 1 } },
    });
    expect(energy.t.at(-1) * 10 * Math.sqrt(3)).toBeGreaterThan(5000);
    expect(
      gap(
        energy.energy,
        energy.energy.map(() => energy.energy[0]),
      ),
    ).toBeLessThan(1e-9);
  });

  test("a grid too large for the device is refused with the largest resolution that fits", async () => {
    const at = (resolution) =>
      prepare(solidScene({ domain: cube(0.5), solver: { resolution } }), 2 ** 18, true);
    const refusal = await at(1e4).catch(({ message }) => message);
    const largest = Number(/Use ([\d.]+) or less/.exec(refusal)[1]);
    expect((await at(largest)).program.data.stateSize).toBeGreaterThan(3 * 2 ** 18);
    await expect(at(largest + 1)).rejects.toThrow(/or less/);
  });
});
