/** The six schemes. P marks those from Poisson's formula, and C the conventional ones that the paper compares them with. */
import { plus, times, X, Y, ZERO } from "../../nodal/operator";
import type { NodalScheme } from "../../nodal/scheme";
import { nodalSolver } from "../../nodal/solver";
import { generateOperators } from "./generator";

/** The checkerboard mode sets every limit. For five and thirteen points it needs λx² + λy² ≤ 1. */
const plainLimit: NodalScheme["stableStep"] = (a, b) => 1 / Math.hypot(a, b);

/** λx² + λy² − ⅔ λx² λy² ≤ 1, which on square cells is (48). */
function ninePointLimit(a: number, b: number): number {
  const sum = a * a + b * b;
  return Math.sqrt(2 / (sum + Math.sqrt(sum * sum - (8 / 3) * (a * b) ** 2)));
}

/** From the first `monomials` monomials. The march is u″ = 2 A u′ − u, and the matched first step is A u + B w. */
const generated = (
  monomials: number,
  start: "matched" | "conventional",
  stableStep: NodalScheme["stableStep"],
): NodalScheme => ({
  stableStep,
  step(lambdaX, lambdaY) {
    const { A, B } = generateOperators(monomials, lambdaX, lambdaY);
    return { kind: "leapfrog", S: times(2, A), F: start === "matched" ? B : ZERO };
  },
});

/** (49): its leading error in space is the same in every direction. */
const isotropic: NodalScheme = {
  stableStep: (a, b) => Math.min(Math.sqrt(3 / 2) * plainLimit(a, b), 1 / a, 1 / b),
  step(lambdaX, lambdaY) {
    const [alongX, alongY] = [times(lambdaX, lambdaX, X), times(lambdaY, lambdaY, Y)];
    const cross = alongY.length > 0 ? plus(times(1 / 12, alongX, Y), times(1 / 12, alongY, X)) : ZERO;
    return { kind: "leapfrog", S: plus(alongX, alongY, cross), F: ZERO };
  },
};

const SCHEMES: Record<string, NodalScheme> = {
  p5: generated(6, "matched", plainLimit),
  c5: generated(6, "conventional", plainLimit),
  p9: generated(11, "matched", ninePointLimit),
  c9: isotropic,
  p13: generated(15, "matched", plainLimit),
  c13: generated(15, "conventional", plainLimit),
};

export const solver = nodalSolver(({ choices }) => SCHEMES[choices.scheme]);
