import { describe, expect, test } from "vitest";
import { slabSpectrum } from "../src/exact/slab";
import { maxAbs } from "../src/numerics/scalar";
import { pulse, relativeError, scene, solve, start } from "./support/scenes";

const line = (boundary = "open") => ({ min: [-1], max: [1], boundary });
const frequencies = [0.5, 0.8, 1.1];

describe("a 1D scene", () => {
  test.each([
    ["tm", "cpu"],
    ["te", "cpu"],
    ["te", "gpu"],
  ])("gives a slab's spectrum in %s on the %s", async (physics, backend) => {
    const { monitors, warnings } = await solve(
      {
        physics,
        domain: line(),
        objects: [{ shape: "rectangle", center: [0.013], size: [0.607], material: "glass" }],
        sources: [{ kind: "plane", waveform: pulse() }],
        monitors: [{ id: "slab", kind: "transmission", frequencies }],
        solver: { resolution: 100, until: 12 },
      },
      backend,
    );
    const exact = frequencies.map((f) => slabSpectrum({ epsilon: 2.25 }, 0.607, f).transmittance);
    expect(relativeError(monitors.slab.transmittance, exact)).toBeLessThan(1e-3);
    expect(warnings).toEqual([]);
  });

  test("radiates half of a unit current each way", async () => {
    const { monitors } = await solve({
      domain: line(),
      sources: [{ kind: "point", at: [-0.5], waveform: pulse() }],
      monitors: [{ id: "far", kind: "phasor", at: [0.5], frequencies: [1] }],
      solver: { resolution: 100 },
    });
    expect(Math.hypot(monitors.far.re[0] + 0.5, monitors.far.im[0])).toBeLessThan(1e-3);
  });
});

test.each(["yee", "conformal"])("%s moves a wave exactly at the magic time step", async (method) => {
  const { monitors, dt } = await solve({
    physics: "scalar",
    domain: line("periodic"),
    initial: { u: "cos(4 * pi * x)" },
    monitors: [{ id: "node", kind: "probe", at: [0.05] }],
    solver: { method, resolution: 10, until: 20, options: { courant: 1 } },
  });
  const { t, u } = monitors.node;
  expect(dt).toBeCloseTo(0.1, 14);
  expect(
    maxAbs(u.map((value, n) => value - Math.cos(0.2 * Math.PI) * Math.cos(4 * Math.PI * t[n]))),
  ).toBeLessThan(1e-11);
});

test("is drawn on a raster one pixel high", async () => {
  const { plan } = await start({ domain: line(), solver: { resolution: 50 } });
  expect(plan.program.raster).toMatchObject({ width: 100, height: 1 });
});

test.each([
  [{ sources: [{ kind: "plane", angle: 30, waveform: pulse() }] }, "Use 0 or 180"],
  [{ sources: [{ kind: "beam", at: [0], waist: 1, waveform: pulse() }] }, "needs a 2D domain"],
  [{ objects: [{ shape: "polygon", points: [[0], [0.2], [0.5]], material: "pec" }] }, "use a rectangle"],
  [
    {
      sources: [{ kind: "plane", waveform: pulse() }],
      monitors: [{ id: "s", kind: "scattering", frequencies }],
    },
    "transmission",
  ],
])("refuses what needs a second dimension: %j", (parts, message) => {
  expect(() => scene({ domain: line(), ...parts })).toThrow(message);
});
