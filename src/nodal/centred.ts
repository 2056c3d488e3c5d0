/** The centred leapfrog schemes for a plain material, to which the dispersive methods add their poles. */
import { besideSurfaces, degreeOf, type Operator, plus, times, X, Y, ZERO } from "./operator";
import type { Leapfrog } from "./scheme";

/** Order 2 is Δt²c²Δ₂. Order 4 is Δt²c²Δ₄ + (Δt²c²Δ₂)²/12, where the second term cancels the error in time. */
export function centredStep(order: number, lambdaX: Operator, lambdaY: Operator): Leapfrog {
  const [alongX, alongY] = [times(lambdaX, lambdaX, X), times(lambdaY, lambdaY, Y)];
  const second = plus(alongX, alongY);
  if (order === 2) return { kind: "leapfrog", S: second, F: ZERO };
  const S = plus(second, times(-1 / 12, alongX, X), times(-1 / 12, alongY, Y), times(1 / 12, second, second));
  return { kind: "leapfrog", S, F: times(1 / 6, second) };
}

/** The same step, but of order 2 beside the surfaces of objects, where u has a kink. */
export function secondOrderAtSurfaces(step: Leapfrog): Leapfrog {
  const corrections = step.S.filter((term) => degreeOf(term) > 1);
  return { ...step, S: [...step.S, ...besideSurfaces(times(-1, corrections))] };
}
