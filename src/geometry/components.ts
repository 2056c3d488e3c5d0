/** Outlines of optical parts, each centred on the origin and facing a wave that runs along x. */
import { clamp, linspace } from "../numerics/scalar";
import type { ProfileOf } from "../scenario/schema";
import { boxRing, type Point, type Ring } from "./rings";

const bar = (thickness: number, low: number, high: number): Ring =>
  boxRing({ min: [-thickness / 2, low], max: [thickness / 2, high] });

/** `count` places, `spacing` apart, about 0. */
const centred = (count: number, spacing: number): number[] =>
  Array.from({ length: count }, (_, i) => (i - (count - 1) / 2) * spacing);

/** The circular arc, from bottom to top, that meets the axis at `vertex` and ends at x = `rim`. */
function face(vertex: number, rim: number, aperture: number, tolerance: number): Point[] {
  const sag = rim - vertex;
  const half = aperture / 2;
  if (Math.abs(sag) < 1e-9 * half)
    return [
      [rim, -half],
      [rim, half],
    ];
  const radius = (half ** 2 + sag ** 2) / (2 * sag);
  const sweep = 2 * Math.atan(sag / half);
  const pieces = clamp(
    Math.ceil(Math.sqrt((radius * sweep ** 2 * Math.sign(sag)) / (2 * tolerance))),
    8,
    16_384,
  );
  return linspace(-sweep, sweep, pieces + 1).map((angle) => [
    vertex + radius * (1 - Math.cos(angle)),
    radius * Math.sin(angle),
  ]);
}

export function lensRings(
  { thickness, edge, aperture, flatBack }: ProfileOf<"lens">,
  tolerance: number,
): Ring[] {
  const back = thickness / 2;
  const rims = flatBack ? [back - edge, back] : [-edge / 2, edge / 2];
  return [
    [...face(back, rims[1], aperture, tolerance), ...face(-back, rims[0], aperture, tolerance).reverse()],
  ];
}

/** The reflecting surface is x = −y²/4f, so its vertex is the origin and its focus lies towards −x. */
export function mirrorRings(
  { focalLength, aperture, thickness }: ProfileOf<"mirror">,
  tolerance: number,
): Ring[] {
  const pieces = clamp(Math.ceil(aperture / (4 * Math.sqrt(focalLength * tolerance))), 8, 16_384);
  const front = linspace(-aperture / 2, aperture / 2, pieces + 1).map((y): Point => [
    -(y ** 2) / (4 * focalLength),
    y,
  ]);
  const back = front.map(([x, y]): Point => {
    const slope = y / (2 * focalLength);
    const step = thickness / Math.hypot(1, slope);
    return [x + step, y + step * slope];
  });
  return [[...back, ...front.reverse()]];
}

export function slitsRings({ length, thickness, count, width, spacing }: ProfileOf<"slits">): Ring[] {
  const gaps = centred(count, spacing);
  const starts = [-Infinity, ...gaps.map((middle) => middle + width / 2)];
  const ends = [...gaps.map((middle) => middle - width / 2), Infinity];
  return starts.flatMap((start, i) => {
    const [low, high] = [Math.max(start, -length / 2), Math.min(ends[i], length / 2)];
    return high > low ? [bar(thickness, low, high)] : [];
  });
}

export const gratingRings = ({ thickness, count, width, spacing }: ProfileOf<"grating">): Ring[] =>
  centred(count, spacing).map((middle) => bar(thickness, middle - width / 2, middle + width / 2));

export function latticeSites({ columns, rows, spacing, layout }: ProfileOf<"lattice">): Point[] {
  const isTriangular = layout === "triangular";
  const stagger = isTriangular && rows > 1 ? spacing / 4 : 0;
  return centred(rows, isTriangular ? (spacing * Math.sqrt(3)) / 2 : spacing).flatMap((y, row) =>
    centred(columns, spacing).map((x): Point => [x + (row % 2 ? stagger : -stagger), y]),
  );
}
