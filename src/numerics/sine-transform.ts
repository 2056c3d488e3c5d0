/**
 * The type-I discrete sine transform, S_k = Σ_l x_l sin(πkl/n) for l and k from 1 to n − 1. It is an FFT of the
 * odd extension, of length 2n, with one line in the real part and another in the imaginary part.
 * The twin of `shaders/krylov/sine-transform.wgsl`.
 */

/** An FFT's length is a power of two times one of these. */
const ODD_FACTORS = [1, 3, 5];

/** The fewest cells, no fewer than `cells`, that the transform takes. */
export function fastCellCount(cells: number): number {
  return Math.min(...ODD_FACTORS.map((odd) => odd * 2 ** Math.max(2, Math.ceil(Math.log2(cells / odd)))));
}

/** The most cells in a line, whose odd extension must fit a workgroup's memory on the GPU. */
export const LONGEST_SINE_TRANSFORM = 1024;

export interface FftTables {
  oddFactor: number;
  /** exp(−2πik/length), as (re, im) pairs. */
  twiddles: Float64Array;
  /** For each block of `oddFactor` values, its first input: the block's number with its bits reversed. */
  order: Uint32Array;
}

export function fftTables(length: number): FftTables {
  const blocks = length & -length;
  const twiddles = new Float64Array(2 * length);
  for (let k = 0; k < length; k++) {
    twiddles[2 * k] = Math.cos((2 * Math.PI * k) / length);
    twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / length);
  }
  const order = new Uint32Array(blocks);
  for (let block = 1; block < blocks; block++)
    order[block] = (order[block >> 1] >> 1) + (block & 1) * (blocks >> 1);
  return { oddFactor: length / blocks, twiddles, order };
}

/** Parallel lines in an array. Value l of line m is at m · `lineStride` + l · `stride`, and both count from 1. */
export interface Lines {
  /** Each line has one value fewer than this. */
  cells: number;
  count: number;
  stride: number;
  lineStride: number;
  /** If the lines come in blocks: how many are in each, and from the start of one block to the next. */
  blocks?: { size: number; stride: number };
}

export class SineTransform {
  private readonly tables: FftTables;
  private readonly extension: Float64Array;
  private readonly work: Float64Array;

  constructor(private readonly lines: Lines) {
    this.tables = fftTables(2 * lines.cells);
    this.extension = new Float64Array(4 * lines.cells);
    this.work = new Float64Array(4 * lines.cells);
  }

  /** Transforms every line in place, and multiplies each result by the factor at its place, if any are given. */
  apply(values: Float64Array, factors?: Float64Array): void {
    const {
      cells,
      count,
      stride,
      lineStride,
      blocks: { size, stride: blockStride } = { size: count + 1, stride: 0 },
    } = this.lines;
    const startOf = (line: number): number =>
      (line % size) * lineStride + Math.floor(line / size) * blockStride;
    const { work } = this;
    for (let line = 1; line <= count; line += 2) {
      const first = startOf(line);
      const partner = line < count ? startOf(line + 1) - first : 0;
      if (!this.extend(values, first, partner)) continue;
      this.transformBlocks();
      this.mergeBlocks();
      // The FFT of an odd x + iy is 2S(y) − 2iS(x).
      for (let k = 1, at = first + stride; k < cells; k++, at += stride) {
        values[at + partner] = 0.5 * work[2 * k] * (factors ? factors[at + partner] : 1);
        values[at] = -0.5 * work[2 * k + 1] * (factors ? factors[at] : 1);
      }
    }
  }

  /** False if both lines are empty, and so are their own transforms. */
  private extend(values: Float64Array, first: number, partner: number): boolean {
    const { cells, stride } = this.lines;
    const { extension } = this;
    let size = 0;
    for (let l = 1, at = first + stride; l < cells; l++, at += stride) {
      const re = values[at];
      const im = values[at + partner];
      extension[2 * l] = re;
      extension[2 * l + 1] = im;
      extension[4 * cells - 2 * l] = -re;
      extension[4 * cells - 2 * l + 1] = -im;
      size += Math.abs(re) + Math.abs(im);
    }
    return size !== 0;
  }

