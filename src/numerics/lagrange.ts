/** Entry [k][m] is the weight of the value at `nodes[m]` in the k-th derivative, at 0, of the polynomial through them all. */
export function derivativeWeights(nodes: readonly number[]): number[][] {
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
