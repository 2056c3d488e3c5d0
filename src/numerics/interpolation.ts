/** Weights on the consecutive integer nodes `first`, `first + 1`, … */
export interface Stencil {
  first: number;
  weights: number[];
}

/** Lagrange interpolation at `position` from the `count` (even) nearest integer nodes, from `low` to `high`. */
export function lagrangeStencil(
  position: number,
  count: number,
  [low, high] = [-Infinity, Infinity],
): Stencil {
  const first = Math.max(low, Math.min(Math.floor(position) - count / 2 + 1, high - count + 1));
  const weights: number[] = [];
  for (let node = 0; node < count; node++) {
    let weight = 1;
    for (let other = 0; other < count; other++) {
      if (other !== node) weight *= (position - first - other) / (node - other);
    }
    weights.push(weight);
  }
  return { first, weights };
}

/** The quadratic B-spline about `position`. Its variance is ¼ wherever that lies between the nodes. */
export function splineStencil(position: number): Stencil {
  const nearest = Math.round(position);
  const t = position - nearest;
  return { first: nearest - 1, weights: [(0.5 - t) ** 2 / 2, 0.75 - t * t, (0.5 + t) ** 2 / 2] };
}

/**
 * Weights that give the value at the origin of a plane fitted to scattered samples, nearer ones counting more.
 * Offsets are in cells. A slope that the samples do not determine is taken as zero.
 */
export function planeFitWeights(offsets: readonly (readonly [number, number])[]): number[] {
  const importance = offsets.map(([x, y]) => 1 / (0.25 + x * x + y * y) ** 2);
  const total = importance.reduce((a, b) => a + b, 0);
  const mean = (term: (x: number, y: number) => number): number =>
    offsets.reduce((partial, [x, y], i) => partial + importance[i] * term(x, y), 0) / total;

  const meanX = mean((x) => x);
  const meanY = mean((_, y) => y);
  const ridge = 1e-6;
  const xx = mean((x) => (x - meanX) ** 2) + ridge;
  const yy = mean((_, y) => (y - meanY) ** 2) + ridge;
  const xy = mean((x, y) => (x - meanX) * (y - meanY));
  const determinant = xx * yy - xy * xy;
  const slopeX = (yy * meanX - xy * meanY) / determinant;
  const slopeY = (xx * meanY - xy * meanX) / determinant;
  return offsets.map(
    ([x, y], i) => (importance[i] / total) * (1 - slopeX * (x - meanX) - slopeY * (y - meanY)),
  );
}
