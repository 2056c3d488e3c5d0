import { maxAbs } from "./scalar";

/** Sparse rows of dense square blocks. Equal blocks are stored once, which on a lattice is nearly all of them. */
export interface BlockMatrix {
  blockSize: number;
  /** Block row r holds the entries from `offsets[r]` up to `offsets[r + 1]`. */
  offsets: Uint32Array;
  /** For each entry, its block column and then the number of its block. */
  entries: Int32Array;
  /** Each block, column by column. */
  blocks: Float64Array;
}

/** Blocks that differ by less than this share of their largest value differ by rounding alone. */
const ALIKE = 1e-13;

/** Collects a block matrix row by row. */
export class BlockMatrixBuilder {
  private readonly offsets = [0];
  private readonly entries: number[] = [];
  private readonly blocks: Float64Array[] = [];
  private readonly byChecksum = new Map<number, number[]>();

  constructor(private readonly blockSize: number) {}

  /** A column may appear more than once. */
  addRow(row: readonly [column: number, block: Float64Array][]): void {
    for (const [column, block] of row) this.entries.push(column, this.numberOf(block));
    this.offsets.push(this.entries.length / 2);
  }

  build(): BlockMatrix {
    const { blockSize } = this;
    const blocks = new Float64Array(this.blocks.length * blockSize ** 2);
    this.blocks.forEach((block, number) => blocks.set(block, number * blockSize ** 2));
    return {
      blockSize,
      offsets: Uint32Array.from(this.offsets),
      entries: Int32Array.from(this.entries),
      blocks,
    };
  }

  private numberOf(block: Float64Array): number {
    let checksum = 0;
    for (let i = 0; i < block.length; i++) checksum += Math.abs(block[i] * (7 + (i % 61)) + block[i >> 1]);
    const key = Math.fround(checksum);
    const slack = ALIKE * maxAbs(block);
    const candidates = this.byChecksum.get(key) ?? [];
    const twin = candidates.find((other) =>
      this.blocks[other].every((value, i) => Math.abs(value - block[i]) <= slack),
    );
    if (twin !== undefined) return twin;
    // Only the latest few are compared, so that a run of near misses stays linear in time.
    this.byChecksum.set(key, [this.blocks.length, ...candidates.slice(0, 7)]);
    return this.blocks.push(block) - 1;
  }
}

export function blockAt({ blockSize, entries, blocks }: BlockMatrix, entry: number): Float64Array {
  const start = entries[2 * entry + 1] * blockSize ** 2;
  return blocks.subarray(start, start + blockSize ** 2);
}

/** A dense square matrix, given row by row, in tiles. Zeros pad it to a whole number of them. */
export function tiled(dense: Float64Array, blockSize: number): BlockMatrix {
  const size = Math.sqrt(dense.length);
  const count = Math.ceil(size / blockSize);
  const blocks = new Float64Array((count * blockSize) ** 2);
  for (let row = 0; row < size; row++) {
    const first = Math.floor(row / blockSize) * count * blockSize ** 2 + (row % blockSize);
    for (let column = 0; column < size; column++)
      blocks[first + column * blockSize] = dense[row * size + column];
  }
  return {
    blockSize,
    offsets: Uint32Array.from({ length: count + 1 }, (_, row) => row * count),
    entries: Int32Array.from({ length: 2 * count ** 2 }, (_, at) => (at % 2 ? at >> 1 : (at >> 1) % count)),
    blocks,
  };
}
