/** Whole-matrix operations on sparse rows, in time linear in their entries. */
import { invertByLu } from "./dense-inverse";
import { maxAbs } from "./scalar";
import { rowCount, type SparseMatrix } from "./sparse";
import { multiplySparse } from "./sparse-product";

/** A dense matrix, row by row, and where its rows and columns go. */
export interface Patch {
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: Float64Array;
}

/** `fill` gives each row's entries to `add`, which sums repeated columns and skips zeros. `room` bounds their number. */
export function buildRows(
  [rows, columnCount]: [number, number],
  room: number,
  fill: (row: number, add: (column: number, weight: number) => void) => void,
): SparseMatrix {
  const offsets = new Uint32Array(rows + 1);
  const [columns, weights] = [new Int32Array(room), new Float64Array(room)];
  const places = new Int32Array(columnCount).fill(-1);
  let [start, end] = [0, 0];
  const add = (column: number, weight: number): void => {
    if (weight === 0 || column >= columnCount) return;
    if (places[column] < start) columns[(places[column] = end++)] = column;
    weights[places[column]] += weight;
  };
  for (let row = 0; row < rows; row++) {
    fill(row, add);
    offsets[row + 1] = start = end;
  }
  return { offsets, columns: columns.slice(0, end), weights: weights.slice(0, end) };
}

/** The sum of the patches. What falls outside the shape is dropped. */
export function sumPatches(patches: readonly Patch[], shape: [rows: number, columns: number]): SparseMatrix {
  // For each row, a linked list of the patches' rows that go there.
  const latest = new Int32Array(shape[0]).fill(-1);
  const [earlier, owners, locals]: number[][] = [[], [], []];
  const nonzeros = new Map<Float64Array, number>();
  let room = 0;
  patches.forEach(({ rows, values }, patch) => {
    const count = nonzeros.get(values) ?? values.reduce((total, value) => total + Number(value !== 0), 0);
    nonzeros.set(values, count);
    room += count;
    for (let i = 0; i < rows.length; i++) {
      if (rows[i] >= shape[0]) continue;
      earlier.push(latest[rows[i]]);
      owners.push(patch);
      latest[rows[i]] = locals.push(i) - 1;
    }
  });
  return buildRows(shape, room, (row, add) => {
    for (let link = latest[row]; link >= 0; link = earlier[link]) {
      const { columns, values } = patches[owners[link]];
      for (let j = 0, at = locals[link] * columns.length; j < columns.length; j++)
        add(columns[j], values[at + j]);
    }
  });
}

/** first + factor · second, both square. */
export function addSparse(first: SparseMatrix, second: SparseMatrix, factor: number): SparseMatrix {
  const size = rowCount(first);
  return buildRows([size, size], first.columns.length + second.columns.length, (row, add) => {
    for (let k = first.offsets[row]; k < first.offsets[row + 1]; k++) add(first.columns[k], first.weights[k]);
    for (let k = second.offsets[row]; k < second.offsets[row + 1]; k++)
      add(second.columns[k], factor * second.weights[k]);
  });
}

export const diagonalMatrix = (weights: Float64Array): SparseMatrix => ({
  offsets: Uint32Array.from({ length: weights.length + 1 }, (_, row) => row),
  columns: Int32Array.from(weights.keys()),
  weights,
});

export function diagonalOf(matrix: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(rowCount(matrix));
  for (let row = 0, entry = 0; row < diagonal.length; row++) {
    for (; entry < matrix.offsets[row + 1]; entry++)
      if (matrix.columns[entry] === row) diagonal[row] += matrix.weights[entry];
  }
  return diagonal;
}

export function applySparse(matrix: SparseMatrix, input: Float64Array): Float64Array {
  const output = new Float64Array(rowCount(matrix));
  multiplySparse(matrix, input, output);
  return output;
}

/** Zeroes, in place, what is only the rounding of a zero. */
export function dropRounding(values: Float64Array): Float64Array {
  const floor = 1e-14 * maxAbs(values);
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) < floor) values[i] = 0;
  return values;
}

/**
 * The sum of the inverses of the matrix's parts on some groups of rows: block Jacobi, or additive Schwarz if the groups
 * overlap. It `isExact` if they are disjoint, and the matrix couples none of them.
 */
export function groupInverse(
  matrix: SparseMatrix,
  groups: readonly ArrayLike<number>[],
): { inverse: SparseMatrix; isExact: boolean } {
  const size = rowCount(matrix);
  if (matrix.columns.length === size)
    return { inverse: diagonalMatrix(matrix.weights.map((value) => 1 / value)), isExact: true };
  const places = new Int32Array(size).fill(-1);
  let [covered, members] = [0, 0];
  const patches = groups.map((group): Patch => {
    const rows = Array.from(group).filter((row) => row < size);
    const block = new Float64Array(rows.length ** 2);
    rows.forEach((row, i) => (places[row] = i));
    rows.forEach((row, i) => {
      for (let k = matrix.offsets[row]; k < matrix.offsets[row + 1]; k++) {
        if (places[matrix.columns[k]] < 0) continue;
        block[i * rows.length + places[matrix.columns[k]]] = matrix.weights[k];
        covered++;
      }
    });
    for (const row of rows) places[row] = -1;
    members += rows.length;
    return { rows, columns: rows, values: invertByLu(block, rows.length) };
  });
  return {
    inverse: sumPatches(patches, [size, size]),
    isExact: members === size && covered === matrix.columns.length,
  };
}

/** The rows of a C with CᵀC equal to a semidefinite matrix, as many as its rank, by Cholesky's method with pivots. */
export function semidefiniteFactor(matrix: Float64Array, size: number): Float64Array {
  const rest = matrix.slice();
  const diagonal = (i: number): number => rest[i * (size + 1)];
  const floor = 1e-11 * maxAbs(matrix);
  const rows: number[] = [];
  for (;;) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (diagonal(i) > diagonal(pivot)) pivot = i;
    if (!(diagonal(pivot) > floor)) return dropRounding(Float64Array.from(rows));
    const scale = 1 / Math.sqrt(diagonal(pivot));
    const row = rest.slice(pivot * size, (pivot + 1) * size).map((value) => value * scale);
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) rest[i * size + j] -= row[i] * row[j];
    rows.push(...row);
  }
}

/** A square matrix, row by row. */
export function toDense({ offsets, columns, weights }: SparseMatrix): Float64Array {
  const size = offsets.length - 1;
  const dense = new Float64Array(size ** 2);
  for (let row = 0, entry = 0; row < size; row++)
    for (; entry < offsets[row + 1]; entry++) dense[row * size + columns[entry]] = weights[entry];
  return dense;
}
