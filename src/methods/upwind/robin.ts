/** The ghost values beyond a wall where ∂u/∂y = αu, equations (128) to (130). They serve for u and for w alike. */
import { scaleTerms, type Terms } from "../../numerics/sparse";

/**
 * Row 0 lies on the wall, the negative rows inside, and rows 1, 2, … are ghosts. Returns each ghost's terms in the rows
 * from −3 to 0. `a` is α times the spacing, and with a = 0 the ghosts are mirror images.
 */
export function robinGhosts(order: number, a: number): Terms[] {
  if (order <= 2) {
    const first: Terms = [
      [-1, 1],
      [0, 2 * a],
    ];
    return [first, [[-2, 1], [-1, -8], [0, -12 * a], ...scaleTerms(first, 8)]];
  }

  // 8u₁ − u₂ = slope, and −(12 + 16a) u₁ + (6 + a) u₂ = curvature.
  const slope: Terms = [
    [0, 12 * a],
    [-2, -1],
    [-1, 8],
  ];
  const curvature: Terms = [
    [-2, 6 - a],
    [-1, 16 * a - 12],
    [0, -30 * a],
  ];
  const first = scaleTerms([...curvature, ...scaleTerms(slope, 6 + a)], 1 / (36 - 8 * a));
  const second = [...scaleTerms(first, 8), ...scaleTerms(slope, -1)];
  return [
    first,
    second,
    [[0, 60 * a], [-3, 1], [-2, -9], [-1, 45], ...scaleTerms(first, -45), ...scaleTerms(second, 9)],
  ];
}
