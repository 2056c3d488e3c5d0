/** A scene from a link or a file may ask for far more work than its reader expects. */
import { drawingTolerance, MOST_WORK, workOf } from "../editing/rough-outline";
import type { Plan } from "../engine/plan";
import { verticesRound } from "../geometry/outline";
import { roundTo, sum } from "../numerics/scalar";
import { isInSpace } from "../scenario/domain";
import type { Profile, Scenario, SceneObject } from "../scenario/schema";
import { notify } from "./state/notices";
import { useRun } from "./state/run";

/** Node updates for a wave to cross the domain. This many take a minute or more on one core. */
const HEAVY_WORK = 2e10;
const HEAVY_NODES = 5e6;
/** Past any of these, merely drawing the scene holds the page up for seconds. Solids each have a mesh of their own. */
const HEAVY_DRAWING = { flatWork: 5e6, solids: 1000, materials: 2000 };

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
  if (kinds > HEAVY_DRAWING.materials) return `It has ${count(kinds)} materials.`;
  if (isSolid && objects.length > HEAVY_DRAWING.solids) return `It has ${count(objects.length)} solids.`;
  if (work <= (isSolid ? MOST_WORK : HEAVY_DRAWING.flatWork)) return undefined;
  return `Its outlines have about ${count(work)} vertices and crossings.`;
}

export function offerToOpen(cost: string, open: () => void): void {
  notify({
    tone: "info",
    title: "This link is heavy, so it has not opened yet",
    detail: `${cost} Drawing it may hold this tab up for a long time.`,
    action: { label: "Open it anyway", run: open },
  });
}

/** What a very heavy scene costs, in a sentence. Undefined for any other. */
export function heavyCost({ program: { cells, dt }, crossingTime }: Plan): string | undefined {
  const steps = Math.ceil(crossingTime / dt);
  if (cells < HEAVY_NODES && cells * steps < HEAVY_WORK) return undefined;
  const [nodes, crossing] = [cells, steps].map((count) => roundTo(count, 2).toLocaleString("en"));
  return `It has ${nodes} nodes, and a wave takes ${crossing} steps to cross them.`;
}

export function offerToRun(cost: string): void {
  const run = (): void => {
    notify(undefined);
    useRun.setState({ isPlaying: true });
  };
  notify({
    tone: "info",
    title: "This scene is heavy, so it is paused",
    detail: cost,
    action: { label: "Run it", run },
  });
}
