/** The polynomial through values at any nodes. */

/** The Lagrange polynomials on `nodes`, at x. */
export function lagrangeValues(nodes: readonly number[], x: number): number[] {
  return nodes.map((node, i) =>
    nodes.reduce((value, other, j) => (j === i ? value : (value * (x - other)) / (node - other)), 1),
  );
}

/** Their slopes. */
export function lagrangeSlopes(nodes: readonly number[], x: number): number[] {
  return nodes.map((node, i) => {
    let [value, slope] = [1, 0];
    nodes.forEach((other, j) => {
      if (j === i) return;
      slope = (slope * (x - other) + value) / (node - other);
      value *= (x - other) / (node - other);
    });
    return slope;
  });
}

/** Weights that give a derivative, at `position`, of the polynomial through values at `nodes`. Order 0 is its value. */
export function derivativeWeights(nodes: readonly number[], position: number, order: number): number[] {
  return nodes.map((node, i) => {
    // The derivatives of the node's Lagrange polynomial, by the product rule, one factor at a time.
    const derivatives = Array.from({ length: order + 1 }, (_, k): number => (k === 0 ? 1 : 0));
    nodes.forEach((other, j) => {
      if (j === i) return;
      for (let k = order; k >= 0; k--)
        derivatives[k] =
          (derivatives[k] * (position - other) + k * (derivatives[k - 1] ?? 0)) / (node - other);
    });
    return derivatives[order];
  });
}

/** Entry [k][m] is the weight of the value at `nodes[m]` in the k-th derivative, at 0, of the polynomial through them all. */
export function derivativeTable(nodes: readonly number[]): number[][] {
  const weights = nodes.map(() => nodes.map(() => 0));
  nodes.forEach((own, m) => {
    // The cardinal polynomial's coefficients, built up one factor at a time.
    const coefficients = nodes.map((_, k): number => (k === 0 ? 1 : 0));
    for (const other of nodes.filter((_, n) => n !== m)) {
      for (let k = nodes.length - 1; k >= 0; k--)
        coefficients[k] = ((k > 0 ? coefficients[k - 1] : 0) - other * coefficients[k]) / (own - other);
    }
    for (let k = 0, factorial = 1; k < nodes.length; factorial *= ++k)
      weights[k][m] = factorial * coefficients[k];
  });
  return weights;
}

/** x choose count: the factor of a simplex's Lagrange polynomial that is 0 at x = 0, …, count − 1 and 1 at x = count. */
export const binomial = (x: number, count: number): number =>
  count === 0 ? 1 : (binomial(x, count - 1) * (x - count + 1)) / count;
