/** The small symmetric tridiagonal matrices that Lanczos' recurrence leaves. */
import type { TridiagonalFunction } from "./operations";

/** The twin of `shaders/krylov/tridiagonal.wgsl`. */
export function applyTridiagonalFunction(
  { diagonal, offDiagonal, upper, series, top, result, change }: TridiagonalFunction,
  memory: Float64Array,
): void {
  const { size } = result;
  // Clenshaw's recurrence, in the matrix X = 2T / top − 1.
  let [current, later] = [new Float64Array(size), new Float64Array(size)];
  let atZero = 0;
  for (let k = series.size - 1; k >= 0; k--) {
    for (let i = 0; i < size; i++) {
      let image = memory[diagonal.at + i] * current[i];
      if (i > 0) image += memory[offDiagonal.at + i - 1] * current[i - 1];
      if (upper) {
        for (let j = i + 1; j < size; j++) image += memory[upper.at + (j * (j - 1)) / 2 + i] * current[j];
      } else if (i + 1 < size) image += memory[offDiagonal.at + i] * current[i + 1];
      later[i] = (k > 0 ? 2 : 1) * ((2 * image) / top - current[i]) - later[i];
    }
    later[0] += memory[series.at + k];
    atZero += (k % 2 ? -1 : 1) * memory[series.at + k];
    [current, later] = [later, current];
  }
  let [moved, correction] = [0, 0];
  for (let i = 0; i < size; i++) {
    moved += (current[i] - (size === 1 ? atZero : memory[result.at + i])) ** 2;
    correction += (current[i] - (i === 0 ? atZero : 0)) ** 2;
  }
  memory.set(current, result.at);
  memory[change.at] = correction > 0 ? Math.sqrt(moved / correction) : 0;
}

export interface Tridiagonal {
  diagonal: number[];
  /** Entry i couples rows i and i + 1. */
  offDiagonal: number[];
}

/** Sturm's count of the eigenvalues below x. */
export function countBelow({ diagonal, offDiagonal }: Tridiagonal, x: number): number {
  let [count, pivot] = [0, 1];
  for (let i = 0; i < diagonal.length; i++) {
    pivot = diagonal[i] - x - (i > 0 ? offDiagonal[i - 1] ** 2 / pivot : 0) || Number.MIN_VALUE;
    if (pivot < 0) count++;
  }
  return count;
}

/** The eigenvalue with `rank` others below it, by bisection. */
export function eigenvalueAt(matrix: Tridiagonal, rank: number): number {
  const { diagonal, offDiagonal } = matrix;
  const reach = (i: number): number => Math.abs(offDiagonal[i - 1] ?? 0) + Math.abs(offDiagonal[i] ?? 0);
  let high = diagonal.reduce((bound, value, i) => Math.max(bound, Math.abs(value) + reach(i)), 0);
  let low = -high;
  for (let round = 0; round < 64; round++) {
    const middle = (low + high) / 2;
    if (countBelow(matrix, middle) > rank) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** The unit eigenvector of an eigenvalue, from the two factorisations that meet where it is largest (Fernando's twist). */
export function eigenvectorOf({ diagonal, offDiagonal }: Tridiagonal, eigenvalue: number): number[] {
  const size = diagonal.length;
  const shifted = diagonal.map((value) => value - eigenvalue);
  const [down, up] = [[...shifted], [...shifted]];
  const safe = (pivot: number): number => pivot || 1e-150;
  for (let i = 1; i < size; i++) down[i] -= offDiagonal[i - 1] ** 2 / safe(down[i - 1]);
  for (let i = size - 2; i >= 0; i--) up[i] -= offDiagonal[i] ** 2 / safe(up[i + 1]);
  const gaps = shifted.map((value, i) => Math.abs(down[i] + up[i] - value));
  const twist = gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);

  const vector = shifted.map((_, i): number => (i === twist ? 1 : 0));
  for (let i = twist - 1; i >= 0; i--) vector[i] = (-offDiagonal[i] * vector[i + 1]) / safe(down[i]);
  for (let i = twist + 1; i < size; i++) vector[i] = (-offDiagonal[i - 1] * vector[i - 1]) / safe(up[i]);
  const length = Math.sqrt(vector.reduce((total, value) => total + value * value, 0));
  return vector.map((value) => value / length);
}
