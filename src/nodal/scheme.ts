/**
 * Schemes for the wave equation in second-order form, u_tt = c²Δu, with all unknowns at the nodes.
 * The state is u and w, which is Δt · u_t or else the last step's change in u.
 */
import type { MemoryScheme } from "./memory";
import type { Operator } from "./operator";

/** u ← u + w + A u + B w and w ← w + C u + D w, with the old values on the right. */
export interface OneStep {
  kind: "one-step";
  blocks: [A: Operator, B: Operator, C: Operator, D: Operator];
  /** Adds the MinMod limiter of `limiter.ts`. */
  isLimited?: boolean;
}

/** u″ − 2u′ + u = S u′ over three levels. The first step adds w + S u / 2 + F w, with w = Δt · u_t. */
export interface Leapfrog {
  kind: "leapfrog";
  S: Operator;
  F: Operator;
}

export type Step = OneStep | Leapfrog;

export interface NodalScheme {
  /** The largest stable step, given c/h along x and y. In 1D the second is 0. */
  stableStep(rateX: number, rateY: number): number;
  /** The share of that step that is safe in a scene with objects, if not all of it. */
  shareWithSurfaces?: number;
  /** The step for these Courant numbers, each an `Operator` from `courantFactor`. In 1D the second is zero. */
  step(lambdaX: Operator, lambdaY: Operator): Step;
  /** For a leapfrog scheme: the operator of a corrector that damps short waves. */
  dissipation?(lambdaX: Operator, lambdaY: Operator): Operator;
  /** For a leapfrog scheme that has dispersive materials. */
  memory?: MemoryScheme;
}

/** The step as the four blocks of a `OneStep`. */
export const blocksOf = (step: Step): OneStep["blocks"] =>
  step.kind === "one-step" ? step.blocks : [step.S, [], step.S, []];
