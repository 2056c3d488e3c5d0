/** Rounds an outline's corners, and leaves the rest of it where it is. */
import { distance, type Point, type Ring } from "../../geometry/rings";
import { TAU, wrap } from "../../numerics/scalar";
import { Curve, turnAt } from "../generate/curve";

export interface Rounded {
  curve: Curve;
  corners: Point[];
  /** The farthest that any point has moved. */
  shift: number;
}

/** A corner's rounding is felt this many standard deviations away. */
const REACH = 5.5;
const SAMPLES_PER_DEVIATION = 24;
const MOST_SAMPLES = 100_000;

/**
 * A corner is a jump in the tangent, and so a ramp in position. Each ramp is blurred by a Gaussian whose width gives
 * the bend this `radius` at its tightest. Unlike a circular arc, that keeps the curvature smooth.
 */
export function roundCorners(ring: Ring, radius: number, tolerance: number): Rounded {
  const exact = new Curve([...ring, ring[0]], tolerance);
  const corners = ring.flatMap((at, i) => {
    const [before, after] = [ring[wrap(i - 1, ring.length)], ring[(i + 1) % ring.length]];
    const [behind, ahead] = [distance(before, at), distance(at, after)];
    const turn = Math.abs(turnAt(before, at, after));
    // A flattened curve turns too little at a vertex to sag by more than its tolerance.
    if (turn < 0.25 && (turn * Math.min(behind, ahead)) / 8 < 4 * tolerance) return [];
    const jump = [0, 1].map((axis) => (after[axis] - at[axis]) / ahead - (at[axis] - before[axis]) / behind);
    const width = (2 * Math.sin(turn / 2)) / (Math.sqrt(TAU) * Math.cos(turn / 2) ** 2);
    const deviation = Math.min(radius * Math.max(width, 0.5), exact.length / 8);
    return [{ at, place: exact.places[i], jump, deviation }];
  });
  if (corners.length === 0) return { curve: exact, corners: [], shift: 0 };

  const narrowest = corners.reduce((least, { deviation }) => Math.min(least, deviation), Infinity);
  const wanted = Math.ceil((SAMPLES_PER_DEVIATION * exact.length) / narrowest);
  const count = Math.min(Math.max(wanted, ring.length), MOST_SAMPLES);
  const step = exact.length / count;
  const moves = Array.from({ length: count }, () => [0, 0]);
  for (const { place, jump, deviation } of corners) {
    const last = Math.floor((place + REACH * deviation) / step);
    for (let k = Math.ceil((place - REACH * deviation) / step); k <= last; k++) {
      const lift = deviation * rampExcess(Math.abs(k * step - place) / deviation);
      for (const axis of [0, 1]) moves[wrap(k, count)][axis] += jump[axis] * lift;
    }
  }
  const points = moves.map(([dx, dy], k): Point => {
    const [x, y] = exact.at(k * step);
    return [x + dx, y + dy];
  });
  return {
    curve: new Curve([...points, points[0]], Infinity),
    corners: corners.map(({ at }) => at),
    shift: moves.reduce((most, [dx, dy]) => Math.max(most, Math.hypot(dx, dy)), 0),
  };
}

/** By how much max(z, 0), blurred by a unit Gaussian, exceeds itself at z ≥ 0. */
function rampExcess(z: number): number {
  // ∫₀ᶻ of the Gaussian is its value at z times z + z³/3 + z⁵/15 + …
  let series = 0;
  for (let term = z, k = 3; term > 1e-17 * series; term *= (z * z) / k, k += 2) series += term;
  return (Math.exp((-z * z) / 2) / Math.sqrt(TAU)) * (1 + z * series) - z / 2;
}
