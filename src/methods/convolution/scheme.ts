import { centredStep } from "../../nodal/centred";
import { type Memory, type MemoryScheme, OWN_VALUES, SITE_STRIDE, TERM_STRIDE } from "../../nodal/memory";
import type { NodalScheme } from "../../nodal/scheme";
import { sum } from "../../numerics/scalar";
import type { Poles } from "../../scenario/poles";
import type { Settings } from "../../solver/contract";

/** The orders of the wave's update and of the memory's. */
const ORDERS: Record<string, [number, number]> = { order2: [2, 2], mixed: [2, 4], order4: [4, 4] };

/** (35) and (56). Λ is the step over the plain limit. */
function stableStep(poles: Poles, plainStep: number, order: number): number {
  const W = sum(poles.map(({ a0 }) => a0));
  const margin = (dt: number): number => {
    const [lambda, omegaSquared] = [dt / plainStep, W * dt ** 2];
    if (order === 2) return 1 - lambda - omegaSquared / 4;
    return 0.8 * omegaSquared ** 2 + 16 * lambda ** 2 - 14.4 * omegaSquared - 64 * lambda + 48;
  };
  // Both margins fall all the way to this bound.
  let [low, high] = [0, Math.min(plainStep, 2 / Math.sqrt(W))];
  for (let halving = 0; halving < 60; halving++) {
    if (margin((low + high) / 2) >= 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return Math.min(low, (order === 2 ? 0.5 : 0.68) / Math.max(...poles.map(({ b1 }) => b1)));
}

/** No current flows at time 0. A field that starts inside the metal has no smooth past, so this is second order. */
function start({ sites, terms }: Memory, _: Float64Array, state: Float64Array, cells: number): void {
  for (let at = 0; at < sites.length; at += SITE_STRIDE) {
    const [node, own, firstTerm, count] = sites.subarray(at, at + SITE_STRIDE);
    for (let pole = 0; pole < count; pole++) {
      const [omegaSquared, , , theta] = terms.subarray(TERM_STRIDE * (firstTerm + pole));
      state[own + OWN_VALUES + 2 * pole] = -theta * state[node];
      state[cells + node] += (omegaSquared * state[node]) / 2;
    }
    for (let back = 1; back <= OWN_VALUES; back++)
      state[own + back - 1] = state[node] - back * state[cells + node];
  }
}

export type ConvolutionScheme = NodalScheme & { order: number; memory: MemoryScheme };

export function schemeFor({ choices }: Settings): ConvolutionScheme {
  const [order, memoryOrder] = ORDERS[choices.scheme];
  return {
    order,
    stableStep: (rateX, rateY) => 1 / Math.hypot(rateX, rateY),
    step: (lambdaX, lambdaY) => centredStep(order, lambdaX, lambdaY),
    memory: {
      constants: { ORDER: order, MEMORY_ORDER: memoryOrder },
      termOf: ({ a0, b1 }, dt) => [
        a0 * dt ** 2,
        b1 * dt,
        -Math.expm1(-b1 * dt),
        (b1 * dt) / (memoryOrder === 4 ? 3 : 2),
      ],
      stableStep: (poles, plainStep) => stableStep(poles, plainStep, order),
      start,
    },
  };
}
