/** Sparse rows for a state that lives in a WebAssembly memory, where they run several times faster than `applyRows`. */
import { RowStageBuilder, type RowStage, stackRows } from "./rows";
import rowsModule from "./rows.as";
import { startModule, type Views } from "./wasm";

type Kernels = Record<"configure" | "applyRows", (...args: number[]) => void>;

export interface RowLists {
  signals: number;
  rowOffsets: Int32Array;
  rowColumns: Int32Array;
  rowWeights: Float64Array;
  rowTargets: Int32Array;
  rowKeep: Float64Array;
}

/** The arrays to copy into the memory, with the stages end to end. */
export function rowLists(stages: readonly RowStage[], signalCount: number): RowLists {
  const { offsets, columns, weights, targets, keep } = stages.reduce(
    stackRows,
    new RowStageBuilder().build(),
  );
  return {
    signals: signalCount,
    rowOffsets: new Int32Array(offsets.buffer),
    rowColumns: columns,
    rowWeights: weights,
    rowTargets: new Int32Array(targets.buffer),
    rowKeep: keep,
  };
}

/** What `configure` of `rows.as` takes. */
export function rowArguments(state: ArrayBufferView, lists: Views<RowLists>): number[] {
  const { signals, rowOffsets, rowColumns, rowWeights, rowTargets, rowKeep } = lists;
  const arrays = [state, signals, rowOffsets, rowColumns, rowWeights, rowTargets, rowKeep];
  return arrays.map(({ byteOffset }) => byteOffset);
}

export class WasmRows {
  private readonly kernels: Kernels;
  private readonly signals: Float64Array;
  private readonly ranges = new Map<RowStage, [first: number, end: number]>();

  /** `lists` are the memory's copies of the `rowLists` of these stages. */
  constructor(
    memory: WebAssembly.Memory,
    state: Float64Array,
    stages: readonly RowStage[],
    lists: Views<RowLists>,
  ) {
    this.kernels = startModule<Kernels>(rowsModule, memory);
    this.kernels.configure(...rowArguments(state, lists));
    this.signals = lists.signals;
    let first = 0;
    for (const stage of stages) {
      this.ranges.set(stage, [first, first + stage.targets.length]);
      first += stage.targets.length;
    }
  }

  /** The step's signals start at `offset`. */
  setSignals(signals: Float64Array, offset: number): void {
    for (let i = 0; i < this.signals.length; i++) this.signals[i] = signals[offset + i] ?? 0;
  }

  apply(stage: RowStage): void {
    const range = this.ranges.get(stage);
    if (!range) throw new Error("These rows were not copied into the memory.");
    this.kernels.applyRows(range[0], range[1]);
  }
}
