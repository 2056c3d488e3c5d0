import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { type Complex, complex } from "./complex";

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Estimates of a linear map's outermost eigenvalues, from `steps` of Arnoldi's iteration. */
export function ritzValues(
  apply: (vector: Float64Array) => Float64Array,
  start: Float64Array,
  steps: number,
): Complex[] {
  const unit = (vector: Float64Array, length: number): Float64Array => vector.map((value) => value / length);
  const basis = [unit(start, Math.sqrt(dot(start, start)))];
  const hessenberg = Matrix.zeros(steps, steps);
  for (let column = 0; column < basis.length; column++) {
    const image = apply(basis[column]);
    const before = Math.sqrt(dot(image, image));
    basis.forEach((vector, row) => {
      const overlap = dot(vector, image);
      hessenberg.set(row, column, overlap);
      for (let i = 0; i < image.length; i++) image[i] -= overlap * vector[i];
    });
    const length = Math.sqrt(dot(image, image));
    if (column + 1 === steps || length <= 1e-10 * before) break;
    hessenberg.set(column + 1, column, length);
    basis.push(unit(image, length));
  }
  const last = basis.length - 1;
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(
    hessenberg.subMatrix(0, last, 0, last),
  );
  return realEigenvalues.map((re, i) => complex(re, imaginaryEigenvalues[i]));
}
