import { centredStep } from "../../nodal/centred";
import {
  laplacian,
  type Memory,
  type MemoryScheme,
  OWN_VALUES,
  SITE_STRIDE,
  TERM_STRIDE,
} from "../../nodal/memory";
import { nodalSolver } from "../../nodal/solver";
import { sum } from "../../numerics/scalar";
import type { Poles } from "../../scenario/poles";
import { kernels } from "./kernels";

/** (66), summed over the poles. The corrections of order 4 are explicit in the damping rates, which bound the step too. */
function stableStep(poles: Poles, plainStep: number, order: number): number {
  const undamped = 1 / Math.sqrt(plainStep ** -2 + sum(poles.map(({ a0, b0 }) => Math.abs(a0) + b0)) / 4);
  const fastestRate = sum(poles.map(({ a1 }) => Math.abs(a1))) + Math.max(...poles.map(({ b1 }) => b1));
  return order === 4 ? Math.min(undamped, 1 / fastestRate) : undamped;
}

/**
 * The poles' share of the Taylor series for the step before time 0, from P = P_t = 0.
 * A number in a name is that of time derivatives, each times Δt.
 */
function start(memory: Memory, fields: Float64Array, state: Float64Array, cells: number): void {
  const { sites, terms, scratch } = memory;
  const termsAt = (at: number): Float64Array[] =>
    Array.from({ length: sites[at + 3] }, (_, pole) => terms.subarray(TERM_STRIDE * (sites[at + 2] + pole)));
  const secondsAt = (at: number): number[] =>
    termsAt(at).map(([A0, A1]) => A0 * fields[sites[at]] + A1 * fields[cells + sites[at]]);
  for (let at = 0; at < sites.length; at += SITE_STRIDE) fields[scratch[0] + sites[at]] = -sum(secondsAt(at));

  for (let site = 0, at = 0; at < sites.length; site++, at += SITE_STRIDE) {
    const [node, own] = [sites[at], sites[at + 1]];
    const P2 = secondsAt(at);
    const E2 = laplacian(memory, fields, site, 0) - sum(P2);
    const P3 = termsAt(at).map(([A0, A1, , B1], m) => A0 * fields[cells + node] + A1 * E2 - B1 * P2[m]);
    const E3 = laplacian(memory, fields, site, cells) - sum(P3);
    const P4 = termsAt(at).map(([A0, A1, B0, B1], m) => A0 * E2 + A1 * E3 - B0 * P2[m] - B1 * P3[m]);
    const changes = P2.map((_, m) => -P2[m] / 2 + P3[m] / 6 - P4[m] / 24);
    changes.forEach((change, m) => (state[own + OWN_VALUES + 2 * m + 1] = change));
    state[cells + node] -= sum(changes) + laplacian(memory, fields, site, scratch[0]) / 24;
    state[own + 1] = state[node] - state[cells + node];
  }
}

const memoryScheme = (order: number): MemoryScheme => ({
  constants: { ORDER: order },
  termOf: ({ a0, a1, b0, b1 }, dt) => [a0 * dt ** 2, a1 * dt, b0 * dt ** 2, b1 * dt],
  stableStep: (poles, plainStep) => stableStep(poles, plainStep, order),
  start,
});

export const solver = nodalSolver(({ choices }) => {
  const order = choices.scheme === "order2" ? 2 : 4;
  return {
    stableStep: (rateX, rateY) => 1 / Math.hypot(rateX, rateY),
    step: (lambdaX, lambdaY) => centredStep(order, lambdaX, lambdaY),
    memory: memoryScheme(order),
  };
}, kernels);
