/** What users of other wave solvers trip over. */
import { expect, test } from "vitest";
import { advanceTo } from "../src/engine/run";
import { slabSpectrum } from "../src/exact/slab";
import { fromHalfFloat } from "../src/numerics/half-float";
import { maxAbs, sum, TAU } from "../src/numerics/scalar";
import { continuous, pulse, relativeError, rod, solve, square, start } from "./support/scenes";

test.each(["cpu", "gpu"])(
  "two continuous sources leave no mean field after a long run on the %s",
  async (backend) => {
    const { monitors } = await solve(
      {
        domain: square(0.6),
        sources: [
          { kind: "point", at: [-0.3, 0], waveform: continuous(1) },
          { kind: "point", at: [0.3, 0], phase: 70, waveform: continuous(1.25) },
        ],
        monitors: [{ id: "probe", kind: "probe", at: [0.1, 0.3] }],
        solver: { resolution: 10, until: backend === "cpu" ? 2000 : 160, options: { absorberCells: 6 } },
      },
      backend,
    );
    for (const field of ["Ez", "Hx", "Hy"]) {
      const tail = monitors.probe[field].slice(-2000);
      const windowed = tail.map((value, i) => value * Math.sin((Math.PI * i) / tail.length) ** 4);
      expect(Math.abs(sum(windowed)) / tail.length / maxAbs(tail)).toBeLessThan(1e-5);
    }
  },
);

test.each([
  ["in the middle", [0, 0]],
  ["in a corner", [-0.9, -0.9]],
])("the absorbers return under −60 dB of a source %s", async (_, at) => {
  const probes = [
    [0.95, 0.95],
    [0.95, -0.95],
    [-0.95, 0],
    [0.3, 0.2],
  ];
  const traces = async (half) => {
    const { monitors } = await solve({
      domain: square(half),
      sources: [{ kind: "point", at, waveform: pulse() }],
      monitors: probes.map((point, i) => ({ id: `${i}`, kind: "probe", at: point })),
      solver: { resolution: 20, until: 12 },
    });
    return Object.values(monitors).map(({ Ez }) => Ez);
  };
  // No echo from the larger domain's sides can arrive in time.
  const [near, far] = [await traces(1), await traces(7)];
  near.forEach((trace, i) => expect(relativeError(trace, far[i])).toBeLessThan(1e-3));
});

test.each([0, 7, 22.5, 45, 90, 133, 200, 301])(
  "an empty domain scatters under −60 dB of a plane wave at %d°",
  async (angle) => {
    const simulation = await start({
      domain: { min: [-1.5, -1], max: [1.5, 1.03] },
      sources: [{ kind: "plane", angle, waveform: pulse() }],
      solver: { resolution: 20 },
    });
    const view = { quantity: "scalar", gain: 1, frequency: 1 };
    const peaks = { true: 0, false: 0 };
    while (simulation.time < 12) {
      for (const scattered of [true, false]) {
        const { image } = await simulation.advance(3, { ...view, scattered });
        peaks[scattered] = Math.max(peaks[scattered], maxAbs(Array.from(image, fromHalfFloat)));
      }
    }
    expect(peaks.false).toBeGreaterThan(0.95);
    expect(peaks.true).toBeLessThan(1e-3);
  },
);

test.each([
  ["tm", "pec"],
  ["te", "pec"],
  ["tm", "glass"],
  ["te", "glass"],
])("half a cell's shift or widening leaves the %s spectrum of a %s rod alone", async (physics, material) => {
  const half = 0.5 / 30;
  const spectrum = async (center, extra) => {
    const { monitors } = await solve({
      physics,
      domain: { min: [-0.8, -0.8], max: [0.8 + extra, 0.8] },
      objects: [rod(material, center)],
      sources: [{ kind: "plane", waveform: pulse() }],
      monitors: [{ id: "widths", kind: "scattering", frequencies: [0.5, 0.8, 1.1] }],
      solver: { resolution: 30 },
    });
    return monitors.widths.scattering;
  };
  const centred = await spectrum([0, 0], 0);
  expect(relativeError(await spectrum([half, half], 0), centred)).toBeLessThan(1e-3);
  expect(relativeError(await spectrum([0, 0], half), centred)).toBeLessThan(1e-3);
});

test.each([1, 2])("a lossless slab in a background of ε = %i has R + T = 1", async (epsilon) => {
  const frequencies = [0.4, 0.6, 0.8, 1];
  const { monitors } = await solve({
    domain: { min: [-1, 0], max: [1, 0.1], boundary: { y: "periodic" } },
    materials: { slab: { epsilon: 6 }, around: { epsilon } },
    background: "around",
    objects: [{ shape: "rectangle", center: [0, 0], size: [0.53, 1], material: "slab" }],
    sources: [{ kind: "plane", angle: 180, waveform: pulse() }],
    monitors: [{ id: "slab", kind: "transmission", frequencies }],
    solver: { resolution: 160 },
  });
  const { reflectance, transmittance } = monitors.slab;
  expect(maxAbs(reflectance.map((value, i) => value + transmittance[i] - 1))).toBeLessThan(1e-4);
  const exact = frequencies.map((f) => slabSpectrum({ epsilon: 6 }, 0.53, f, { epsilon }).reflectance);
  expect(relativeError(reflectance, exact)).toBeLessThan(5e-3);
});

test("a continuous source ramps up by default, and leaves no trail of other frequencies", async () => {
  const trail = async (waveform) => {
    const { monitors, dt } = await solve({
      domain: { min: [0, 0], max: [6, 0.1], boundary: { y: "periodic" } },
      sources: [{ kind: "line", from: [0.5, 0], to: [0.5, 0.1], waveform }],
      monitors: [{ id: "probe", kind: "probe", at: [5.5, 0.05] }],
      solver: { resolution: 20, until: 20 },
    });
    // This filter removes the carrier exactly. Slow grid modes from a sudden start would be what is left.
    const { Ez, t } = monitors.probe;
    const rest = Ez.map((value, n) => Ez[n + 1] - 2 * Math.cos(TAU * dt) * value + Ez[n - 1]);
    return (
      maxAbs(
        rest.slice(
          t.findIndex((time) => time > 10),
          -1,
        ),
      ) / maxAbs(Ez)
    );
  };
  expect(await trail(continuous())).toBeLessThan(1e-5);
  expect(await trail({ ...continuous(), ramp: 0 })).toBeGreaterThan(1e-2);
});

test.each(["cpu", "gpu"])(
  "a step 5%% over the limit is caught while still finite on the %s, and explained",
  async (backend) => {
    const simulation = await start(
      {
        sources: [{ kind: "point", at: [0.11, 0], waveform: pulse() }],
        solver: { resolution: 16, options: { courant: 1.05 } },
      },
      backend,
    );
    expect(simulation.plan.warnings[0]).toMatchObject({ message: /5% over/, fix: { option: "courant" } });
    await expect(advanceTo(simulation, 100)).rejects.toThrow(
      /blew up at step \d+\. The time step is 5% over/,
    );
    expect(maxAbs(await simulation.backend.readState())).toBeLessThan(1e12);
  },
);
