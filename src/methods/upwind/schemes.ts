/**
 * The schemes of Banks and Henshaw, "Upwind schemes for the wave equation in second-order form", in undivided
 * differences, with w = Δt · u_t. The digit in a name is the order of accuracy.
 */
import { besideSurfaces, type Operator, plus, power, times, X, Y, ZERO } from "../../nodal/operator";
import type { NodalScheme, OneStep } from "../../nodal/scheme";
import { fourthOrderLimit, secondOrderLimit } from "./limits";

/** What acts on u, and what acts on w. */
type Pair = [onU: Operator, onW: Operator];

/** The operators that the schemes are written in. */
function notation(
  lambdaX: Operator,
  lambdaY: Operator,
): { P: Operator; P4: Operator; Q: (k: number) => Operator; N: Operator } {
  const fourthOrder = (difference: Operator): Operator =>
    plus(difference, times(-1 / 12, difference, difference));
  return {
    // Δt² c²Δ, to second and to fourth order.
    P: plus(times(lambdaX, lambdaX, X), times(lambdaY, lambdaY, Y)),
    P4: plus(times(lambdaX, lambdaX, fourthOrder(X)), times(lambdaY, lambdaY, fourthOrder(Y))),
    // The jumps in w across the faces, which damp.
    Q: (k) => plus(times(lambdaX, power(X, k)), times(lambdaY, power(Y, k))),
    N: times(lambdaX, lambdaY, plus(lambdaY, times(-1, lambdaX)), X, Y, plus(X, times(-1, Y))),
  };
}

/** The changes in u and in w, as sums of the terms of a Taylor series in time with these weights. */
function series(terms: Pair[], inU: number[], inW: number[]): OneStep {
  const sum = (weights: number[], part: number): Operator =>
    plus(...terms.map((term, k) => times(weights[k], term[part])));
  return { kind: "one-step", blocks: [sum(inU, 0), sum(inU, 1), sum(inW, 0), sum(inW, 1)] };
}

/** (47), (48) and (98) to (100). */
function firstOrder(lambdaX: Operator, lambdaY: Operator): OneStep {
  const { P, Q } = notation(lambdaX, lambdaY);
  return series([[P, times(1 / 2, Q(1))]], [1 / 2], [1]);
}

/** (7) and (8), the exact solution for piecewise data averaged over a cell. */
function firstOrderAveraged(lambdaX: Operator, lambdaY: Operator): OneStep {
  const [A, B, C, D] = firstOrder(lambdaX, lambdaY).blocks;
  return { kind: "one-step", blocks: [plus(A, times(1 / 8, X)), B, C, D] };
}

/** (56), (57) and (103) to (106). */
function secondOrder(lambdaX: Operator, lambdaY: Operator): OneStep {
  const { P, Q } = notation(lambdaX, lambdaY);
  return series([[plus(P, times(1 / 4, Q(1), P)), plus(times(1 / 2, P), times(-1 / 8, Q(2)))]], [1 / 2], [1]);
}

/** (73) to (75) and (110) to (112). The last weight in u is 1/18, not 1/20, because the paper integrates by Gauss's rule. */
function fourthOrder(lambdaX: Operator, lambdaY: Operator): OneStep {
  const { P, P4, Q, N } = notation(lambdaX, lambdaY);
  const terms: Pair[] = [
    [P4, times(5 / 288, Q(3))],
    [plus(times(-1 / 8, Q(2), P), times(1 / 24, N)), P4],
    [times(1 / 2, P, P), plus(times(-1 / 12, Q(2), P), times(1 / 48, N))],
    [times(1 / 12, Q(1), P, P), times(1 / 6, P, P)],
  ];
  return series(terms, [1 / 2, 1 / 6, 1 / 12, 1 / 18], [1, 1 / 2, 1 / 3, 1 / 4]);
}

/** Appendix A.2. For each block, the coefficients of X to X⁴, each by its power of λ. */
const SIXTH_ORDER: Record<number, number>[][] = [
  [
    { 2: 1 / 2 },
    { 2: -1 / 24, 4: 1 / 24 },
    { 2: 1 / 180, 4: -1 / 144, 6: 1 / 720 },
    { 3: 7 / 1440, 5: -1 / 720, 7: 29 / 288000 },
  ],
  [
    { 2: 1 / 6 },
    { 2: -1 / 72, 4: 1 / 120 },
    { 2: 1 / 540, 4: -1 / 720, 6: 29 / 144000 },
    { 1: -31 / 17280, 3: 43 / 34560, 5: -1 / 3456 },
  ],
  [
    { 2: 1 },
    { 2: -1 / 12, 4: 1 / 6 },
    { 2: 1 / 90, 4: -1 / 36, 6: 1 / 120 },
    { 3: 7 / 480, 5: -1 / 144, 7: 1 / 1440 },
  ],
  [
    { 2: 1 / 2 },
    { 2: -1 / 24, 4: 1 / 24 },
    { 2: 1 / 180, 4: -1 / 144, 6: 1 / 720 },
    { 1: -31 / 8640, 3: 43 / 8640, 5: -1 / 576 },
  ],
];

function sixthOrder(lambda: Operator): OneStep {
  const termsOf = (coefficients: Record<number, number>, k: number): Operator[] =>
    Object.entries(coefficients).map(([exponent, weight]) =>
      times(weight, power(lambda, Number(exponent)), power(X, k + 1)),
    );
  const [A, B, C, D] = SIXTH_ORDER.map((block) => plus(...block.flatMap(termsOf)));
  return { kind: "one-step", blocks: [A, B, C, D] };
}

/**
 * Ours. Orders 4 and 6 damp only just enough to be stable, and a surface upsets the cancellations between their terms.
 * So beside one they get a share of UW2's damping too, and a shorter step to make room for it. Both numbers come from the
 * eigenvalues of random scenes. Without them, a mode can grow by 0.3% a step.
 */
const SURFACE_DAMPING = 0.15;
const SURFACE_STEP = 0.8;

const guarded = (
  step: (lambdaX: Operator, lambdaY: Operator) => OneStep,
  stableStep: NodalScheme["stableStep"],
): NodalScheme => ({
  stableStep,
  shareWithSurfaces: SURFACE_STEP,
  step(lambdaX, lambdaY) {
    const [A, B, C, D] = step(lambdaX, lambdaY).blocks;
    const damping = (share: number): Operator =>
      besideSurfaces(times((-share * SURFACE_DAMPING) / 8, notation(lambdaX, lambdaY).Q(2)));
    return { kind: "one-step", blocks: [A, [...B, ...damping(1 / 2)], C, [...D, ...damping(1)]] };
  },
});

export const SCHEMES: Record<string, NodalScheme> = {
  uw1a: { step: firstOrderAveraged, stableStep: (a) => (1 + Math.sqrt(5)) / (4 * a) },
  uw1: { step: firstOrder, stableStep: (a, b) => 1 / (a + b) },
  uw2: { step: secondOrder, stableStep: secondOrderLimit },
  hr2: {
    step: (lambdaX, lambdaY) => ({ ...secondOrder(lambdaX, lambdaY), isLimited: true }),
    stableStep: secondOrderLimit,
  },
  uw4: guarded(fourthOrder, fourthOrderLimit),
  uw6: guarded(sixthOrder, (a) => 0.95 / a),
  // (17). Dropping the jumps from any other scheme would leave it unstable.
  c2: {
    step: (lambdaX, lambdaY) => ({ kind: "leapfrog", S: notation(lambdaX, lambdaY).P, F: ZERO }),
    stableStep: (a, b) => 1 / Math.hypot(a, b),
  },
};
