/** One eigenvalue of a dense complex matrix, by Rayleigh quotient iteration. */
import { abs, add, type Complex, complex, divide } from "./complex";

/** A vector, or a square matrix row by row. */
export interface ComplexVector {
  re: Float64Array;
  im: Float64Array;
}

/** Solves (matrix − shift) x = right, by Gaussian elimination with partial pivoting. */
function solveShifted(matrix: ComplexVector, shift: Complex, right: ComplexVector): ComplexVector {
  const size = right.re.length;
  const rows = Array.from({ length: size }, (_, i) => {
    const [re, im] = (["re", "im"] as const).map((part) => {
      const row = new Float64Array(size + 1);
      row.set(matrix[part].subarray(i * size, (i + 1) * size));
      row[i] -= shift[part];
      row[size] = right[part][i];
      return row;
    });
    return { re, im };
  });
  const eliminate = (row: ComplexVector, pivot: ComplexVector, column: number, from: number): void => {
    const factor = divide(
      complex(row.re[column], row.im[column]),
      complex(pivot.re[column], pivot.im[column]),
    );
    for (let j = from; j <= size; j++) {
      row.re[j] -= factor.re * pivot.re[j] - factor.im * pivot.im[j];
      row.im[j] -= factor.re * pivot.im[j] + factor.im * pivot.re[j];
    }
  };
  for (let column = 0; column < size; column++) {
    const weight = (row: number): number => Math.abs(rows[row].re[column]) + Math.abs(rows[row].im[column]);
    let best = column;
    for (let row = column + 1; row < size; row++) if (weight(row) > weight(best)) best = row;
    // A shift that is exact to the last bit leaves no pivot. Any tiny one points the same way.
    if (weight(best) === 0) rows[best].re[column] = 1e-30;
    [rows[column], rows[best]] = [rows[best], rows[column]];
    for (let row = column + 1; row < size; row++) eliminate(rows[row], rows[column], column, column + 1);
  }
  const solution = { re: new Float64Array(size), im: new Float64Array(size) };
  for (let column = size - 1; column >= 0; column--) {
    const pivot = rows[column];
    const value = divide(
      complex(pivot.re[size], pivot.im[size]),
      complex(pivot.re[column], pivot.im[column]),
    );
    [solution.re[column], solution.im[column]] = [value.re, value.im];
    for (let row = 0; row < column; row++) eliminate(rows[row], pivot, column, size);
  }
  return solution;
}

/** conj(a) · b */
function inner(a: ComplexVector, b: ComplexVector): Complex {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.re.length; i++) {
    re += a.re[i] * b.re[i] + a.im[i] * b.im[i];
    im += a.re[i] * b.im[i] - a.im[i] * b.re[i];
  }
  return complex(re, im);
}

/** The eigenvalue near `guess` whose eigenvector is near `start`. */
export function nearestEigenvalue(matrix: ComplexVector, start: ComplexVector, guess: Complex): Complex {
  let [vector, value] = [start, guess];
  for (let round = 0; round < 20; round++) {
    const next = solveShifted(matrix, value, vector);
    const squared = inner(next, next);
    const step = divide(inner(next, vector), squared);
    value = add(value, step);
    // It converges quadratically, so the next step would be below round-off.
    if (abs(step) < 1e-8 * abs(value)) break;
    const length = Math.sqrt(squared.re);
    vector = { re: next.re.map((part) => part / length), im: next.im.map((part) => part / length) };
  }
  return value;
}
