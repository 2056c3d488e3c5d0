/**
 * Carpenter and Kennedy's Runge-Kutta scheme of five stages and fourth order, which stores one residual:
 * r ← a · r + Δt · f(q, t + c Δt), then q ← q + b · r.
 */
import { abs, add, type Complex, complex, multiply, scale } from "./complex";

export const STAGES = [
  { a: 0, b: 1432997174477 / 9575080441755, c: 0 },
  { a: -567301805773 / 1357537059087, b: 5161836677717 / 13612068292357, c: 1432997174477 / 9575080441755 },
  { a: -2404267990393 / 2016746695238, b: 1720146321549 / 2090206949498, c: 2526269341429 / 6820363962896 },
  { a: -3550918686646 / 2091501179385, b: 3134564353537 / 4481467310338, c: 2006345519317 / 3224310063776 },
  { a: -1275806237668 / 842570457699, b: 2277821191437 / 14882151754819, c: 2802321613138 / 2924317926251 },
] as const;

/** What one step multiplies the solution of q′ = λq by, where z = λΔt. */
function stepFactor(z: Complex): Complex {
  let [value, residual] = [complex(1), complex(0)];
  for (const { a, b } of STAGES) {
    residual = add(scale(residual, a), multiply(z, value));
    value = add(value, scale(residual, b));
  }
  return value;
}

/** The longest stable step for a mode of this rate. A rate that grows is taken as one that does not. */
export function longestStableStep(rate: Complex): number {
  const damped = complex(Math.min(rate.re, 0), rate.im);
  if (abs(damped) === 0) return Infinity;
  // The edge of the stable region lies between these distances from 0, all over the left half plane.
  let [stable, unstable] = [3 / abs(damped), 5 / abs(damped)];
  for (let round = 0; round < 30; round++) {
    const middle = (stable + unstable) / 2;
    if (abs(stepFactor(scale(damped, middle))) <= 1) stable = middle;
    else unstable = middle;
  }
  return stable;
}
