import { clamp, TAU, toRadians } from "../numerics/scalar";
import type { Profile, SceneObject } from "../scenario/schema";
import { quantumFor, subtractRings, thicken, unite } from "./boolean";
import { gratingRings, latticeSites, lensRings, mirrorRings, slitsRings } from "./components";
import { boundsOf, boxCentre, boxRing, type Point, type Ring, toPoint } from "./rings";
import { closedSpline } from "./spline";

/** A flat object's boundary as simple rings that stray at most `tolerance` from the true curve. */
export function outlineOf(object: SceneObject | Profile, tolerance: number): Ring[] {
  if (("radius" in object || "size" in object) && object.center.length === 1) {
    // An object in 1D is an interval. Its outline is a band that more than spans the grid's single row.
    const half = "radius" in object ? object.radius : object.size[0] / 2;
    return [boxRing({ min: [object.center[0] - half, -1], max: [object.center[0] + half, 1] })];
  }
  switch (object.shape) {
    case "circle":
      return [place(ellipse(object.radius, object.radius, tolerance), object.center, 0)];
    case "ellipse":
      return [place(ellipse(object.size[0] / 2, object.size[1] / 2, tolerance), object.center, object.angle)];
    case "rectangle": {
      const [x, y] = object.size.map((extent) => extent / 2);
      return [place(boxRing({ min: [-x, -y], max: [x, y] }), object.center, object.angle)];
    }
    case "polygon": {
      const outer = [object.points.map(toPoint)];
      const quantum = quantumFor(outer);
      // Each hole is cleaned alone, so that overlapping holes of opposite sense do not cancel.
      const holes = (object.holes ?? []).flatMap((hole) => unite([hole.map(toPoint)], quantum));
      return subtractRings(outer, holes, quantum);
    }
    case "curve": {
      const spline = [closedSpline(object.points.map(toPoint), tolerance)];
      return unite(spline, quantumFor(spline));
    }
    case "wall":
      return thicken(
        object.points.map(toPoint),
        object.thickness,
        object.closed,
        object.rounded ? tolerance : undefined,
      );
    case "lens":
      return placeAll(lensRings(object, tolerance), object);
    case "mirror":
      return placeAll(mirrorRings(object, tolerance), object);
    case "slits":
      return placeAll(slitsRings(object), object);
    case "grating":
      return placeAll(merged(gratingRings(object), object.width >= object.spacing), object);
    case "lattice": {
      const rod = ellipse(object.radius, object.radius, tolerance);
      const rods = latticeSites(object).map((site) => place(rod, site, 0));
      return placeAll(merged(rods, 2 * object.radius >= object.spacing), object);
    }
    default:
      throw new Error(`A ${object.shape} has no flat outline.`);
  }
}

export function centreOfObject(object: SceneObject): Point {
  return "center" in object ? toPoint(object.center) : boxCentre(boundsOf([object.points.map(toPoint)]));
}

function ellipse(radiusX: number, radiusY: number, tolerance: number): Ring {
  // A multiple of four keeps the ellipse's mirror symmetries.
  const needed = Math.PI * Math.sqrt(Math.max(radiusX, radiusY) / (2 * tolerance));
  const count = 4 * clamp(Math.ceil(needed / 4), 4, 16_384);
  return Array.from({ length: count }, (_, i): Point => {
    const angle = (TAU * i) / count;
    return [radiusX * Math.cos(angle), radiusY * Math.sin(angle)];
  });
}

const merged = (rings: Ring[], mayOverlap: boolean): Ring[] =>
  mayOverlap ? unite(rings, quantumFor(rings)) : rings;

const placeAll = (rings: Ring[], { center, angle }: { center: number[]; angle: number }): Ring[] =>
  rings.map((ring) => place(ring, center, angle));

/** Turns a ring about the origin, and then moves the origin to `center`. */
export function place(ring: Ring, center: readonly number[], degrees: number): Ring {
  const cos = Math.cos(toRadians(degrees));
  const sin = Math.sin(toRadians(degrees));
  return ring.map(([x, y]): Point => [center[0] + x * cos - y * sin, center[1] + x * sin + y * cos]);
}
