import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { innerProduct } from "./arrays";
import { type Complex, complex } from "./complex";

/** Estimates of a linear map's outermost eigenvalues, from `steps` of Arnoldi's iteration. */
export function ritzValues(
  apply: (vector: Float64Array) => Float64Array,
  start: Float64Array,
  steps: number,
): Complex[] {
  const unit = (vector: Float64Array, length: number): Float64Array => vector.map((value) => value / length);
  const basis = [unit(start, Math.sqrt(innerProduct(start, start)))];
  const hessenberg = Matrix.zeros(steps, steps);
  for (let column = 0; column < basis.length; column++) {
    const image = apply(basis[column]);
    const before = Math.sqrt(innerProduct(image, image));
    basis.forEach((vector, row) => {
      const overlap = innerProduct(vector, image);
      hessenberg.set(row, column, overlap);
      for (let i = 0; i < image.length; i++) image[i] -= overlap * vector[i];
    });
    const length = Math.sqrt(innerProduct(image, image));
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
