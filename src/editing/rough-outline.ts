/**
 * Exact outlines come from polygon booleans, whose time grows with the crossings. The page works them out on its own
 * thread, so a scene that could keep it busy for long is drawn roughly. The solver still gets the exact shapes.
 */
import { place, verticesRound } from "../geometry/outline";
import { areaOf, boundsOf, boxRing, perimeterOf, type Ring, toPoint } from "../geometry/rings";
import { latticeSites } from "../geometry/components";
import { clamp, sum } from "../numerics/scalar";
import { extentsOf } from "../scenario/domain";
import { vertexCount } from "../scenario/limits";
import type { Profile, Scenario, SceneObject } from "../scenario/schema";

/** About the vertices and crossings that the page can resolve in a moment. */
export const MOST_WORK = 200_000;

/** Fine enough for any screen. */
export const drawingTolerance = ({ domain }: Scenario): number => 2e-5 * Math.max(...extentsOf(domain));

/** A line that runs n times across its own box can cross itself about n² times. */
export function workOf(object: SceneObject | Profile, tolerance: number): number {
  if ("profile" in object) return workOf(object.profile, tolerance);
  if (object.shape === "lattice") {
    const { columns, rows, radius, spacing } = object;
    const overlaps = clamp(((2 * radius) / spacing) ** 2, 1, columns * rows);
    return columns * rows * verticesRound(radius, tolerance) * overlaps;
  }
  if (object.shape === "grating")
    return vertexCount(object) * clamp(object.width / object.spacing, 1, object.count);
  if (!("points" in object)) return vertexCount(object);
  const rings = [object.points, ...(("holes" in object && object.holes) || [])].map((ring) =>
    ring.map(toPoint),
  );
  const passes = perimeterOf(rings) / (perimeterOf([boxRing(boundsOf(rings))]) / 4 || 1);
  return (object.shape === "polygon" ? 1 : 10) * (vertexCount(object) + passes ** 2);
}

const isIntricate = new WeakMap<readonly SceneObject[], boolean>();

const turning = (ring: Ring, sense: number): Ring => (areaOf([ring]) * sense < 0 ? ring.toReversed() : ring);

/** Undefined if the object is to be drawn exactly. */
export function roughOutline(object: SceneObject, scenario: Scenario): Ring[] | undefined {
  const { objects } = scenario;
  const work = (): number => sum(objects.map((each) => workOf(each, drawingTolerance(scenario))));
  if (!isIntricate.has(objects)) isIntricate.set(objects, work() > MOST_WORK);
  if (!isIntricate.get(objects)) return undefined;
  if (object.shape === "lattice")
    return [place(boxRing(boundsOf([latticeSites(object)])), object.center, object.angle)];
  if (!("points" in object)) return undefined;
  const points = object.points.map(toPoint);
  if (object.shape === "wall") return [[...points, ...points.toReversed()]];
  const holes = object.shape === "polygon" ? (object.holes ?? []) : [];
  return [turning(points, 1), ...holes.map((hole) => turning(hole.map(toPoint), -1))];
}
