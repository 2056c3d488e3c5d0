/** 3D objects as signed distances, from which come their normals and the nearest points of their surfaces. */
import type { SolidObject } from "../scenario/schema";
import { type Distance, ellipsoidDistance, outlineDistance, polyhedronDistance } from "./distances";
import { profileRings, restingBounds } from "./solid-gauge";
import { segmentsOf } from "./rings";
import {
  axisVector,
  type Block,
  dot,
  minus,
  norm,
  plus,
  scaled,
  toVector,
  turnedAxes,
  unit,
  type Vector,
  vectorOf,
} from "./vectors";

export interface Solid {
  /** The true distance to the surface, negative inside. */
  distance: Distance;
  /** Holds all of it. Round a turned solid it may not be tight. */
  bounds: Block;
}

/** A curved profile is followed to within `tolerance`. Every other shape is exact. */
export function solidOf(object: SolidObject, tolerance: number): Solid {
  const atRest = restingDistance(object, tolerance);
  const centre = toVector(object.center);
  const [u, v, w] = turnedAxes("rotation" in object ? object.rotation : undefined);
  const distance: Distance = (x, y, z) => {
    const dx = x - centre[0];
    const dy = y - centre[1];
    const dz = z - centre[2];
    return atRest(
      u[0] * dx + u[1] * dy + u[2] * dz,
      v[0] * dx + v[1] * dy + v[2] * dz,
      w[0] * dx + w[1] * dy + w[2] * dz,
    );
  };
  return { distance, bounds: boundsOfSolid(object, tolerance) };
}

/** A solid's `bounds`, without the cost of its distance, which for a polyhedron is a search tree. */
export function boundsOfSolid(object: SolidObject, tolerance: number): Block {
  const centre = toVector(object.center);
  const [u, v, w] = turnedAxes("rotation" in object ? object.rotation : undefined);
  const { min, max } = restingBounds(object, tolerance);
  const [middle, half] = [scaled(plus(min, max), 0.5), scaled(minus(max, min), 0.5)];
  const end = (side: number): Vector =>
    vectorOf((axis) => {
      const row: Vector = [u[axis], v[axis], w[axis]];
      return centre[axis] + dot(row, middle) + side * dot(toVector(row.map(Math.abs)), half);
    });
  return { min: end(-1), max: end(1) };
}

/** The distance to the overlap of regions that meet at right angles, from the distance to each. */
function atRightAngles(a: number, b: number, c = -Infinity): number {
  const largest = Math.max(a, b, c);
  return largest <= 0 ? largest : Math.sqrt(Math.max(a, 0) ** 2 + Math.max(b, 0) ** 2 + Math.max(c, 0) ** 2);
}

const radial = (x: number, y: number): number => Math.sqrt(x * x + y * y);

/** Before the solid is turned and moved. Round and extruded solids have their axis along z. */
function restingDistance(object: SolidObject, tolerance: number): Distance {
  switch (object.shape) {
    case "sphere":
      return (x, y, z) => Math.sqrt(x * x + y * y + z * z) - object.radius;
    case "box": {
      const { rounding = 0 } = object;
      const [a, b, c] = object.size.map((extent) => extent / 2 - rounding);
      return (x, y, z) => atRightAngles(Math.abs(x) - a, Math.abs(y) - b, Math.abs(z) - c) - rounding;
    }
    case "cylinder":
      return (x, y, z) => atRightAngles(radial(x, y) - object.radius, Math.abs(z) - object.height / 2);
    case "ellipsoid":
      return ellipsoidDistance(scaled(toVector(object.size), 0.5));
    case "torus":
      return (x, y, z) => radial(radial(x, y) - object.radius, z) - object.tube;
    case "extrusion": {
      const across = outlineDistance(segmentsOf(profileRings(object, tolerance)));
      return (x, y, z) => atRightAngles(across(x, y), Math.abs(z) - object.height / 2);
    }
    case "revolution": {
      // A side that lies on the axis sweeps no surface.
      const sides = segmentsOf(profileRings(object, tolerance)).filter(([a, b]) => a[0] > 0 || b[0] > 0);
      const across = outlineDistance(sides);
      return (x, y, z) => across(radial(x, y), z);
    }
    case "polyhedron": {
      const { scale = 1 } = object;
      return polyhedronDistance(
        object.vertices.map((value) => value * scale),
        object.triangles,
      );
    }
  }
}

/** The outward normal at the part of the surface that is nearest to a point. */
export function normalAt({ distance, bounds }: Solid, point: Vector): Vector {
  const step = 1e-6 * Math.min(...minus(bounds.max, bounds.min));
  const slopeAt = (place: Vector): Vector =>
    vectorOf(
      (axis) =>
        distance(...plus(place, axisVector(axis, step))) - distance(...plus(place, axisVector(axis, -step))),
    );
  const slope = slopeAt(point);
  // Midway between two parts of the surface the slope falls short of 1, and either part will do.
  return unit(norm(slope) > 1.999 * step ? slope : slopeAt(plus(point, [7, 5, 3], step)));
}

/** The nearest point of the surface. */
export function projectOnto(solid: Solid, point: Vector): Vector {
  let nearest = point;
  for (let pass = 0; pass < 4; pass++) {
    const distance = solid.distance(...nearest);
    if (distance !== 0) nearest = plus(nearest, normalAt(solid, nearest), -distance);
  }
  return nearest;
}

/** The number of the object that fills a point, or −1 for the background. Later objects cover earlier ones. */
export const objectAt = (solids: readonly Solid[], x: number, y: number, z: number): number =>
  solids.findLastIndex(({ distance }) => distance(x, y, z) <= 0);
