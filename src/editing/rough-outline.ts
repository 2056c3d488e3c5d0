/**
 * Exact outlines come from polygon booleans, whose time grows with the crossings. The page works them out on its own
 * thread, so a scene that could keep it busy for long is drawn roughly. The solver still gets the exact shapes.
 */
import { place } from "../geometry/outline";
import { areaOf, boundsOf, boxRing, perimeterOf, type Ring, toPoint } from "../geometry/rings";
import { latticeSites } from "../geometry/components";
import { sum } from "../numerics/scalar";
import { vertexCount } from "../scenario/limits";
import type { SceneObject } from "../scenario/schema";

const MOST_WORK = 200_000;

/** A line that runs n times across its own box can cross itself about n² times. */
function workOf(object: SceneObject): number {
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
export function roughOutline(object: SceneObject, objects: readonly SceneObject[]): Ring[] | undefined {
  if (!isIntricate.has(objects)) isIntricate.set(objects, sum(objects.map(workOf)) > MOST_WORK);
  if (!isIntricate.get(objects)) return undefined;
  if (object.shape === "lattice")
    return [place(boxRing(boundsOf([latticeSites(object)])), object.center, object.angle)];
  if (!("points" in object)) return undefined;
  const points = object.points.map(toPoint);
  if (object.shape === "wall") return [[...points, ...points.toReversed()]];
  const holes = object.shape === "polygon" ? (object.holes ?? []) : [];
  return [turning(points, 1), ...holes.map((hole) => turning(hole.map(toPoint), -1))];
}
