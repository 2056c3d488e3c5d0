import { expect, test } from "vitest";
import { solveAccurately } from "../src/analysis/accuracy";
import { extrapolate } from "../src/analysis/accuracy/extrapolation";
import { errorAfter } from "../src/analysis/accuracy/gaps";
import { chooseLadder } from "../src/analysis/accuracy/ladder";
import { cylinderWidths } from "../src/exact/cylinder";
import { phasefront, saved } from "./support/cli";
import { pulse, relativeError, rod, scene, square } from "./support/scenes";

const FREQUENCIES = [0.5, 0.7, 0.9];
const metalRod = {
  domain: square(0.7),
  objects: [rod("pec", [0, 0], 0.4)],
  sources: [{ kind: "plane", waveform: pulse(0.7, 1.4) }],
  monitors: [{ id: "widths", kind: "scattering", frequencies: FREQUENCIES }],
};
const rodError = ({ monitors }) => {
  const cylinder = { polarization: "tm", shells: [{ radius: 0.4, medium: "pec" }] };
  return relativeError(
    monitors.widths.scattering,
    FREQUENCIES.map((f) => cylinderWidths(cylinder, f).scattering),
  );
};

/** A slab of index 6, whose echoes lose only half their height on each round trip. */
const ringingSlab = {
  domain: { min: [-0.5], max: [0.5] },
  materials: { dense: { epsilon: 36 } },
  objects: [{ shape: "rectangle", center: [0], size: [0.5], material: "dense" }],
  sources: [{ kind: "plane", waveform: pulse(0.7, 1.4) }],
  monitors: [{ id: "power", kind: "transmission", frequencies: FREQUENCIES }],
};

test.each([
  [1e-3, "conformal", "single"],
  [1.5e-4, "nodal-dg", "double"],
])("for %s it picks %s, and its estimate covers the true error", async (requested, method, precision) => {
  const result = await solveAccurately(scene(metalRod), requested);
  const accuracy = { met: true, isExtrapolated: method === "conformal" };
  expect(result).toMatchObject({ method, precision, accuracy, warnings: [] });
  expect(result.estimatedError).toBeLessThan(requested);
  expect(rodError(result)).toBeLessThan(result.estimatedError);
  expect(result.accuracy.bands.widths / Math.max(...result.monitors.widths.extinction)).toBeCloseTo(
    result.estimatedError,
    6,
  );
});

test("it refines a grid where no mesh will do, and runs on past an end time that is too early", async () => {
  const result = await solveAccurately(scene({ ...ringingSlab, solver: { until: 8 } }), 1e-3);
  const exact = FREQUENCIES.map((f) => 1 / (1 + ((6 - 1 / 6) / 2) ** 2 * Math.sin(2 * Math.PI * f * 3) ** 2));
  expect(result.accuracy.met).toBe(true);
  expect(relativeError(result.monitors.power.transmittance, exact)).toBeLessThan(2 * result.estimatedError);
  expect(result.steps * result.dt).toBeGreaterThan(60);
});

test("a probe's record is compared in time", async () => {
  const { monitors, estimatedError } = await solveAccurately(
    scene({
      domain: square(1, "pec"),
      initial: { Ez: "sin(pi * x) * sin(pi * y)" },
      monitors: [{ id: "probe", kind: "probe", at: [0.5, 0.5] }],
      solver: { until: 1 },
    }),
    1e-4,
  );
  const exact = monitors.probe.t.map((t) => Math.cos(Math.SQRT2 * Math.PI * t));
  expect(estimatedError).toBeLessThan(1e-4);
  expect(relativeError(monitors.probe.Ez, exact)).toBeLessThan(estimatedError);
});

test("cancelled, it gives its best answer with an honest error, and keeps to a method that was named", async () => {
  const controller = new AbortController();
  const onProgress = ({ run }) => run === 4 && controller.abort();
  const staircased = scene({ ...metalRod, solver: { method: "yee", resolution: 15 } });
  const result = await solveAccurately(staircased, 1e-6, { signal: controller.signal, onProgress });
  expect(result).toMatchObject({ method: "yee", accuracy: { met: false, runs: 3 } });
  expect(result.warnings.at(-1)).toContain("not reached, because it was cancelled");
  expect(rodError(result)).toBeLessThan(2 * result.estimatedError);
});

test("it passes over a method that would crawl through a sliver", async () => {
  const touching = [rod("pec", [-0.3, 0], 0.3), rod("glass", [0.3, 0], 0.3)];
  expect((await chooseLadder(scene({ ...metalRod, objects: touching }))).at(0).solver.method).not.toBe(
    "nodal-dg",
  );
});

test.each([1, 4 / 3, 2, 4])("extrapolation's estimate covers an error with a part of order %s", (order) => {
  const results = [1, 1 / 1.5, 1 / 2.25].map((h) => ({
    frequencies: [1],
    re: [1 + 0.01 * h ** 2 + 0.002 * h ** order],
  }));
  const { result, error } = extrapolate({ kind: "phasor" }, results, 2.25);
  expect(result.frequencies).toEqual([1]);
  expect(Math.abs(result.re[0] - 1)).toBeLessThan(Math.min(error, order === 2 ? 1e-14 : 1e-3));
});

test("gaps that shrink slowly leave more error than the last of them", () => {
  expect(errorAfter([1e-2, 1e-3], 0)).toBe(1e-3);
  // The rest of a geometric series of ratio 0.8.
  expect(errorAfter([1e-2, 8e-3], 0)).toBeCloseTo(8e-3 * 4, 12);
  expect(errorAfter([], 0)).toBe(1);
});

test("the command reports the error, says when time ran out, and refuses nonsense", () => {
  const file = saved("slab.json", scene(ringingSlab));
  const run = (...args) => phasefront("run", file, "--backend", "cpu", "--accuracy", ...args);
  expect(JSON.parse(run("1e-2").stdout).estimatedError).toBeLessThan(1e-2);
  expect(run("1e-9", "--time-limit", "0.01")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("time limit of 0.01 s ran out"),
  });
  expect(run("2")).toMatchObject({ status: 2, stderr: expect.stringContaining("between 0 and 1") });
});
