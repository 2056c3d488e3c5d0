import { centredStep } from "../../nodal/centred";
import type { MemoryScheme } from "../../nodal/memory";
import { type Operator, plus, power, times, X, Y } from "../../nodal/operator";
import { nodalSolver } from "../../nodal/solver";
import { sum } from "../../numerics/scalar";
import type { Poles } from "../../scenario/poles";
import { kernels } from "./kernels";
import { startFaces, startNodes } from "./start";

/** (66), summed over the poles. The corrections of order 4 are explicit in the damping rates, which bound the step too. */
function stableStep(poles: Poles, plainStep: number, order: number): number {
  const undamped = 1 / Math.sqrt(plainStep ** -2 + sum(poles.map(({ a0, b0 }) => Math.abs(a0) + b0)) / 4);
  const fastestRate = sum(poles.map(({ a1 }) => Math.abs(a1))) + Math.max(...poles.map(({ b1 }) => b1));
  return order === 4 ? Math.min(undamped, 1 / fastestRate) : undamped;
}

/** (44). The paper gives no coefficient for order 2, so that one is ours. */
function dissipation(order: number, lambdaX: Operator, lambdaY: Operator): Operator {
  const [weight, degree] = order === 4 ? [5 / 576, 3] : [-1 / 32, 2];
  return times(weight, plus(times(lambdaX, power(X, degree)), times(lambdaY, power(Y, degree))));
}

const memoryScheme = (order: number): MemoryScheme => ({
  constants: { ORDER: order },
  termOf: ({ a0, a1, b0, b1 }, dt) => [a0 * dt ** 2, a1 * dt, b0 * dt ** 2, b1 * dt],
  stableStep: (poles, plainStep) => stableStep(poles, plainStep, order),
  start: startNodes,
  startFaces,
});

export const solver = nodalSolver(({ choices, switches }) => {
  const order = choices.scheme === "order2" ? 2 : 4;
  return {
    stableStep: (rateX, rateY) => 1 / Math.hypot(rateX, rateY),
    step: (lambdaX, lambdaY) => centredStep(order, lambdaX, lambdaY),
    dissipation: switches.dissipation
      ? (lambdaX, lambdaY) => dissipation(order, lambdaX, lambdaY)
      : undefined,
    memory: memoryScheme(order),
  };
}, kernels);
