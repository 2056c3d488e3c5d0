/** Builds a 3D scene's grids, or says why not and what resolution would do. */
import { atLeast, roundTo } from "../../../numerics/scalar";
import { InputError } from "../../../scenario/errors";
import type { Scenario } from "../../../scenario/schema";
import { Composite, Orphan } from ".";
import { bodiesOf } from "./bodies";
import { latticeOf } from "./lattice";
import { layOut, type Layout, type Request, type Squeeze, squeezesOf } from "./layout";

const PATH = ["solver", "resolution"];
const OTHERS = 'use "nodal-dg" or "conformal", which take any shape.';
const MOST_TRIES = 12;

export interface Demands {
  /** The most values that the back end can hold in one array, and the most that these grids would need. */
  capacity: number;
  longestArray(layout: Layout): number;
  /** What else needs room, such as a source near a wall. */
  squeezes(resolution: number): Squeeze[];
}

export function generateGrids(
  scenario: Scenario,
  request: Request,
  demands: Demands,
): { composite: Composite; warnings: string[] } {
  const bodies = bodiesOf(scenario);
  if (typeof bodies === "string") throw InputError.at(["objects"], bodies);
  const { resolution } = request;
  const squeezesAt = (other: number): Squeeze[] =>
    [...squeezesOf(scenario, bodies, { ...request, resolution: other }), ...demands.squeezes(other)].sort(
      (a, b) => b.factor - a.factor,
    );
  // The lattice alone is tried first, since even the charts for an absurd resolution would fill the memory.
  const fitsAt = (other: number): boolean =>
    latticeOf(scenario.domain, other).counts.reduce((a, b) => a * b) <= demands.capacity &&
    demands.longestArray(layOut(scenario, bodies, { ...request, resolution: other })) <= demands.capacity;

  const [worst] = squeezesAt(resolution) as (Squeeze | undefined)[];
  if (worst) {
    let [enough, left] = [resolution, [worst]];
    for (let tries = 0; tries < MOST_TRIES && left.length > 0; tries++)
      left = squeezesAt((enough = atLeast(enough * Math.max(left[0].factor, 1.005))));
    const isCured = left.length === 0 && fitsAt(enough);
    const cure = isCured
      ? `A resolution of ${enough} would do, or`
      : "No resolution that this back end can hold would do. Change the drawing, or";
    throw refusal(
      `${worst.cause} for overlapping grids at resolution ${resolution}. ${cure} ${OTHERS}`,
      isCured ? enough : undefined,
    );
  }
  if (!fitsAt(resolution)) {
    let largest = roundTo(resolution, 3);
    while (largest > 1e-300 && !fitsAt(largest / 2)) largest /= 2;
    while (largest > 1e-300 && !fitsAt(largest)) largest = roundTo(0.98 * largest, 3);
    const isCured = largest > 1e-300 && squeezesAt(largest).length === 0;
    const cure = isCured
      ? `Use ${largest} or less, or`
      : "None that fits leaves room for them. Shrink the domain, or";
    const message = `At ${resolution} the overlapping grids need more than this back end can hold. ${cure} use "conformal", which needs far less memory.`;
    throw refusal(message, isCured ? largest : undefined);
  }

  const layout = layOut(scenario, bodies, request);
  const warnings = layout.bodies.flatMap(({ rounding, object }, k) => {
    if (rounding <= bodies[k].rounding) return [];
    const choice = request.cornerRadius
      ? ""
      : ' That is the least that this resolution allows. Set "cornerRadius" to keep one shape at every resolution.';
    return `The edges of objects[${object}] are rounded to a radius of ${roundTo(rounding, 2)}.${choice}`;
  });
  try {
    return { composite: new Composite(layout, request), warnings };
  } catch (error) {
    if (!(error instanceof Orphan)) throw error;
    const place = error.at.map((part) => roundTo(part, 3)).join(", ");
    throw refusal(
      `The grids cannot overlap enough near (${place}) at resolution ${resolution}. Raise it, or ${OTHERS}`,
    );
  }
}

function refusal(message: string, resolution?: number): InputError {
  const error = InputError.at(PATH, message);
  error.remedy = { at: [], resolution, method: "conformal" };
  return error;
}
