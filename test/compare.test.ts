import { describe, expect, test } from "vitest";
import { relativeTo, resample, sizeOf, subtractFields } from "../src/analysis/compare/fields";
import { Pane } from "../src/analysis/compare/pane";
import { refine } from "../src/analysis/convergence";
import { extrapolate } from "../src/analysis/convergence/order";
import { recogniseField } from "../src/analysis/exact";
import { pixelCentres } from "../src/analysis/exact/solution";
import { cylinderField } from "../src/exact/cylinder";
import { slabField } from "../src/exact/layers";
import { abs, complex } from "../src/numerics/complex";
import { parseScenario } from "../src/scenario/parse";
import { waveformAt } from "../src/sources/waveform";
import { phasefront } from "./support/cli";

const scene = (parts) => parseScenario({ version: 1, physics: "tm", ...parts });
const area = (x, y, boundary = "open") => ({ min: [-x, -y], max: [x, y], boundary });
const pulse = { kind: "pulse", frequency: 1, bandwidth: 1.6 };
const steady = { kind: "continuous", frequency: 1 };
const plane = (waveform, angle = 0) => [{ kind: "plane", angle, waveform, phase: 30 }];
const circle = (radius, material) => ({ shape: "circle", center: [0.1, -0.05], radius, material });
const slab = (center, size, material) => ({ shape: "rectangle", center, size, material });
const materials = {
  glass: { epsilon: 2.25 },
  lossy: { epsilon: 3, mu: 1.2, conductivity: 2 },
  drude: { poles: [{ kind: "drude", plasma: 1.4, damping: 0.2 }] },
};
const raster = { width: 30, height: 20, min: [-1, -1], max: [1, 1], fluxLag: 0 };
const pointsOf = (on) => pixelCentres(on, 1).flatMap((y) => pixelCentres(on, 0).map((x) => [x, y]));

function expectField(values, formula, tolerance) {
  const gaps = pointsOf(raster).map((point, i) => Math.abs(values[i] - formula(point)));
  const compared = gaps.filter((gap) => !Number.isNaN(gap));
  expect(compared.length).toBeGreaterThan(gaps.length / 2);
  expect(Math.max(...compared)).toBeLessThan(tolerance);
}

describe("exact fields", () => {
  test("a plane pulse is its waveform, delayed", () => {
    const sources = [{ kind: "plane", angle: 90, waveform: pulse }];
    const field = recogniseField(scene({ domain: area(1, 1), sources })).on(raster);
    for (const time of [2.5, 3.5, 13])
      expectField(field(time), ([, y]) => waveformAt(pulse, time - (y + 1), false), 1e-4);
  });

  test("a coated metal rod agrees with the series for the scattered wave", () => {
    const objects = [circle(0.5, "lossy"), circle(0.25, "pec")];
    const sources = [{ kind: "plane", waveform: steady }];
    const field = recogniseField(scene({ physics: "te", domain: area(1, 1), materials, objects, sources }));
    const shells = [
      { radius: 0.25, medium: "pec" },
      { radius: 0.5, medium: materials.lossy },
    ];
    const outside = ([x, y]) =>
      Math.hypot(x - 0.1, y + 0.05) > 0.5
        ? cylinderField({ polarization: "te", shells }, 1, [x - 0.1, y + 0.05]).re
        : NaN;
    // The series has its phase at the rod's centre, a tenth of a period on.
    expectField(field.on(raster)(20.1), outside, 1e-4);
  });

  test("a box's mode rings at its own frequency", () => {
    const initial = { Ez: "sin(2*pi*x)*cos(pi*y/2)" };
    const field = recogniseField(scene({ domain: area(1, 1, "pec"), initial })).on(raster);
    const swing = Math.cos(Math.PI * Math.hypot(2, 0.5) * 3.3);
    expectField(
      field(3.3),
      ([x, y]) => Math.sin(2 * Math.PI * x) * Math.cos((Math.PI * y) / 2) * swing,
      1e-12,
    );
  });

  test.each([
    [
      "two rods",
      { objects: [circle(0.2, "pec"), { ...circle(0.2, "pec"), center: [0.5, 0.5] }], sources: plane(pulse) },
    ],
    ["a slab with ends", { objects: [slab([0, 0], [0.4, 1], "pec")], sources: plane(pulse) }],
    ["a wave along a pinned wall", { domain: area(1, 1, { y: "pec" }), sources: plane(pulse) }],
    ["data that reaches an open side", { initial: { Ez: "cos(x)" } }],
    ["data with a jump", { domain: area(1, 1, "pec"), initial: { Ez: "step(0.3-hypot(x,y))" } }],
  ])("%s has none", (_, parts) => {
    expect(recogniseField(scene({ domain: area(1, 1), ...parts }))).toBeUndefined();
  });
});

