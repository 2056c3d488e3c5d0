/** The largest stable steps, given a = c/h along x and b = c/h along y. In 1D, b is 0. */

/** Solves λx² + λy² + λx + λy = 1. The printed solution, (107), allows unstable steps. */
export function secondOrderLimit(a: number, b: number): number {
  const squares = a * a + b * b;
  return (Math.sqrt((a + b) ** 2 + 4 * squares) - (a + b)) / (2 * squares);
}

/** The paper's fit (113) in 2D. */
export function fourthOrderLimit(a: number, b: number): number {
  const SIGMA = 2.175;
  return b === 0 ? 1.09 / a : 1.075 / (a ** SIGMA + b ** SIGMA) ** (1 / SIGMA);
}
