/** The sizes of 3D objects, before they are turned and moved. */
import type { ObjectOf, SolidObject } from "../scenario/schema";
import { outlineOf } from "./outline";
import { areaOf, boundsOf, clipToBox, perimeterOf, type Ring } from "./rings";
import { type Block, blockAround, minus, scaled, toVector, type Vector } from "./vectors";

/** A revolution turns the half of its profile with x ≥ 0 about the profile's y axis, which becomes z. */
export function profileRings(
  { shape, profile }: ObjectOf<"extrusion" | "revolution">,
  tolerance: number,
): Ring[] {
  const rings = outlineOf(profile, tolerance);
  return shape === "extrusion" ? rings : clipToBox(rings, { min: [0, -Infinity], max: [Infinity, Infinity] });
}

const centred = (half: Vector): Block => ({ min: scaled(half, -1), max: half });

export function restingBounds(object: SolidObject, tolerance: number): Block {
  switch (object.shape) {
    case "sphere":
      return centred([object.radius, object.radius, object.radius]);
    case "box":
    case "ellipsoid":
      return centred(scaled(toVector(object.size), 0.5));
    case "cylinder":
      return centred([object.radius, object.radius, object.height / 2]);
    case "torus":
      return centred([object.radius + object.tube, object.radius + object.tube, object.tube]);
    case "extrusion":
    case "revolution": {
      const rings = profileRings(object, tolerance);
      if (rings.length === 0) return centred([0, 0, 0]);
      const { min, max } = boundsOf(rings);
      return object.shape === "extrusion"
        ? { min: [...min, -object.height / 2], max: [...max, object.height / 2] }
        : { min: [-max[0], -max[0], min[1]], max: [max[0], max[0], max[1]] };
    }
    case "polyhedron": {
      const { min, max } = blockAround(object.vertices);
      return { min: scaled(min, object.scale ?? 1), max: scaled(max, object.scale ?? 1) };
    }
  }
}

/** A solid's longest extent, and about how thick its thinnest part is. */
export function gaugeOf(object: SolidObject, tolerance: number): { extent: number; thickness: number } {
  const { min, max } = restingBounds(object, tolerance);
  const extents = minus(max, min);
  const rings = "profile" in object ? profileRings(object, tolerance) : [];
  const ofProfile = rings.length > 0 ? (2 * areaOf(rings)) / perimeterOf(rings) : Infinity;
  return { extent: Math.max(...extents), thickness: Math.min(...extents, ofProfile) };
}
