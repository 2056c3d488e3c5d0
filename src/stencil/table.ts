/**
 * A sparse matrix whose rows are stencils: their columns are counted from the row's own unknown. A stretch of
 * regular unknowns shares one stencil, and an irregular unknown has its own, so one kernel applies both.
 */
import type { SparseMatrix, Terms } from "../numerics/sparse";

export interface StencilTable {
  /** One row for each stencil. */
  stencils: SparseMatrix;
  /** For each stretch of unknowns: the first, how many, and their stencil. An unknown in none is dead, and stays 0. */
  runs: Int32Array;
}

const RUN_LENGTH = 3;

export class TableBuilder {
  private readonly runs: number[] = [];
  private readonly offsets = [0];
  private readonly shifts: number[] = [];
  private readonly weights: number[] = [];

  /** Gives an unknown its row, whose terms must each name a different unknown. */
  set(index: number, terms: Terms): void {
    const start = this.offsets[this.offsets.length - 2];
    const isSame =
      this.endsAt(index) &&
      terms.length === this.shifts.length - start &&
      terms.every(([column, weight], k) => {
        return column - index === this.shifts[start + k] && weight === this.weights[start + k];
      });
    if (isSame) return this.repeat();
    this.runs.push(index, 1, this.offsets.length - 1);
    for (const [column, weight] of terms) {
      this.shifts.push(column - index);
      this.weights.push(weight);
    }
    this.offsets.push(this.shifts.length);
  }

  /** Gives the next unknown the same stencil as the last. */
  repeat(): void {
    this.runs[this.runs.length - 2]++;
  }

  build(): StencilTable {
    return {
      stencils: {
        offsets: Uint32Array.from(this.offsets),
        columns: Int32Array.from(this.shifts),
        weights: Float64Array.from(this.weights),
      },
      runs: Int32Array.from(this.runs),
    };
  }

  private endsAt(index: number): boolean {
    const last = this.runs.length - RUN_LENGTH;
    return last >= 0 && this.runs[last] + this.runs[last + 1] === index;
  }
}

/** For each unknown, the number of its stencil plus 1, or 0 if it is dead. */
export function stencilNumbers({ runs }: StencilTable, size: number): Uint32Array {
  const numbers = new Uint32Array(size);
  for (let run = 0; run < runs.length; run += RUN_LENGTH)
    numbers.fill(runs[run + 2] + 1, runs[run], runs[run] + runs[run + 1]);
  return numbers;
}
