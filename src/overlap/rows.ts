/** Gathers sparse rows straight into their packed form, which set-up does some hundred thousand times. */
import type { SparseMatrix, Terms } from "../numerics/sparse";
import type { RowStage } from "../solver/rows";

export class RowList {
  private readonly offsets = [0];
  private readonly columns: number[] = [];
  private readonly weights: number[] = [];
  private readonly targets: number[] = [];

  /** Adds to the row in hand. Its columns are moved by `shift`. */
  push(terms: Terms, factor = 1, shift = 0): this {
    for (let k = 0; k < terms.length; k++) {
      this.columns.push(terms[k][0] + shift);
      this.weights.push(factor * terms[k][1]);
    }
    return this;
  }

  /** Finishes the row in hand. */
  end(target = 0): void {
    this.offsets.push(this.columns.length);
    this.targets.push(target);
  }

  matrix(): SparseMatrix {
    return {
      offsets: Uint32Array.from(this.offsets),
      columns: Int32Array.from(this.columns),
      weights: Float64Array.from(this.weights),
    };
  }

  /** Each row is added to this multiple of its target's value. */
  stage(keep = 0): RowStage {
    const targets = Uint32Array.from(this.targets);
    return { ...this.matrix(), targets, keep: new Float64Array(targets.length).fill(keep) };
  }
}

/** Sums the weights of each column. */
export function merged(parts: readonly (readonly [Terms, number])[]): Terms {
  const sums = new Map<number, number>();
  for (const [terms, factor] of parts) {
    for (let k = 0; k < terms.length; k++)
      sums.set(terms[k][0], (sums.get(terms[k][0]) ?? 0) + factor * terms[k][1]);
  }
  return [...sums];
}
