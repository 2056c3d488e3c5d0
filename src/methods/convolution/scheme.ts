import { centredStep } from "../../nodal/centred";
import {
  laplacian,
  type Memory,
  type MemoryScheme,
  OWN_VALUES,
  SITE_STRIDE,
  TERM_STRIDE,
} from "../../nodal/memory";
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

/**
 * No current flows at time 0, so Ψ = 0. The past values of E that the recursions need are its Taylor series
 * continued backwards. A number in a name is that of time derivatives, each times Δt.
 */
function start(memory: Memory, fields: Float64Array, state: Float64Array, cells: number): void {
  const { sites, terms, scratch } = memory;
  const termsAt = (at: number): Float64Array[] =>
    Array.from({ length: sites[at + 3] }, (_, pole) => terms.subarray(TERM_STRIDE * (sites[at + 2] + pole)));
  // The poles' share of E2, which the neighbours need.
  for (let at = 0; at < sites.length; at += SITE_STRIDE)
    fields[scratch[0] + sites[at]] =
      -sum(termsAt(at).map(([omegaSquared]) => omegaSquared)) * fields[sites[at]];

  for (let site = 0, at = 0; at < sites.length; site++, at += SITE_STRIDE) {
    const [node, own, poles] = [sites[at], sites[at + 1], termsAt(at)];
    const waveOf = (plane: number): number => laplacian(memory, fields, site, plane);
    const [E, E1, force] = [fields[node], fields[cells + node], fields[scratch[0] + node]];
    const E2 = waveOf(0) + force;
    const force1 = -sum(poles.map(([omegaSquared, gamma]) => omegaSquared * (E1 - gamma * E)));
    const force2 = -sum(poles.map(([omegaSquared, gamma]) => omegaSquared * (E2 - gamma * (E1 - gamma * E))));
    const E3 = waveOf(cells) + force1;
    state[cells + node] += -force / 2 + force1 / 6 - (waveOf(scratch[0]) + force2) / 24;
    const plasma = sum(poles.map(([omegaSquared]) => omegaSquared));
    poles.forEach(([, gamma, , theta], pole) => {
      state[own + OWN_VALUES + 2 * pole] = -theta * E;
      // (42b) assumes an endless past. What it lacks without one fades as Φ does, so Φ starts with it.
      state[own + OWN_VALUES + 2 * pole + 1] = plasma > 0 ? (gamma * (E1 - gamma * E)) / plasma : 0;
    });
    for (let back = 1; back <= OWN_VALUES; back++)
      state[own + back - 1] = E - back * E1 + (back ** 2 * E2) / 2 - (back ** 3 * E3) / 6;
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
