/** Jacobi polynomials on [−1, 1], and the quadrature rules that come from them. */

/** P_n^(α,β)(x), in the classical normalisation. */
export function jacobi(n: number, alpha: number, beta: number, x: number): number {
  let [before, value] = [1, (alpha - beta + (alpha + beta + 2) * x) / 2];
  if (n === 0) return before;
  for (let k = 2; k <= n; k++) {
    const c = 2 * k + alpha + beta;
    const rising = (c - 1) * (c * (c - 2) * x + alpha ** 2 - beta ** 2) * value;
    const falling = 2 * (k + alpha - 1) * (k + beta - 1) * c * before;
    [before, value] = [value, (rising - falling) / (2 * k * (k + alpha + beta) * (c - 2))];
  }
  return value;
}

export const jacobiSlope = (n: number, alpha: number, beta: number, x: number): number =>
  n === 0 ? 0 : ((n + alpha + beta + 1) / 2) * jacobi(n - 1, alpha + 1, beta + 1, x);

/** The roots of P_n^(α,α), ascending, by Newton's method from their asymptotic places. */
function roots(n: number, alpha: number): number[] {
  return Array.from({ length: n }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75 + alpha / 2)) / (n + 0.5 + alpha));
    for (let round = 0; round < 8; round++) x -= jacobi(n, alpha, alpha, x) / jacobiSlope(n, alpha, alpha, x);
    return x;
  });
}

export interface Rule {
  nodes: number[];
  weights: number[];
}

const rules: Rule[] = [];

/** Gauss and Legendre's rule, exact to degree 2 · count − 1. */
export function gaussRule(count: number): Rule {
  if (rules[count]) return rules[count];
  const nodes = roots(count, 0);
  const weights = nodes.map((x) => 2 / ((1 - x * x) * jacobiSlope(count, 0, 0, x) ** 2));
  return (rules[count] = { nodes, weights });
}

/** The degree + 1 points of Gauss and Lobatto's rule. */
export const lobattoNodes = (degree: number): number[] => [-1, ...roots(degree - 1, 1), 1];
