/** A linear combination of entries of a vector. A column may appear more than once. */
export type Terms = [column: number, weight: number][];

/** Compressed sparse rows: row r holds the entries from `offsets[r]` up to `offsets[r + 1]`. */
export interface SparseMatrix {
  offsets: Uint32Array;
  columns: Int32Array;
  weights: Float64Array;
}

export const scaleTerms = (terms: Terms, factor: number): Terms =>
  terms.map(([column, weight]) => [column, weight * factor]);

export const rowCount = (matrix: SparseMatrix): number => matrix.offsets.length - 1;

/** Packs rows, summing repeated columns and dropping zeros. */
export function packRows(rows: Iterable<Terms>): SparseMatrix {
  const offsets = [0];
  const columns: number[] = [];
  const weights: number[] = [];
  const merged = new Map<number, number>();
  for (const row of rows) {
    const mayRepeat = row.length > 2 || (row.length === 2 && row[0][0] === row[1][0]);
    if (mayRepeat) {
      merged.clear();
      for (const [column, weight] of row) merged.set(column, (merged.get(column) ?? 0) + weight);
    }
    for (const [column, weight] of mayRepeat ? merged : row) {
      if (weight === 0) continue;
      columns.push(column);
      weights.push(weight);
    }
    offsets.push(columns.length);
  }
  return {
    offsets: new Uint32Array(offsets),
    columns: new Int32Array(columns),
    weights: new Float64Array(weights),
  };
}

export type Values = Float64Array | Float32Array;

export function rowDot(matrix: SparseMatrix, row: number, vector: Values): number {
  const { offsets, columns, weights } = matrix;
  let total = 0;
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
    total += weights[entry] * vector[columns[entry]];
  }
  return total;
}

/** The weighted sum of combinations, with each column once. */
export function sumTerms(parts: Iterable<readonly [weight: number, terms: Terms]>): Terms {
  const merged = new Map<number, number>();
  for (const [factor, terms] of parts) {
    for (const [column, weight] of terms) merged.set(column, (merged.get(column) ?? 0) + factor * weight);
  }
  return [...merged].filter(([, weight]) => weight !== 0);
}

/** Σ weights[i] · rows[i] */
export const weighTerms = (weights: readonly number[], rows: readonly Terms[]): Terms =>
  sumTerms(weights.map((weight, i) => [weight, rows[i]]));
