/** One monitor's running Fourier sums, in float64. The twin of `accumulateSpectra` in `shaders/monitors/record.wgsl`. */
import { rowCount, rowDot, type SparseMatrix, type Values } from "../numerics/sparse";
import { instantiate } from "../solver/wasm";
import { phaseRecordLength } from "./backend";
import spectraModule from "./spectra.as";

/** Samples held back to be folded in together. */
const MOST_PENDING = 12;

export class CpuSpectra {
  /** For each sample and frequency: the running sum (re, im), then the last closed window's. */
  private readonly sums: Float64Array;
  /** The samples that have any terms. */
  private readonly rows: Int32Array;
  private readonly values: Float64Array;
  private readonly phases: Float64Array;
  private readonly fold: (...args: number[]) => void;
  private pending = 0;

  constructor(
    private readonly samples: SparseMatrix,
    private readonly frequencies: readonly number[],
  ) {
    const { offsets } = samples;
    const rows = Int32Array.from(offsets.keys()).filter((row) => offsets[row + 1] > offsets[row]);
    const arrays = {
      sums: 4 * rowCount(samples) * frequencies.length,
      rows,
      values: MOST_PENDING * rows.length,
      phases: MOST_PENDING * 2 * frequencies.length,
    };
    const { kernels, views } = instantiate<{ fold: CpuSpectra["fold"] }, typeof arrays>(
      spectraModule,
      arrays,
    );
    ({ sums: this.sums, rows: this.rows, values: this.values, phases: this.phases } = views);
    this.fold = kernels.fold;
  }

  /** Takes sample number `sample` of a batch, whose phases are in `table`. */
  add(state: Values, table: Float64Array, sample: number): void {
    const { rows, values, samples, sums } = this;
    const first = sample * phaseRecordLength(this.frequencies);
    const count = 2 * this.frequencies.length;
    for (let i = 0; i < count; i++) this.phases[this.pending * count + i] = table[first + 1 + i];
    for (let i = 0, at = this.pending * rows.length; i < rows.length; i++, at++)
      values[at] = rowDot(samples, rows[i], state);

    const closesWindow = table[first] > 0;
    if (++this.pending === MOST_PENDING || closesWindow) this.read();
    for (let at = 0; closesWindow && at < sums.length; at += 4)
      sums.copyWithin(at + 2, at, at + 2).fill(0, at, at + 2);
  }

  /** The sums, which lie in the kernel's memory and go on changing. */
  read(): Float64Array {
    const { sums, rows, values, phases, pending, frequencies } = this;
    const addresses = [sums.byteOffset, rows.byteOffset, rows.length, values.byteOffset];
    if (pending > 0) this.fold(...addresses, pending, phases.byteOffset, frequencies.length);
    this.pending = 0;
    return sums;
  }
}
