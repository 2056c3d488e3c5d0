/** Eigenvalues of very small complex matrices, as roots of the characteristic polynomial. */
import { abs, add, type Complex, complex, divide, multiply, polar, scale, sqrt, subtract } from "./complex";
import { TAU } from "./scalar";

export type ComplexMatrix = Complex[][];

const MOST_SWEEPS = 100;

const product = (a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix =>
  a.map((row) => row.map((_, j) => row.map((entry, k) => multiply(entry, b[k][j])).reduce(add)));

const addToDiagonal = (matrix: ComplexMatrix, value: Complex): ComplexMatrix =>
  matrix.map((row, i) => row.with(i, add(row[i], value)));

/** By Faddeev and LeVerrier's recurrence. The coefficients run from the highest power, whose own is 1. */
function characteristicPolynomial(matrix: ComplexMatrix): Complex[] {
  const coefficients = [complex(1)];
  let power = matrix;
  for (let k = 1; k <= matrix.length; k++) {
    coefficients.push(scale(power.map((row, i) => row[i]).reduce(add), -1 / k));
    if (k < matrix.length) power = product(matrix, addToDiagonal(power, coefficients[k]));
  }
  return coefficients;
}

/** Suits matrices up to about 6 × 6. A double eigenvalue comes out to half the digits. */
export function eigenvalues(matrix: ComplexMatrix): Complex[] {
  const coefficients = characteristicPolynomial(matrix);
  if (matrix.length === 2) {
    const middle = scale(coefficients[1], -0.5);
    const half = sqrt(subtract(multiply(middle, middle), coefficients[2]));
    return [add(middle, half), subtract(middle, half)];
  }

  // Durand and Kerner's iteration, from a circle of the roots' own size.
  const radius = Math.max(...coefficients.slice(1).map((value, k) => abs(value) ** (1 / (k + 1))));
  const roots = matrix.map((_, i) => polar(radius, 0.4 + (TAU * i) / matrix.length));
  for (let sweep = 0, largest = radius; sweep < MOST_SWEEPS && largest > 1e-13 * radius; sweep++) {
    largest = 0;
    for (const [i, root] of roots.entries()) {
      const value = coefficients.reduce((partial, next) => add(multiply(partial, root), next));
      const gaps = roots.reduce(
        (partial, other, j) => (j === i ? partial : multiply(partial, subtract(root, other))),
        complex(1),
      );
      if (abs(gaps) === 0) continue;
      const step = divide(value, gaps);
      roots[i] = subtract(root, step);
      largest = Math.max(largest, abs(step));
    }
  }
  return roots;
}
