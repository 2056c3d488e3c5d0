/** How fine a grid a scheme needs to carry a wave so far, and what that costs. */
import { linspace, maxAbs } from "../../numerics/scalar";
import { dispersionAt } from "./curves";
import type { Model } from "./model";

export interface Goal {
  /** In wavelengths. */
  distance: number;
  /** The largest error allowed after that distance, in degrees. */
  phaseError: number;
  /** The direction of travel. Without one, the goal must be met in every direction. */
  angle?: number;
}

export interface Cost {
  /** Points per wavelength. This and every finer grid meet the goal. */
  points: number;
  /** For a domain as wide as the distance each way, crossed once. */
  cells: number;
  steps: number;
  /** Multiplications in the whole run. */
  work: number;
  /** The share of the wave's amplitude that arrives, in the direction that loses most. */
  amplitude: number;
}

const COARSEST = 2;
const FINEST = 1e5;
const SEARCH_RATIO = 1.1;

/** Undefined if the step is unstable, or if no practical grid meets the goal. */
export function costOf(model: Model, { distance, phaseError, angle }: Goal): Cost | undefined {
  const angles = angle === undefined && model.dimension === 2 ? linspace(0, 45, 7) : [angle ?? 0];
  const worst = (points: number, key: "phaseSpeed" | "damping", ideal: number): number =>
    maxAbs(angles.map((direction) => dispersionAt(model, { points, angle: direction })[key] - ideal));
  const meetsGoal = (points: number): boolean =>
    360 * distance * worst(points, "phaseSpeed", 1) <= phaseError;
  if (model.courant > model.limit * (1 + 1e-12)) return undefined;

  // The error can pass through zero on a coarse grid, so the search comes down from a grid that is surely fine enough.
  let fine = 64;
  while (!meetsGoal(fine)) {
    fine *= 2;
    if (fine > FINEST) return undefined;
  }
  let coarse = fine;
  while (coarse > COARSEST && meetsGoal(coarse))
    [fine, coarse] = [coarse, Math.max(coarse / SEARCH_RATIO, COARSEST)];
  for (let round = 0; round < 16; round++) {
    const middle = (coarse + fine) / 2;
    if (meetsGoal(middle)) fine = middle;
    else coarse = middle;
  }

  const cells = (distance * fine) ** model.dimension;
  const steps = (distance * fine) / model.courant;
  return {
    points: fine,
    cells,
    steps,
    work: cells * steps * model.work,
    amplitude: Math.exp(-distance * worst(fine, "damping", 0)),
  };
}
