/**
 * What holds on a wall, from Henshaw's (3.4), (3.5) and (7.15) to (7.18): the physical conditions, and those that follow
 * from them by putting c²Δ for each ∂²/∂t². Derivatives are taken out along the normal (r) and along the wall (s).
 */
import type { WaveMedium } from "../sources/currents";

/** The sum of weight · ∂ᵖ/∂rᵖ ∂^q/∂s^q on the wall. */
export type Jet = [p: number, q: number, weight: number][];

/** What a jet acts on: u, or the flux's part along the node's own normal or tangent. */
export type Part = "scalar" | "normal" | "tangent";

/** The sum of its terms is zero on metal. Times `factor`, it is the same on both sides of an interface. */
export interface Condition {
  terms: [Part, Jet][];
  factor?: (medium: WaveMedium) => number;
  /** Set for those that only order 4 needs. Second-order differences suffice in them. */
  isDerived?: boolean;
}

/** The curvature, and its first two derivatives along the wall. */
export type Bending = [k: number, k1: number, k2: number];

const R: Jet = [[1, 0, 1]];
const S: Jet = [[0, 1, 1]];
const FOURTH_DIFFERENCE: Jet = [[4, 0, 1]];
const negated = (jet: Jet): Jet => jet.map(([p, q, weight]) => [p, q, -weight]);

/** Δ = ∂r² + (κ/H) ∂r + (1/H) ∂s (1/H) ∂s with H = 1 + κr, and its derivatives, all at r = 0. */
// prettier-ignore
function laplacians([k, k1, k2]: Bending): Record<"L" | "Lr" | "Ls" | "LL", Jet> {
  return {
    L: [[2, 0, 1], [1, 0, k], [0, 2, 1]],
    Lr: [[3, 0, 1], [2, 0, k], [1, 0, -k * k], [1, 2, 1], [0, 2, -2 * k], [0, 1, -k1]],
    Ls: [[2, 1, 1], [1, 1, k], [1, 0, k1], [0, 3, 1]],
    LL: [
      [4, 0, 1], [3, 0, 2 * k], [2, 0, -k * k], [1, 0, k ** 3 + k2],
      [2, 2, 2], [1, 2, -2 * k],
      [0, 4, 1], [0, 2, 4 * k * k], [0, 1, 5 * k * k1],
    ],
  };
}

const on = (part: Part, jet: Jet): Condition["terms"] => [[part, jet]];
const divergence = (alongR: Jet, alongS: Jet): Condition["terms"] => [
  ...on("normal", alongR),
  ...on("tangent", alongS),
];
const curl = (alongR: Jet, alongS: Jet): Condition["terms"] => [
  ...on("tangent", alongR),
  ...on("normal", negated(alongS)),
];

/** Besides u = 0. The fourth difference stands for Δ²u = 0, as in (9.8). */
export function pinnedScalar(bending: Bending): Condition[] {
  return [
    { terms: on("scalar", laplacians(bending).L) },
    { terms: on("scalar", FOURTH_DIFFERENCE), isDerived: true },
  ];
}

export function freeScalar(bending: Bending): Condition[] {
  return [{ terms: on("scalar", R) }, { terms: on("scalar", laplacians(bending).Lr), isDerived: true }];
}

/** For the flux in TE, which is E turned by a right angle, besides n · w = 0. These are (9.4) to (9.8). */
export function fluxOnMetal(bending: Bending): Condition[] {
  const { L, Lr, Ls } = laplacians(bending);
  return [
    { terms: curl(R, S) },
    { terms: on("normal", L) },
    { terms: curl(Lr, Ls), isDerived: true },
    { terms: on("normal", FOURTH_DIFFERENCE), isDerived: true },
  ];
}

/** Besides the continuity of u. */
export function scalarAcross(bending: Bending): Condition[] {
  const { L, Lr, LL } = laplacians(bending);
  return [
    { terms: on("scalar", R), factor: ({ b }) => 1 / b },
    { terms: on("scalar", L), factor: ({ a, b }) => 1 / (a * b) },
    { terms: on("scalar", Lr), factor: ({ a, b }) => 1 / (a * b * b), isDerived: true },
    { terms: on("scalar", LL), factor: ({ a, b }) => 1 / (a * b) ** 2, isDerived: true },
  ];
}

/** Besides the continuity of n · w and of b τ · w. */
export function fluxAcross(bending: Bending): Condition[] {
  const { L, Lr, Ls, LL } = laplacians(bending);
  return [
    { terms: curl(R, S) },
    { terms: divergence(R, S), factor: ({ a }) => 1 / a },
    { terms: on("tangent", L), factor: ({ a }) => 1 / a },
    { terms: on("normal", L), factor: ({ a, b }) => 1 / (a * b) },
    { terms: curl(Lr, Ls), factor: ({ a, b }) => 1 / (a * b), isDerived: true },
    { terms: divergence(Lr, Ls), factor: ({ a, b }) => 1 / (a * a * b), isDerived: true },
    { terms: on("tangent", LL), factor: ({ a, b }) => 1 / (a * a * b), isDerived: true },
    { terms: on("normal", LL), factor: ({ a, b }) => 1 / (a * b) ** 2, isDerived: true },
  ];
}
