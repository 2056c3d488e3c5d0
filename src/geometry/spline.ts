import { clamp } from "../numerics/scalar";
import { distance, type Point, type Ring } from "./rings";

/** How far from a knot its kink is eased, as a share of the shorter span beside it. */
const EASED = 0.5;

/**
 * A jump J in the third derivative is a term J |x|³ / 12. This, added to |x|³, turns its sign into a smooth step within
 * |x| < 1, and leaves six continuous derivatives. It is 0 at the knot, and never below −0.018.
 */
const easing = (x: number): number =>
  x < 1 ? x ** 3 * ((35 * x - 35 * x ** 3 + 21 * x ** 5 - 5 * x ** 7) / 16 - 1) : 0;

/**
 * The closed cubic spline through `points`, flattened to within `tolerance`. Its curvature has a kink at each point, which
 * would hold any method to third order there, so that is eased out.
 * Knots are spaced by the square root of the chord, which keeps uneven points from making loops.
 */
export function closedSpline(points: readonly Point[], tolerance: number): Ring {
  const knots = points.filter((point, i) => distance(point, points[(i + 1) % points.length]) > 0);
  const next = (i: number): number => (i + 1) % knots.length;
  const spans = knots.map((point, i) => Math.sqrt(distance(point, knots[next(i)])));
  const bends = [0, 1].map((axis) =>
    secondDerivatives(
      knots.map((point) => point[axis]),
      spans,
    ),
  );

  const jerk = (axis: number, i: number): number => (bends[axis][next(i)] - bends[axis][i]) / spans[i];
  const easedAt = (axis: number, knot: number, apart: number): number => {
    const before = (knot + knots.length - 1) % knots.length;
    const reach = EASED * Math.min(spans[before], spans[knot]);
    return ((jerk(axis, knot) - jerk(axis, before)) * reach ** 3 * easing(apart / reach)) / 12;
  };

  return knots.flatMap((start, i) => {
    const end = knots[next(i)];
    const bend = Math.max(...[i, next(i)].map((knot) => Math.hypot(bends[0][knot], bends[1][knot])));
    const pieces = clamp(Math.ceil(spans[i] * Math.sqrt(bend / (8 * tolerance))), 1, 4096);
    const coordinate = (axis: number, t: number): number => {
      const s = 1 - t;
      const cubic = (s ** 3 - s) * bends[axis][i] + (t ** 3 - t) * bends[axis][next(i)];
      const eased = easedAt(axis, i, t * spans[i]) + easedAt(axis, next(i), s * spans[i]);
      return s * start[axis] + t * end[axis] + (cubic * spans[i] ** 2) / 6 + eased;
    };
    return Array.from({ length: pieces }, (_, k): Point => [
      coordinate(0, k / pieces),
      coordinate(1, k / pieces),
    ]);
  });
}

/** Solves the cyclic spline equations. They are diagonally dominant, so each sweep at least halves the error. */
function secondDerivatives(values: readonly number[], spans: readonly number[]): number[] {
  const count = values.length;
  const bends = new Array<number>(count).fill(0);
  for (let sweep = 0; sweep < 54; sweep++) {
    for (let i = 0; i < count; i++) {
      const before = (i + count - 1) % count;
      const after = (i + 1) % count;
      const kink = (values[after] - values[i]) / spans[i] - (values[i] - values[before]) / spans[before];
      const neighbours = spans[before] * bends[before] + spans[i] * bends[after];
      bends[i] = (6 * kink - neighbours) / (2 * (spans[before] + spans[i]));
    }
  }
  return bends;
}
