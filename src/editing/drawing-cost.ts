/** The page draws a scene on its own thread, so it must know beforehand if that would take long. */
import { verticesRound } from "../geometry/outline";
import { roundTo, sum } from "../numerics/scalar";
import { isInSpace } from "../scenario/domain";
import type { Profile, Scenario, SceneObject } from "../scenario/schema";
import { drawingTolerance, MOST_WORK, workOf } from "./rough-outline";

/** Past any of these, merely drawing the scene holds the page up for seconds. Solids each have a mesh of their own. */
const HEAVY = { flatWork: 5e6, solids: 1000, materials: 2000 };

/** The size of a flat shape's curves, which sets how many vertices they are drawn with. */
function radiusOf(object: SceneObject | Profile): number {
  if ("profile" in object) return radiusOf(object.profile);
  if ("aperture" in object) return object.aperture;
  if (object.shape === "ellipse") return Math.max(...object.size) / 2;
  return object.shape === "circle" ? object.radius : 0;
}

/** Why drawing the scene would hold the page up, in a sentence. Undefined if it would not. */
export function drawingCost(scenario: Scenario): string | undefined {
  const { objects, materials, view } = scenario;
  const tolerance = drawingTolerance(scenario);
  const isSolid = isInSpace(scenario) || view?.surface;
  const work = sum(
    objects.map((object) => workOf(object, tolerance) + verticesRound(radiusOf(object), tolerance)),
  );
  const count = (value: number): string => roundTo(value, 2).toLocaleString("en");
  const kinds = Object.keys(materials).length;
  if (kinds > HEAVY.materials) return `It has ${count(kinds)} materials.`;
  if (isSolid && objects.length > HEAVY.solids) return `It has ${count(objects.length)} solids.`;
  if (work <= (isSolid ? MOST_WORK : HEAVY.flatWork)) return undefined;
  return `Its outlines have about ${count(work)} vertices and crossings.`;
}
