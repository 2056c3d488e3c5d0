/** The centred three-level scheme, which every scheme here runs in its absorbing layers. */
import { type Metric, plainLaplacian } from "./laplacians";
import { type Blend, type Forcing, INCREMENT, POTENTIAL, type Zone } from "./scheme";
import type { Stencil } from "./stencil";

export interface Centred {
  /** Δt²c²Δ, to second order and to the scheme's. */
  L2: Stencil;
  L: Stencil;
  /** L2 twice. It is empty at order 2. */
  L22: Stencil;
  /** The second difference in time: L, and L22 / 12, which cancels the error of the leap. */
  S: Stencil;
}

export function centredOperators(metric: Metric, order: number, laplacian = plainLaplacian): Centred {
  const { plus, times } = metric.calculus;
  const L2 = laplacian(metric, 2);
  const L = order === 2 ? L2 : laplacian(metric, order);
  const L22 = order === 4 ? times(L2, L2) : [];
  return { L2, L, L22, S: plus(L, times(1 / 12, L22)) };
}

/** The sum of past values is the midpoint rule for the integral up to half a step ago. */
export const MIDPOINT_POTENTIAL: Blend = {
  planes: [
    [POTENTIAL, 1],
    [INCREMENT, 1 / 24],
  ],
  timeOffset: -0.5,
};

/** f + Δt² (c²Δf + f_tt) / 12. */
export function centredForcing(metric: Metric, order: number, zones: Zone[], plane: number): Forcing[] {
  if (order === 2) return [{ zones, plane, derivative: 0, operator: 1 }];
  const { plus, times } = metric.calculus;
  return [
    { zones, plane, derivative: 0, operator: plus(1, times(1 / 12, plainLaplacian(metric, 2))) },
    { zones, plane, derivative: 2, operator: 1 / 12 },
  ];
}

/** The Taylor series that gives the last step's change, as operators on u and on Δt · u_t. */
export function stepBack(
  { calculus }: Metric,
  { L2, L, L22 }: Centred,
): [onScalar: Stencil, onRate: Stencil] {
  const { plus, times } = calculus;
  return [plus(times(-1 / 2, L), times(-1 / 24, L22)), plus(1, times(1 / 6, L2))];
}
