/** Covers the plane with a polar grid round each rod, and a Cartesian one with a square hole under each of those. */
import { latticeSites } from "../../geometry/components";
import { place } from "../../geometry/outline";
import { distance, lerp, type Point, toPoint } from "../../geometry/rings";
import { type Fill, fillsOf } from "../../materials/fill";
import type { Sheet } from "../../mesh/overlap/grids";
import type { Lattice } from "../../mesh/overlap/lattice";
import type { Squeeze } from "../../mesh/overlap/room";
import { TAU } from "../../numerics/scalar";
import type { Scenario } from "../../scenario/schema";

export interface Rod {
  centre: Point;
  radius: number;
  fill: Fill;
}

/** A disc or an annulus. Ring i has radius `inner` + i · `step`, and its nodes are a column of the sheet. */
export interface Round {
  centre: Point;
  inner: number;
  step: number;
  rings: number;
  /** An even number. */
  angles: number;
  /** What lies within the ring `surface`. For metal that is the first ring. */
  body?: { fill: Fill; surface: number };
  /** Half the side of the hole under it. */
  hole: number;
}

export type PolarGrid = Round & Sheet;

/** In cells: from a rod to its hole's side, and from the hole's corner to the last ring. */
const HOLE_MARGIN = 2;
const OVERLAP = 4;
/** In cells: from the last ring to another rod, or to a side of the domain that is not open. */
const CLEARANCE = 3;
const FEWEST_RINGS = 3;

export const radiusOf = ({ inner, step }: Round, ring: number): number => inner + ring * step;
export const outerRadius = (round: Round): number => radiusOf(round, round.rings - 1);
export const outwardAt = ({ angles }: Round, j: number): Point => [
  Math.cos((TAU * j) / angles),
  Math.sin((TAU * j) / angles),
];

export function pointOn(round: Round, ring: number, j: number): Point {
  const [x, y] = outwardAt(round, j);
  return [round.centre[0] + radiusOf(round, ring) * x, round.centre[1] + radiusOf(round, ring) * y];
}

export function rodsOf(scenario: Scenario): Rod[] {
  const fills = fillsOf(scenario);
  const { min, max } = scenario.domain;
  return scenario.objects
    .flatMap((object, i): Rod[] => {
      const fill = fills.objects[i];
      if (object.shape === "circle") return [{ centre: toPoint(object.center), radius: object.radius, fill }];
      if (object.shape !== "lattice") return [];
      return place(latticeSites(object), object.center, object.angle).map((centre) => ({
        centre,
        radius: object.radius,
        fill,
      }));
    })
    .filter(({ centre }) => centre.every((value, axis) => value > min[axis] && value < max[axis]));
}

/** `anglesFor` gives the nodes on a ring, from a grid's rod and its outer radius. */
export function roundFor(rod: Rod, cell: number, anglesFor: (rod: Rod, outer: number) => number): Round {
  const { centre, radius, fill } = rod;
  const surface = fill.isMetal ? 0 : Math.ceil(radius / cell - 1e-9);
  const step = fill.isMetal ? cell : radius / surface;
  const hole = radius + HOLE_MARGIN * cell;
  const outer = Math.SQRT2 * hole + OVERLAP * cell;
  const inner = fill.isMetal ? radius : 0;
  const rings = Math.ceil((outer - inner) / step) + 1;
  return { centre, inner, step, rings, angles: anglesFor(rod, outer), body: { fill, surface }, hole };
}

export function findSqueezes(rods: Rod[], { cell, domain, ends }: Lattice): Squeeze[] {
  const squeezes: Squeeze[] = [];
  // The last ring lies √2 radii out, and so many cells more.
  const cells = Math.SQRT2 * HOLE_MARGIN + OVERLAP + 1 + CLEARANCE;
  const need = (kind: Squeeze["kind"], at: Point, wanted: number, room: number): void => {
    if (wanted * cell > room) squeezes.push({ kind, at, factor: (wanted * cell) / Math.max(room, 0) });
  };
  for (const rod of rods) {
    const { centre, radius } = rod;
    need("bend", centre, FEWEST_RINGS, radius);
    for (const other of rods.filter((candidate) => candidate !== rod)) {
      const apart = distance(centre, other.centre);
      const between = lerp(centre, other.centre, (apart + radius - other.radius) / (2 * apart) || 0);
      need("gap", between, cells, apart - other.radius - Math.SQRT2 * radius);
    }
    ends.forEach((pair, axis) => {
      const margins = [centre[axis] - domain.min[axis], domain.max[axis] - centre[axis]];
      if (pair[0] !== "none") need("side", centre, cells, margins[0] - Math.SQRT2 * radius);
      if (pair[1] !== "none") need("side", centre, cells, margins[1] - Math.SQRT2 * radius);
    });
  }
  return squeezes;
}
