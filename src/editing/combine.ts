/** Union, subtraction and erasing. What they make is polygons, one for each separate piece. */
import { intersectRings, quantumFor, subtractRings, thinOut, unite } from "../geometry/boolean";
import { outlineOf } from "../geometry/outline";
import { areaOf, boundsOf, boxesOverlap, piecesOf, type Ring } from "../geometry/rings";
import { InputError } from "../scenario/errors";
import type { Scenario, SceneObject } from "../scenario/schema";
import type { ItemRef } from "./items";
import { grainOf, quantise } from "./transform";

/** Pieces and holes of no more than a few grains' area are dropped. */
export function toPolygons(rings: readonly Ring[], material: string, grain: number): SceneObject[] {
  const tidy = (ring: Ring): Ring =>
    thinOut(ring, grain / 4).map(([x, y]) => [quantise(x, grain / 10), quantise(y, grain / 10)]);
  const kept = rings.map(tidy).filter((ring) => Math.abs(areaOf([ring])) > 4 * grain ** 2);
  return piecesOf(kept).map((piece) => {
    const [points, ...holes] = piece.map((ring) => ring.map((point) => [...point]));
    return { shape: "polygon", points, ...(holes.length > 0 ? { holes } : {}), material };
  });
}

/** The result takes the lowest object's material and its place in the stack. */
export function combineObjects(
  scenario: Scenario,
  refs: readonly ItemRef[],
  operation: "union" | "subtract",
): ItemRef[] {
  const indices = refs
    .filter(({ list }) => list === "objects")
    .map(({ index }) => index)
    .sort((a, b) => a - b);
  const grain = grainOf(scenario);
  const [base, ...others] = indices.map((index) => outlineOf(scenario.objects[index], grain));
  const all = [...base, ...others.flat()];
  const rings =
    operation === "union" ? unite(all, quantumFor(all)) : subtractRings(base, others.flat(), quantumFor(all));
  const pieces = toPolygons(rings, scenario.objects[indices[0]].material, grain);
  if (pieces.length === 0)
    throw new InputError("Nothing would be left: the upper objects cover all of the lowest.");
  for (const index of indices.toReversed()) scenario.objects.splice(index, 1);
  scenario.objects.splice(indices[0], 0, ...pieces);
  return pieces.map((_, i) => ({ list: "objects", index: indices[0] + i }));
}

/** Cuts `stroke` out of every object. Those that it misses stay as they are. */
export function erase(scenario: Scenario, stroke: readonly Ring[]): void {
  const grain = grainOf(scenario);
  const reach = boundsOf(stroke);
  scenario.objects = scenario.objects.flatMap((object) => {
    const rings = outlineOf(object, grain);
    if (!boxesOverlap(boundsOf(rings), reach)) return [object];
    const quantum = quantumFor([...rings, ...stroke]);
    if (intersectRings(rings, stroke, quantum).length === 0) return [object];
    return toPolygons(subtractRings(rings, stroke, quantum), object.material, grain);
  });
}
