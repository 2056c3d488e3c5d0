/** Square matrices of up to a few thousand rows, stored row by row. ml-matrix is several times slower at that size. */

/** The inverse, by LU factors with partial pivoting. It overwrites `matrix` with the factors. */
export function invertByLu(matrix: Float64Array, size: number): Float64Array {
  const order = factorise(matrix, size);
  const inverse = new Float64Array(size * size);
  // L⁻¹ is lower triangular, so row k of it ends at column k.
  for (let row = 0; row < size; row++) {
    inverse[row * size + row] = 1;
    subtractRows(inverse, matrix, size, row, [0, row], (last) => last + 1);
  }
  for (let row = size - 1; row >= 0; row--) {
    subtractRows(inverse, matrix, size, row, [row + 1, size], () => size);
    const pivot = matrix[row * size + row];
    for (let at = row * size; at < (row + 1) * size; at++) inverse[at] /= pivot;
  }
  for (let row = 0; row < size; row++) {
    const permuted = inverse.slice(row * size, (row + 1) * size);
    for (let column = 0; column < size; column++) inverse[row * size + order[column]] = permuted[column];
  }
  return inverse;
}

/** Returns the original number of each row. */
function factorise(matrix: Float64Array, size: number): number[] {
  const order = Array.from({ length: size }, (_, row) => row);
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let row = k + 1; row < size; row++) {
      if (Math.abs(matrix[row * size + k]) > Math.abs(matrix[best * size + k])) best = row;
    }
    const pivotRow = matrix.slice(best * size, (best + 1) * size);
    matrix.copyWithin(best * size, k * size, (k + 1) * size).set(pivotRow, k * size);
    [order[k], order[best]] = [order[best], order[k]];
    for (let start = (k + 1) * size; start < size * size; start += size) {
      const factor = (matrix[start + k] /= pivotRow[k]);
      if (factor === 0) continue;
      for (let column = k + 1; column < size; column++) matrix[start + column] -= factor * pivotRow[column];
    }
  }
  return order;
}

/** Takes factors[row, k] times row k from a row of `values`, for each k in a range, four to a sweep. */
function subtractRows(
  values: Float64Array,
  factors: Float64Array,
  size: number,
  row: number,
  [first, end]: [number, number],
  lengthOf: (k: number) => number,
): void {
  const start = row * size;
  let k = first;
  for (; k + 4 <= end; k += 4) {
    const [a, b, c, d] = factors.subarray(start + k, start + k + 4);
    for (let to = start, from = k * size, stop = start + lengthOf(k + 3); to < stop; to++, from++) {
      values[to] -=
        a * values[from] +
        b * values[from + size] +
        c * values[from + 2 * size] +
        d * values[from + 3 * size];
    }
  }
  for (; k < end; k++) {
    for (let column = lengthOf(k) - 1; column >= 0; column--)
      values[start + column] -= factors[start + k] * values[k * size + column];
  }
}

export function multiplyDense(matrix: Float64Array, input: Float64Array, output: Float64Array): void {
  for (let row = 0, at = 0; row < output.length; row++) {
    let total = 0;
    for (let column = 0; column < input.length; column++) total += matrix[at++] * input[column];
    output[row] = total;
  }
}
