import { expect, test } from "vitest";
import { outlineOf } from "../src/geometry/outline";
import { visitCoverage } from "../src/geometry/raster";
import { areaOf } from "../src/geometry/rings";
import { besselTable, hankelTable } from "../src/numerics/bessel";
import { findModes } from "../src/numerics/harmonic-inversion";

const box = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];
const round = Array.from({ length: 40 }, (_, i) => [
  5 + 3 * Math.cos((i * Math.PI) / 20),
  5 + 3 * Math.sin((i * Math.PI) / 20),
]);

test.each([
  ["circle", { center: [5.2, 4.9], radius: 3 }, 9 * Math.PI],
  ["ellipse", { center: [5, 5], size: [8, 3], angle: 33 }, 6 * Math.PI],
  ["rectangle", { center: [5, 5], size: [6, 0.1], angle: 71 }, 0.6],
  ["polygon", { points: box(1.3, 1.1, 7).reverse(), holes: [box(2, 2, 2), box(3, 3, 2).reverse()] }, 42],
  [
    "polygon",
    {
      points: [
        [1, 1],
        [5, 5],
        [5, 1],
        [1, 5],
      ],
    },
    8,
  ],
  ["curve", { points: round }, 9 * Math.PI],
  [
    "wall",
    {
      points: [
        [1, 1],
        [4, 5],
      ],
      thickness: 0.2,
      closed: false,
    },
    1,
  ],
  ["wall", { points: box(2, 2, 5), thickness: 0.5, closed: true }, 10],
])("a %s has its exact area, which the cells share out in full", (shape, parts, area) => {
  const rings = outlineOf({ shape, ...parts }, 1e-5);
  let covered = 0;
  visitCoverage(rings, 10, 10, {
    full: (first, end) => (covered += end - first),
    partial: (_, fraction) => (covered += fraction),
  });
  expect(areaOf(rings)).toBeCloseTo(area, 3);
  expect(covered).toBeCloseTo(area, 3);
});

test("Bessel functions match Abramowitz and Stegun's tables", () => {
  expect(besselTable({ re: 5, im: 0 }, 3).j[2].re).toBeCloseTo(0.0465651163, 9);
  expect(hankelTable({ re: 1, im: 0 }, 2)[0].im).toBeCloseTo(0.0882569642, 9);
  // J₀(i) = I₀(1).
  expect(besselTable({ re: 0, im: 1 }, 2).j[0].re).toBeCloseTo(1.2660658778, 9);
});

test("harmonic inversion separates decaying modes closer than a Fourier transform could", () => {
  const wave = (t, frequency, rate) =>
    Math.exp(-rate * t) * Math.cos(2 * Math.PI * frequency * t + frequency);
  const signal = Float64Array.from(
    { length: 2000 },
    (_, n) => wave(n * 0.02, 1, 0.01) + 0.3 * wave(n * 0.02, 1.01, 0.04) + wave(n * 0.02, 3, 0),
  );
  const modes = findModes([signal], 0.02, [0.5, 1.5]);
  expect(modes.map(({ frequency, decayRate }) => [frequency.toFixed(5), decayRate.toFixed(4)])).toEqual([
    ["1.00000", "0.0100"],
    ["1.01000", "0.0400"],
  ]);
});
