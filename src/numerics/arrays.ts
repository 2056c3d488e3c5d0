/** Reductions over long arrays, as plain loops, which are several times faster than iterators. */

export function innerProduct(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The largest magnitude among the first `count` values. */
export function peakOf(state: Float64Array, count: number): number {
  let peak = 0;
  for (let i = 0; i < count; i++) {
    const magnitude = Math.abs(state[i]);
    // Written so that NaN also counts as too large.
    if (!(magnitude <= peak)) peak = magnitude < Infinity ? magnitude : Infinity;
  }
  return peak;
}
