/** The things in a scene that can be picked and moved. */
import { outlineOf, place } from "../geometry/outline";
import {
  boundsOf,
  type Box,
  boxesOverlap,
  distance,
  distanceToSegment,
  type Point,
  type Ring,
  ringsContain,
  segmentsOf,
  toPoint,
} from "../geometry/rings";
import type { Annotation, Monitor, Scenario, SceneObject, Source } from "../scenario/schema";
import { drawingTolerance, roughOutline } from "./rough-outline";

export const LISTS = ["objects", "sources", "monitors", "annotations"] as const;
export type List = (typeof LISTS)[number];
export type Item = SceneObject | Source | Monitor | Annotation;

export interface ItemRef {
  list: List;
  index: number;
}

export const itemAt = (scenario: Scenario, { list, index }: ItemRef): Item => scenario[list][index];

export const isSameRef = (a: ItemRef, b: ItemRef): boolean => a.list === b.list && a.index === b.index;

export const allRefs = (scenario: Scenario): ItemRef[] =>
  LISTS.flatMap((list) => scenario[list].map((_, index) => ({ list, index })));

const outlines = new WeakMap<SceneObject, Ring[]>();

/** Edits replace objects, so an outline never goes stale. */
export function drawnOutline(object: SceneObject, scenario: Scenario): Ring[] {
  const rings =
    outlines.get(object) ?? roughOutline(object, scenario) ?? outlineOf(object, drawingTolerance(scenario));
  outlines.set(object, rings);
  return rings;
}

/** The points that place an item. They are the item's own arrays, so changing them moves it. */
export function anchorsOf(item: Item): number[][] {
  if ("center" in item) return [item.center];
  if ("at" in item) return [item.at];
  if ("from" in item) return [item.from, item.to];
  if ("points" in item) return [...item.points, ...(("holes" in item && item.holes?.flat()) || [])];
  return [];
}

/** The topmost item at a point. Monitors and sources lie above objects, so a probe on a wall can be picked. */
export function pickItem(scenario: Scenario, point: Point, reach: number): ItemRef | undefined {
  return allRefs(scenario).findLast((ref) => {
    const item = itemAt(scenario, ref);
    if ("text" in item) {
      // A character is about as wide as a mouse's reach.
      const ends = [-1, 1].map((side): Point => [
        item.at[0] + side * 0.4 * reach * item.text.length,
        item.at[1],
      ]);
      return distanceToSegment([ends[0], ends[1]], point) <= 1.5 * reach;
    }
    if ("at" in item) return distance(toPoint(item.at), point) <= 1.5 * reach;
    if ("from" in item) return distanceToSegment([toPoint(item.from), toPoint(item.to)], point) <= reach;
    if (!("shape" in item)) return false;
    const rings = drawnOutline(item, scenario);
    // The gaps of a lattice or a grating count as part of it.
    if (item.shape === "lattice" || item.shape === "grating") {
      const [[x, y]] = place([point], [0, 0], -item.angle);
      return boxesOverlap(boundsOf(rings.map((ring) => place(ring, [0, 0], -item.angle))), {
        min: [x, y],
        max: [x, y],
      });
    }
    return (
      ringsContain(rings, point) ||
      segmentsOf(rings).some((edge) => distanceToSegment(edge, point) <= reach / 2)
    );
  });
}

/** The items that lie wholly inside a box. */
export function itemsWithin(scenario: Scenario, box: Box): ItemRef[] {
  return allRefs(scenario).filter((ref) => {
    const item = itemAt(scenario, ref);
    const { min, max } = boundsOf(
      "shape" in item ? drawnOutline(item, scenario) : [anchorsOf(item).map(toPoint)],
    );
    return [0, 1].every(
      (axis) => box.min[axis] <= min[axis] && min[axis] <= max[axis] && max[axis] <= box.max[axis],
    );
  });
}

export function removeItems(scenario: Scenario, refs: readonly ItemRef[]): void {
  for (const { list, index } of [...refs].sort((a, b) => b.index - a.index)) scenario[list].splice(index, 1);
}
