import { clamp, TAU, toRadians } from "../numerics/scalar";
import type { Profile, SceneObject } from "../scenario/schema";
import { quantumFor, subtractRings, thicken, unite } from "./boolean";
import { gratingRings, latticeSites, lensRings, mirrorRings, slitsRings } from "./components";
import { boundsOf, type Box, boxCentre, boxRing, type Point, type Ring, toPoint } from "./rings";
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

/** A wall with more points than this is bounded by its path and half its thickness, which leaves out its mitres. */
const LONGEST_EXACT_WALL = 100;

/** The box round a flat object. Unlike its outline, this takes no longer if the object crosses itself. */
export function boundsOfObject(object: SceneObject, tolerance: number): Box {
  const widened = ({ min, max }: Box, by: number): Box => ({
    min: [min[0] - by, min[1] - by],
    max: [max[0] + by, max[1] + by],
  });
  if (object.shape === "polygon") return boundsOf([object.points.map(toPoint)]);
  if (object.shape === "curve") return boundsOf([closedSpline(object.points.map(toPoint), tolerance)]);
  if (object.shape === "lattice")
    return widened(boundsOf([place(latticeSites(object), object.center, object.angle)]), object.radius);
  if (object.shape === "wall" && object.points.length > LONGEST_EXACT_WALL)
    return widened(boundsOf([object.points.map(toPoint)]), object.thickness / 2);
  return boundsOf(outlineOf(object, tolerance));
}

export function centreOfObject(object: SceneObject): Point {
  return "center" in object ? toPoint(object.center) : boxCentre(boundsOf([object.points.map(toPoint)]));
}

/** A multiple of four keeps a circle's mirror symmetries. */
export const verticesRound = (radius: number, tolerance: number): number =>
  4 * clamp(Math.ceil((Math.PI * Math.sqrt(radius / (2 * tolerance))) / 4), 4, 16_384);

function ellipse(radiusX: number, radiusY: number, tolerance: number): Ring {
  const count = verticesRound(Math.max(radiusX, radiusY), tolerance);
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
