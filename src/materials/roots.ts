/** The modes of a uniform dispersive material. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { add, type Complex, complex, divide, multiply, subtract } from "../numerics/complex";
import type { Poles } from "../scenario/poles";

/** Coefficients, from the constant up. */
type Polynomial = number[];

const product = (a: Polynomial, b: Polynomial): Polynomial =>
  Array.from({ length: a.length + b.length - 1 }, (_, k) =>
    a.reduce((total, value, i) => total + value * (b[k - i] ?? 0), 0),
  );

const valueAt = (polynomial: Polynomial, s: Complex): Complex =>
  polynomial.reduceRight((total, coefficient) => add(multiply(total, s), complex(coefficient)), complex(0));

/**
 * The 2 N + 2 rates s at which a wave exp(st + ikx) can go: s² (1 + χ(s)) + c²k² = 0, with χ relative to ε∞.
 * A root with Re s > 0 means that the material itself grows.
 */
export function dispersionRoots(poles: Poles, ck: number): Complex[] {
  let [cleared, denominator] = [[ck ** 2, 0, 1], [1]];
  for (const { a0, a1, b0, b1 } of poles) {
    const added = product([0, 0, a0, a1], denominator);
    cleared = product(cleared, [b0, b1, 1]).map((value, k) => value + (added[k] ?? 0));
    denominator = product(denominator, [b0, b1, 1]);
  }
  const degree = cleared.length - 1;
  const companion = Matrix.zeros(degree, degree);
  for (let row = 0; row < degree; row++) {
    if (row > 0) companion.set(row, row - 1, 1);
    companion.set(row, degree - 1, -cleared[row]);
  }
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  const slope = cleared.slice(1).map((value, k) => (k + 1) * value);
  // One step of Newton's method recovers the last digits.
  return realEigenvalues.map((re, i) => {
    const s = complex(re, imaginaryEigenvalues[i]);
    const polished = subtract(s, divide(valueAt(cleared, s), valueAt(slope, s)));
    return Number.isFinite(polished.re) ? polished : s;
  });
}
