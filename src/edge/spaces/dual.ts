/** A polynomial's value and gradient at a point, carried together so that no derivative is written by hand. */
import { cross, plus, scaled, type Vector } from "../../geometry/vectors";
import { barycentric } from "../../mesh/solid/mesh";
import type { Shapes } from "./space";

export interface Dual {
  value: number;
  slope: Vector;
}

export const ONE: Dual = { value: 1, slope: [0, 0, 0] };

export const product = (...factors: Dual[]): Dual =>
  factors.reduce(
    (a, b) => ({ value: a.value * b.value, slope: plus(scaled(a.slope, b.value), b.slope, a.value) }),
    ONE,
  );

/** α·a + β·b */
export const mix = (alpha: number, a: Dual, beta: number, b: Dual): Dual => ({
  value: alpha * a.value + beta * b.value,
  slope: plus(scaled(a.slope, alpha), b.slope, beta),
});

// prettier-ignore
const SLOPES: Vector[] = [[-1, -1, -1], [1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** The barycentric coordinates of a point of the reference tetrahedron. */
export const lambdasAt = (reference: Vector): Dual[] =>
  barycentric(reference).map((value, i) => ({ value, slope: SLOPES[i] }));

/** tⁿ · P_n^(α,0)(x / t), which is a polynomial in x and t. */
export function scaledJacobi(n: number, alpha: number, x: Dual, t: Dual): Dual {
  let [before, value] = [ONE, mix((alpha + 2) / 2, x, alpha / 2, t)];
  for (let k = 2; k <= n; k++) {
    const c = 2 * k + alpha;
    const scale = 1 / (2 * k * (k + alpha) * (c - 2));
    const rising = product(mix(c * (c - 2), x, alpha ** 2, t), value);
    [before, value] = [
      value,
      mix(scale * (c - 1), rising, -2 * scale * (k + alpha - 1) * (k - 1) * c, product(t, t, before)),
    ];
  }
  return n === 0 ? ONE : value;
}

/** A vector field at a point. */
export interface Form {
  value: Vector;
  curl: Vector;
}

/** f·∇g */
export const along = (f: Dual, g: Dual): Form => ({
  value: scaled(g.slope, f.value),
  curl: cross(f.slope, g.slope),
});

export const difference = (a: Form, b: Form): Form => ({
  value: plus(a.value, b.value, -1),
  curl: plus(a.curl, b.curl, -1),
});

export function toShapes(forms: readonly Form[]): Shapes {
  const [values, curls]: number[][] = [[], []];
  for (const { value, curl } of forms) {
    values.push(value[0], value[1], value[2]);
    curls.push(curl[0], curl[1], curl[2]);
  }
  return { values, curls };
}