  /** Direct transforms of the odd length. Outputs m and `oddFactor` − m share their products. */
  private transformBlocks(): void {
    const { oddFactor, twiddles, order } = this.tables;
    const { extension, work } = this;
    const gap = 2 * order.length;
    for (let block = 0; block < order.length; block++) {
      const from = 2 * order[block];
      const to = 2 * block * oddFactor;
      let totalRe = extension[from];
      let totalIm = extension[from + 1];
      for (let m = 1; 2 * m < oddFactor; m++) {
        let evenRe = extension[from];
        let evenIm = extension[from + 1];
        let oddRe = 0;
        let oddIm = 0;
        for (let j = 1, turn = m; 2 * j < oddFactor; j++, turn += m) {
          const low = from + j * gap;
          const high = from + (oddFactor - j) * gap;
          evenRe += twiddles[turn * gap] * (extension[low] + extension[high]);
          evenIm += twiddles[turn * gap] * (extension[low + 1] + extension[high + 1]);
          oddRe -= twiddles[turn * gap + 1] * (extension[low + 1] - extension[high + 1]);
          oddIm += twiddles[turn * gap + 1] * (extension[low] - extension[high]);
        }
        work[to + 2 * m] = evenRe + oddRe;
        work[to + 2 * m + 1] = evenIm + oddIm;
        work[to + 2 * (oddFactor - m)] = evenRe - oddRe;
        work[to + 2 * (oddFactor - m) + 1] = evenIm - oddIm;
        totalRe += extension[from + m * gap] + extension[from + (oddFactor - m) * gap];
        totalIm += extension[from + m * gap + 1] + extension[from + (oddFactor - m) * gap + 1];
      }
      work[to] = totalRe;
      work[to + 1] = totalIm;
    }
  }

  /** Decimation in time, two doublings to a pass where two are left. */
  private mergeBlocks(): void {
    const length = 2 * this.lines.cells;
    let size = this.tables.oddFactor;
    for (; 4 * size <= length; size *= 4) mergeFours(this.work, this.tables.twiddles, size);
    if (size < length) mergeHalves(this.work, this.tables.twiddles);
  }
}

function mergeHalves(work: Float64Array, twiddles: Float64Array): void {
  const half = work.length >> 1;
  for (let low = 0, high = half; low < half; low += 2, high += 2) {
    const re = twiddles[low] * work[high] - twiddles[low + 1] * work[high + 1];
    const im = twiddles[low] * work[high + 1] + twiddles[low + 1] * work[high];
    work[high] = work[low] - re;
    work[high + 1] = work[low + 1] - im;
    work[low] += re;
    work[low + 1] += im;
  }
}

/** Joins each four successive transforms of length `size` into one. In bit-reversed order they are parts 0, 2, 1, 3. */
function mergeFours(work: Float64Array, twiddles: Float64Array, size: number): void {
  const span = 2 * size;
  const turnStep = (work.length / (4 * size)) | 0;
  for (let k = 0, turn = 0; k < span; k += 2, turn += turnStep) {
    const cos1 = twiddles[turn];
    const sin1 = twiddles[turn + 1];
    const cos2 = twiddles[2 * turn];
    const sin2 = twiddles[2 * turn + 1];
    const cos3 = twiddles[3 * turn];
    const sin3 = twiddles[3 * turn + 1];
    for (let a = k; a < work.length; a += 4 * span) {
      const b = a + span;
      const c = b + span;
      const d = c + span;
      const re1 = cos1 * work[c] - sin1 * work[c + 1];
      const im1 = cos1 * work[c + 1] + sin1 * work[c];
      const re2 = cos2 * work[b] - sin2 * work[b + 1];
      const im2 = cos2 * work[b + 1] + sin2 * work[b];
      const re3 = cos3 * work[d] - sin3 * work[d + 1];
      const im3 = cos3 * work[d + 1] + sin3 * work[d];
      const sumRe = work[a] + re2;
      const sumIm = work[a + 1] + im2;
      const gapRe = work[a] - re2;
      const gapIm = work[a + 1] - im2;
      work[a] = sumRe + (re1 + re3);
      work[a + 1] = sumIm + (im1 + im3);
      work[b] = gapRe + (im1 - im3);
      work[b + 1] = gapIm - (re1 - re3);
      work[c] = sumRe - (re1 + re3);
      work[c + 1] = sumIm - (im1 + im3);
      work[d] = gapRe - (im1 - im3);
      work[d + 1] = gapIm + (re1 - re3);
    }
  }
}

/** For each axis, the inner lines of the nodes of a box with so many cells, stored with x fastest. In 3D, lines on its faces come along. */
export function linesOfBox([across, up, high]: readonly number[]): Lines[] {
  const row = across + 1;
  if (high === undefined) {
    return [
      { cells: across, count: up - 1, stride: 1, lineStride: row },
      { cells: up, count: across - 1, stride: row, lineStride: 1 },
    ];
  }
  const layer = row * (up + 1);
  return [
    { cells: across, count: (up + 1) * high - 1, stride: 1, lineStride: row },
    { cells: up, count: row * high - 1, stride: row, lineStride: 1, blocks: { size: row, stride: layer } },
    { cells: high, count: layer - row - 1, stride: layer, lineStride: 1 },
  ];
}
