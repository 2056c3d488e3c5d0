/** The Cavity view's modes, and what it says of their error. */
import { expect, test } from "vitest";
import { findModes } from "../src/analysis/cavity/modes";
import { finish } from "../src/edge/modes";
import { TAU } from "../src/numerics/scalar";
import { parseScenario } from "../src/scenario/parse";
import { presetById } from "../src/scenario/presets";

const modesOf = (id, points = 7) =>
  finish(findModes(parseScenario(presetById(id).scenario), { elements: "mixed-fem", count: 12, points }));

const BOX_MODES = [
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
  [1, 1, 1],
  [2, 1, 0],
  [2, 0, 1],
  [1, 2, 0],
];
const BESSEL_ZEROS = [2.404825558, 3.83170597, 5.135622302, 5.52007811, 6.380161896];

test.each([
  ["metal-box", BOX_MODES.map(([l, m, n]) => Math.hypot(l, m / 0.8, n / 0.6) / 2)],
  ["round-cavity", BESSEL_ZEROS.map((zero) => zero / TAU)],
])("the modes of %s are nearer the exact ones than a coarser mesh moves them", (id, exact) => {
  const { frequencies, shift } = modesOf(id);
  expect(frequencies).toHaveLength(exact.length);
  const error = Math.max(...frequencies.map((frequency, i) => Math.abs(frequency / exact[i] - 1)));
  expect(error).toBeLessThan(shift);
  expect(shift).toBeLessThan(0.01);
});

test("a mesh that cannot be made coarser claims no shift", () => {
  const { frequencies, shift } = modesOf("fichera-corner");
  expect(frequencies.length).toBeGreaterThan(0);
  expect(shift).toBeUndefined();
});
