import { sum } from "../../numerics/scalar";
import type { Poles } from "../../scenario/poles";

/** (66), summed over the poles. The corrections of order 4 are explicit in the damping rates, which bound the step too. */
export function stableStep(poles: Poles, plainStep: number, order: number): number {
  const undamped = 1 / Math.sqrt(plainStep ** -2 + sum(poles.map(({ a0, b0 }) => Math.abs(a0) + b0)) / 4);
  const fastestRate = sum(poles.map(({ a1 }) => Math.abs(a1))) + Math.max(0, ...poles.map(({ b1 }) => b1));
  return order === 4 ? Math.min(undamped, 1 / fastestRate) : undamped;
}
