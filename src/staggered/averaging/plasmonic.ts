/**
 * Averaging for a slanted interface near its plasmon resonance, where one material's b is about minus the other's.
 *
 * There every ripple on the surface resonates, and any error that favours one material excites them all.
 * `slanted.ts` has such errors, because its weights suit one positive ratio of b. This block has no weights to
 * tune, treats both materials alike, and gives a flux q along the normal its exact forces at every frequency:
 *
 *   K = (1 − θ) Q Qᵀ / Σ Aₖ bₖ  +  Σ (Aₖ / bₖ) (θ Pₖ Pₖᵀ + G Gᵀ)
 *
 * G reads the slope along the tangent, Pₖ the normal slope in material k, and Q = Σ Aₖ Pₖ their mean. The series
 * and the parallel form agree on q, so θ only sets how stiffly the element resists a twist of its four nodes.
 */
import type { Point } from "../../geometry/rings";
import { abs, add, type Complex, complex, divide } from "../../numerics/complex";
import { sum } from "../../numerics/scalar";
import {
  EDGE_AXES,
  EDGES,
  type FluxMaterial,
  inSeries,
  inertiaAt,
  type Response,
  responseOf,
} from "./element";
import { type EdgeSplit, shareOfEdge } from "./slanted";

/** Reads the twist, which a uniform slope does not have. */
const TWIST = [0.5, -0.5, 0.5, -0.5];
/** A plain element has 0.5. Less keeps the twist's own resonances away from the surface's. */
const TWIST_STIFFNESS = 0.02;
/** How near the ratio of b must come to −1. Further off, `slanted.ts` is the more accurate. */
const NEAR_RESONANCE = 1.5;
/** So it is wherever the band reaches a ratio larger than this, at which this block has false lines. */
const HIGHEST_CONTRAST = 8;

/** Wherever in the band one b is negative and the other not, the negative one over the other. */
export function metalContrasts(
  materials: readonly FluxMaterial[],
  angularBand: readonly number[],
): Complex[] {
  if (materials.every(({ fluxPoles }) => fluxPoles.length === 0)) return [];
  return angularBand.flatMap((omega) => {
    const [low, high] = materials.map((material) => inertiaAt(material, omega)).sort((a, b) => a.re - b.re);
    return low.re < 0 && high.re > 0 ? [divide(low, high)] : [];
  });
}

export const isPlasmonic = (contrasts: readonly Complex[]): boolean =>
  contrasts.some((ratio) => abs(add(ratio, complex(1))) < NEAR_RESONANCE) &&
  contrasts.every((ratio) => abs(ratio) < HIGHEST_CONTRAST);

export function plasmonicResponses(
  materials: readonly FluxMaterial[],
  normal: Point,
  edges: readonly EdgeSplit[],
): Response[] {
  const tangent: Point = [-normal[1], normal[0]];
  const G = EDGES.map((e) => tangent[EDGE_AXES[e]] / 2);
  const Q = EDGES.map((e) => normal[EDGE_AXES[e]] / 2);
  // The slopes of a field that rises along the normal in the first material only.
  const kink = EDGES.map((e) => normal[EDGE_AXES[e]] * shareOfEdge(edges[e], 0));
  const twistOfKink = sum(EDGES.map((e) => TWIST[e] * kink[e]));
  const share = sum(EDGES.map((e) => Q[e] * kink[e]));
  const A = [share, 1 - share];
  const P = [A[1], -A[0]].map((lever) => EDGES.map((e) => Q[e] + (lever * TWIST[e]) / twistOfKink));
  const theta = Math.min(1, (TWIST_STIFFNESS * twistOfKink ** 2) / (A[0] * A[1]));

  const series = inSeries(materials.map((material, k) => ({ ...material, share: A[k] })));
  return [
    responseOf(series, (e, f) => (1 - theta) * Q[e] * Q[f]),
    ...materials.map((material, k) =>
      responseOf(material, (e, f) => A[k] * (theta * P[k][e] * P[k][f] + G[e] * G[f])),
    ),
  ];
}