describe("refinement against an exact field", () => {
  const channel = area(0.25, 1, { x: "periodic", yMin: "pec" });
  const layers = [slab([0, 0.25], [1, 0.5], "glass"), slab([0, -0.25], [1, 0.5], "lossy")];
  const rod = [circle(0.5, "glass"), circle(0.25, "pec")];
  const gaussian = "exp(-60*((x-0.1)^2+y^2))";
  const walls = { x: "periodic", yMin: "pec", yMax: "pmc" };
  test.each([
    ["an oblique plane pulse", { sources: plane(pulse, 200) }],
    [
      "a pulse on layers before a wall",
      { domain: channel, objects: layers, sources: plane(pulse, 270), solver: { until: 5 } },
    ],
    ["a pulse on a glass rod", { objects: [rod[0]], sources: plane(pulse, 30) }],
    [
      "a steady wave on a coated rod",
      { physics: "te", objects: [circle(0.5, "lossy"), rod[1]], sources: plane(steady) },
    ],
    [
      "a point source in glass",
      { background: "glass", sources: [{ kind: "point", at: [0.2, 0], waveform: pulse }] },
    ],
    ["a pulse on a Drude rod", { objects: [circle(0.5, "drude")], sources: plane(pulse) }],
    ["a released pulse", { initial: { Ez: gaussian } }],
    ...["tm", "te"].map((physics) => [
      `a lossy ${physics} cavity`,
      {
        physics,
        domain: area(1, 1, walls),
        background: "lossy",
        initial: physics === "tm" ? { Ez: gaussian, Hy: gaussian } : { Hz: gaussian, Ex: gaussian },
      },
    ]),
  ])("%s converges at second order", async (_, parts) => {
    // Flat layers are cheap, and the densest needs finer grids.
    const options = { resolutions: parts.domain === channel ? [72, 96, 144] : [24, 36, 48] };
    const study = await refine(scene({ domain: area(1, 1), materials, ...parts }), options);
    expect(study.reference).toBe("exact");
    expect(study.order).toBeGreaterThan(1.8);
    expect(study.order).toBeLessThan(2.3);
  });
});

