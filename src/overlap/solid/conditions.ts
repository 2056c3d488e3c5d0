/**
 * What holds on a wall in 3D, for the parts of E along a node's own tangents and normal. Each physical condition is
 * followed, at order 4, by the same one for E_tt = c²ΔE: Henshaw's (9.4) to (9.8), and (7.15) to (7.18) with two tangents.
 *
 * With n along the normal and K the sum of the curvatures, Δ = ∂n² + K ∂n + Δs, where Δs acts along the wall.
 */
import type { WaveMedium } from "../../sources/currents";
import { type Field, product, type Stencil } from "../stencil";

/** The operators along a wall, with lengths in steps along the normal. */
export interface Surface {
  /** K, and its rate of change along the normal. */
  K: Field;
  Kn: Field;
  /** Δs to the scheme's order, to second order, and from every other node, which keeps short waves out of a guess. */
  laplacian: Stencil;
  narrow: Stencil;
  wide: Stencil;
  /** The rate of change of Δs along the normal. */
  laplacianSlope: Stencil;
  /** Minus the derivative along each tangent, to the scheme's order and to second order. */
  falls: Stencil[];
  narrowFalls: Stencil[];
}

/** A vector on the wall: E, or the latest guess at ∂E/∂n or at ΔE. */
export type WallVector = "field" | "slope" | "laplacian";

/** An operator along the wall, on a vector's part along one of the node's own axes. The normal is axis 2. */
export type Along = [vector: WallVector, axis: number, operator: Stencil];

/** The sum of its terms is zero on metal. Times `factor`, it is the same on both sides of an interface. */
export interface Condition {
  /** The weights of ∂ᵖ/∂nᵖ. Each may be given in parts. */
  jet: [p: number, weight: Field][];
  along?: Along[];
  factor?: (medium: WaveMedium) => number;
  /** Set for those that only order 4 needs. Second-order differences suffice in them. */
  isDerived?: boolean;
}

export const NORMAL = 2;

type Terms = Required<Pick<Condition, "jet" | "along">>;

const joined = (...parts: Terms[]): Terms => ({
  jet: parts.flatMap(({ jet }) => jet),
  along: parts.flatMap(({ along }) => along),
});

const scaled = (stencil: Stencil, factor: Field): Stencil =>
  stencil.map(({ offset, weight }) => ({ offset, weight: product(factor, weight) }));

// prettier-ignore
function termsOn(surface: Surface, axis: number): Record<"L" | "Ln" | "KL" | "LL" | "div", Terms> {
  const { K, Kn, laplacian, narrow, wide, laplacianSlope } = surface;
  return {
    div: { jet: [[1, 1], [0, K]], along: [] },
    L: { jet: [[2, 1], [1, K]], along: [["field", axis, laplacian]] },
    Ln: { jet: [[3, 1], [2, K], [1, Kn]], along: [["field", axis, laplacianSlope], ["slope", axis, wide]] },
    KL: { jet: [[2, K], [1, product(K, K)]], along: [["field", axis, scaled(narrow, K)]] },
    // The leading terms of Δ² keep the order, as the fourth difference does in (9.8).
    LL: { jet: [[4, 1], [3, product(2, K)]], along: [] },
  };
}

/** Besides n × E = 0, by which div E is (∂n + K) of the normal part. So is div ΔE. */
export function onMetal(surface: Surface, axis: number): Condition[] {
  const { L, Ln, KL, div } = termsOn(surface, axis);
  if (axis === NORMAL) return [div, { ...joined(Ln, KL), isDerived: true }];
  return [L, { jet: [[4, 1]], isDerived: true }];
}

/**
 * Besides the continuity of n × E and of ε n · E. A medium has a = ε and b = μ. The paper makes div E continuous. It is
 * zero, so c² div E will do as well, and only that makes the problem self-adjoint. Otherwise a dense sphere's modes grow.
 */
export function acrossInterface(surface: Surface, axis: number): Condition[] {
  const { L, Ln, LL } = termsOn(surface, axis);
  if (axis === NORMAL) {
    const spread = (vector: WallVector, falls: Stencil[]): Along[] =>
      falls.map((fall, tangent) => [vector, tangent, scaled(fall, -1)]);
    const derived = joined(Ln, { jet: [], along: spread("laplacian", surface.narrowFalls) });
    return [
      { jet: [[1, 1]], along: spread("field", surface.falls), factor: ({ a, b }) => 1 / (a * b) },
      { ...L, factor: ({ b }) => 1 / b },
      { ...derived, factor: ({ a, b }) => 1 / (a * b) ** 2, isDerived: true },
      { ...LL, factor: ({ a, b }) => 1 / (a * b * b), isDerived: true },
    ];
  }
  const twist: Terms = { jet: [], along: [["laplacian", NORMAL, surface.narrowFalls[axis]]] };
  return [
    { jet: [[1, 1]], along: [["field", NORMAL, surface.falls[axis]]], factor: ({ b }) => 1 / b },
    { ...L, factor: ({ a, b }) => 1 / (a * b) },
    { ...joined(Ln, twist), factor: ({ a, b }) => 1 / (a * b * b), isDerived: true },
    { ...LL, factor: ({ a, b }) => 1 / (a * b) ** 2, isDerived: true },
  ];
}
