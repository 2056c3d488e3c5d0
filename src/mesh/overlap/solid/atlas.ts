/**
 * The charts that cover a shape. The first is a belt round its middle. A box or a sphere has a second belt at right
 * angles to that, a cylinder has a flat cap on each end, and a rod needs no more.
 */
import { plus, scaled } from "../../../geometry/vectors";
import type { Shape } from "./bodies";
import { Chart, type Ruling } from "./chart";
import { RoundedRectangle, STRAIGHT } from "./curves";
import type { Lattice } from "./lattice";

/** A belt's nodes crowd together towards its edges, so along its middle they lie this much farther apart. */
const BELT_STRETCH = 1.15;
/** The most that a wall turns from one node to the next, in radians. More would bring a belt's fringe to its pole. */
export const GREATEST_TURN = 0.2;
/** In spacings: how far inside the flat of a cylinder's end the belt stops, and the least radius that it leaves. */
const CAP_OVERLAP = 5.5;
const LEAST_HOLE = 5;
export const LEAST_FLAT = CAP_OVERLAP + LEAST_HOLE;
/** Curvature eases in over this many spacings each way. */
const EASING = 2.5;

/** The distance between nodes on the wall, where nothing stops it from being `wanted`. */
export const spacingOn = ({ rounding, isCylinder, halves }: Shape, wanted: number): number =>
  Math.min(wanted, GREATEST_TURN * rounding, isCylinder ? (halves[0] - rounding) / LEAST_FLAT : Infinity);

export function chartsOf(shape: Shape, lattice: Lattice, wanted: number): Chart[] {
  const { centre, axes, halves, rounding, through } = shape;
  const spacing = spacingOn(shape, wanted);
  const outline = (a: number, b: number, radius = rounding): RoundedRectangle =>
    new RoundedRectangle([a, b], radius, Math.min(EASING * spacing, radius / 2));
  const round = (curve: RoundedRectangle, gap = BELT_STRETCH * spacing): Ruling => {
    const count = Math.ceil((4 * curve.quarter) / gap);
    return { curve, count, spacing: (4 * curve.quarter) / count, isClosed: true };
  };
  const upTo = (curve: Ruling["curve"], steps: number): Ruling => ({
    curve,
    count: 2 * Math.ceil(steps) + 1,
    spacing,
  });

  if (through !== undefined) {
    const along = { curve: STRAIGHT, count: lattice.counts[through], spacing: lattice.spacings[through] };
    return [new Chart(shape, [round(outline(halves[0], halves[1]), spacing), along])];
  }
  if (shape.isCylinder) {
    const [radius, , half] = halves;
    const profile = outline(radius, half);
    const hole = (radius - rounding) / spacing - CAP_OVERLAP;
    const plan = round(
      outline(radius, radius, radius),
      BELT_STRETCH * Math.min(wanted, GREATEST_TURN * radius),
    );
    const across = upTo(STRAIGHT, hole + CAP_OVERLAP - 1);
    const caps = [1, -1].map((end) => {
      const pose = {
        centre: plus(centre, axes[2], end * half),
        axes: [scaled(axes[2], end), axes[0], axes[1]],
      };
      return new Chart(pose, [across, across]);
    });
    return [new Chart(shape, [plan, upTo(profile, profile.quarter / spacing - hole - 0.5)]), ...caps];
  }
  return [0, 1].map((turn) => {
    const order = [0, 1, 2].map((k) => (k + turn) % 3);
    const [a, b, c] = order.map((k) => halves[k]);
    const profile = outline(Math.min(a, b), c);
    // The first belt ends half a row past the middle of the edges. The second has a row to spare.
    const rows = Math.ceil(profile.toCorner / spacing + 0.5);
    const across = { ...upTo(profile, rows + turn), spacing: profile.toCorner / (rows - 0.5) };
    return new Chart({ centre, axes: order.map((k) => axes[k]) }, [round(outline(a, b)), across]);
  });
}