describe("refinement of monitors", () => {
  const frequencies = [0.7, 1, 1.2];
  const rod = {
    domain: area(0.8, 0.8),
    objects: [circle(0.5, "pec")],
    sources: plane(pulse),
    monitors: [{ id: "widths", kind: "scattering", frequencies }],
  };
  const source = { kind: "point", at: [0.21, 0.13], waveform: { ...pulse, frequency: 0.8, bandwidth: 1 } };
  const modes = {
    sources: [source],
    monitors: [{ id: "modes", kind: "resonances", at: [-0.3, 0.2], band: [0.4, 0.95] }],
  };
  test.each([
    ["a metal rod", rod],
    [
      "two slabs",
      {
        domain: area(1, 0.125, { y: "periodic" }),
        objects: [slab([-0.25, 0], [0.5, 1], "lossy"), slab([1, 0], [1.5, 1], "glass")],
        sources: plane(pulse),
        monitors: [{ id: "power", kind: "transmission", frequencies }],
      },
    ],
    [
      "a box",
      { ...modes, domain: area(0.75, 0.5, { x: "pec", yMin: "pmc", yMax: "pec" }), solver: { until: 60 } },
    ],
    [
      "a disc",
      {
        ...modes,
        domain: area(1, 1, "pec"),
        background: "pec",
        objects: [circle(0.8, "vacuum")],
        solver: { until: 60 },
      },
    ],
    [
      "a line current",
      {
        domain: area(1, 1),
        sources: [source],
        monitors: [{ id: "p", kind: "phasor", at: [-0.7, 0.1], frequencies }],
      },
    ],
  ])("%s converges to its exact result", async (_, parts) => {
    const resolutions = parts.monitors[0].kind === "transmission" ? [48, 72, 96] : [16, 24, 36];
    const study = await refine(scene({ materials, ...parts }), { resolutions });
    expect(study.reference).toBe("exact");
    expect(study.order).toBeGreaterThan(1.6);
    expect(study.levels[2].error).toBeLessThan(0.01);
  });

  test("an estimate by refinement is near the true error", async () => {
    const parts = { domain: area(1, 1, "pec"), initial: { Ez: "exp(-30*(x^2+y^2))" } };
    const options = { resolutions: [24, 32, 48] };
    const exact = await refine(scene(parts), options);
    // An object of vacuum changes nothing, but hides the exact solution.
    const estimated = await refine(scene({ ...parts, objects: [circle(0.3, "vacuum")] }), options);
    expect(estimated.reference).toBe("refinement");
    estimated.levels.forEach(({ error }, i) => expect(error / exact.levels[i].error).toBeCloseTo(1, 1));
  });

  test("Richardson's estimate recovers a power law from uneven levels", () => {
    const resolutions = [10, 13, 30, 41];
    const errors = resolutions.map((r) => 7 / r ** 3.5);
    const fit = extrapolate(
      resolutions,
      errors.slice(1).map((error, i) => errors[i] - error),
    );
    expect(fit.order).toBeCloseTo(3.5, 6);
    fit.errors.forEach((error, i) => expect(error / errors[i]).toBeCloseTo(1, 6));
  });
});

test("panes with different steps and grids show the same instant", async () => {
  const parts = { domain: area(1, 0.25, { y: "periodic" }), sources: plane(pulse) };
  const [coarse, fine] = await Promise.all(
    [60, 97].map((resolution) => Pane.create(scene({ ...parts, solver: { resolution } }))),
  );
  const [a, b] = [await coarse.at(3.37), await fine.at(3.37)];
  const other = resample({ raster: fine.facts.raster, values: b.values }, coarse.facts.raster);
  // A slip of one step would make them differ by 7%.
  expect(relativeTo(sizeOf(other), subtractFields(a.values, other)).l2).toBeLessThan(0.003);
});

describe("the converge command", () => {
  test("prints each level and the fitted order", () => {
    const { status, stdout } = phasefront("converge", "glass-rod", "--resolutions", "30,20", "--json");
    const study = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(study).toMatchObject({
      measure: "monitors",
      reference: "exact",
      levels: [{ resolution: 20 }, { resolution: 30 }],
    });
    expect(study.order).toBeCloseTo(2, 0);
  });

  test.each([
    [["--resolutions", "20,x"], "numbers greater than 0"],
    [["--resolutions", "20,20"], "at least 2"],
    [["--measure", "feild"], 'Did you mean "field"'],
  ])("refuses %j", (args, message) => {
    const { status, stderr } = phasefront("converge", "glass-rod", ...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

test("the exact field in an endless lossy layer dies away, and never overflows", () => {
  const index = complex(3, 4);
  const field = slabField(
    [
      { k: complex(1), admittance: complex(1) },
      { k: index, admittance: index },
    ],
    [0],
    undefined,
  );
  // Fresnel's 2 / (1 + n), and then exp(−4x).
  expect(abs(field(1, 1))).toBeCloseTo((2 / Math.hypot(4, 4)) * Math.exp(-4), 12);
  expect(abs(field(1, 1000))).toBe(0);
});
