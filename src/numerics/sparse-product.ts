import type { SparseMatrix } from "./sparse";

/** output = base + factor · matrix · input. */
export function multiplySparse(
  { offsets, columns, weights }: SparseMatrix,
  input: Float64Array,
  output: Float64Array,
  base?: Float64Array,
  factor = 1,
): void {
  for (let row = 0, entry = 0; row < offsets.length - 1; row++) {
    let total = 0;
    for (const end = offsets[row + 1]; entry < end; entry++) total += weights[entry] * input[columns[entry]];
    output[row] = (base ? base[row] : 0) + factor * total;
  }
}

export function transposeSparse(matrix: SparseMatrix, columnCount: number): SparseMatrix {
  const offsets = new Uint32Array(columnCount + 1);
  for (const column of matrix.columns) offsets[column + 1]++;
  for (let column = 0; column < columnCount; column++) offsets[column + 1] += offsets[column];
  const next = offsets.slice();
  const columns = new Int32Array(matrix.columns.length);
  const weights = new Float64Array(matrix.columns.length);
  for (let row = 0, entry = 0; row < matrix.offsets.length - 1; row++) {
    for (; entry < matrix.offsets[row + 1]; entry++) {
      const place = next[matrix.columns[entry]]++;
      columns[place] = row;
      weights[place] = matrix.weights[entry];
    }
  }
  return { offsets, columns, weights };
}
