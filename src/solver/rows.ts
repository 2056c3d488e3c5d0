/**
 * Sparse updates of a state vector, the irregular part of a step: state[target] ← keep · state[target] + row · x.
 * A negative column −1 − k reads signal k; any other reads the state.
 * No row of a stage may read another row's target, because the GPU runs them in any order.
 */
import listIndexCode from "../../shaders/rows/list-index.wgsl?raw";
import updateCode from "../../shaders/rows/update.wgsl?raw";
import { bankAccess, type Banks } from "../gpu/banks";
import { createKernel, type Binding, type Kernel, listWorkgroups } from "../gpu/kernel";
import type { GpuResources } from "../gpu/resources";
import { flushTiny } from "../numerics/scalar";
import { packRows, type SparseMatrix, type Terms, type Values } from "../numerics/sparse";

export interface RowStage extends SparseMatrix {
  targets: Uint32Array;
  keep: Float64Array;
}

export const signalColumn = (signal: number): number => -1 - signal;

/** A finished stage that another builder can start from. */
export interface PackedRows {
  stage: RowStage;
  targets: Set<number>;
}

export class RowStageBuilder {
  private readonly rows = new Map<number, { keep: number; terms: Terms }>();
  private packed: PackedRows | undefined;

  /** Adds to what the target receives. By default it also keeps its own value in full. */
  add(target: number, terms: Terms, keep?: number): void {
    if (this.packed?.targets.has(target)) this.unpack(this.packed.stage);
    const row = this.rows.get(target) ?? { keep: 1, terms: [] };
    this.rows.set(target, row);
    row.keep = keep ?? row.keep;
    for (const term of terms) row.terms.push(term);
  }

  /** Finishes the rows so far or, in an empty builder, takes those that another has finished. */
  pack(packed?: PackedRows): PackedRows {
    const stage = packed?.stage ?? this.build();
    this.rows.clear();
    return (this.packed = packed ?? { stage, targets: new Set(stage.targets) });
  }

  build(): RowStage {
    const rows = [...this.rows.values()];
    const stage = {
      ...packRows(rows.map(({ terms }) => terms)),
      targets: Uint32Array.from(this.rows.keys()),
      keep: Float64Array.from(rows, ({ keep }) => keep),
    };
    return this.packed ? stackRows(this.packed.stage, stage) : stage;
  }

  private unpack({ targets, keep, offsets, columns, weights }: RowStage): void {
    this.packed = undefined;
    targets.forEach((target, row) => {
      const terms: Terms = Array.from(columns.subarray(offsets[row], offsets[row + 1]), (column, i) => [
        column,
        weights[offsets[row] + i],
      ]);
      this.add(target, terms, keep[row]);
    });
  }
}

export function stackRows(first: RowStage, second: RowStage): RowStage {
  const join = <List extends Uint32Array | Int32Array | Float64Array>(a: List, b: List): List => {
    const joined = new (a.constructor as new (length: number) => List)(a.length + b.length);
    joined.set(a);
    joined.set(b, a.length);
    return joined;
  };
  return {
    offsets: join(
      first.offsets,
      second.offsets.slice(1).map((offset) => offset + first.columns.length),
    ),
    columns: join(first.columns, second.columns),
    weights: join(first.weights, second.weights),
    targets: join(first.targets, second.targets),
    keep: join(first.keep, second.keep),
  };
}

export function reorderRows(stage: RowStage, order: readonly number[]): RowStage {
  const offsets = new Uint32Array(order.length + 1);
  const columns = new Int32Array(stage.columns.length);
  const weights = new Float64Array(stage.columns.length);
  const [targets, keep] = [new Uint32Array(order.length), new Float64Array(order.length)];
  let at = 0;
  order.forEach((row, i) => {
    for (let entry = stage.offsets[row]; entry < stage.offsets[row + 1]; entry++, at++) {
      columns[at] = stage.columns[entry];
      weights[at] = stage.weights[entry];
    }
    offsets[i + 1] = at;
    targets[i] = stage.targets[row];
    keep[i] = stage.keep[row];
  });
  return { offsets, columns, weights, targets, keep };
}

export function applyRows(stage: RowStage, state: Values, signals: Float64Array, offset: number): void {
  const { targets, keep, offsets, columns, weights } = stage;
  for (let row = 0; row < targets.length; row++) {
    let total = 0;
    for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++) {
      const column = columns[entry];
      total += weights[entry] * (column >= 0 ? state[column] : signals[offset - 1 - column]);
    }
    state[targets[row]] = flushTiny(keep[row] * state[targets[row]] + total);
  }
}

/** The most that signals of unit size can add to one target. */
export function largestDrive({ offsets, columns, weights, targets }: RowStage): number {
  let largest = 0;
  for (let row = 0; row < targets.length; row++) {
    let drive = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      if (columns[entry] < 0) drive += Math.abs(weights[entry]);
    }
    largest = Math.max(largest, drive);
  }
  return largest;
}

/** Pairs of a column and a weight, as the shaders' `Entry`. */
function packEntries(columns: Int32Array | Uint32Array, weights: Float64Array): Int32Array {
  const entries = new Int32Array(2 * columns.length);
  const floats = new Float32Array(entries.buffer);
  columns.forEach((column, i) => {
    entries[2 * i] = column;
    floats[2 * i + 1] = weights[i];
  });
  return entries;
}

/** The `offsets` and `entries` bindings that the row and monitor shaders share. */
export function matrixBindings(resources: GpuResources, label: string, matrix: SparseMatrix): Binding[] {
  return [
    { read: resources.storage(`${label} offsets`, matrix.offsets) },
    { read: resources.storage(`${label} entries`, packEntries(matrix.columns, matrix.weights)) },
  ];
}

/** The same, and then each row's target with its `keep`. */
export const rowBindings = (resources: GpuResources, label: string, stage: RowStage): Binding[] => [
  ...matrixBindings(resources, label, stage),
  { read: resources.storage(`${label} targets`, packEntries(stage.targets, stage.keep)) },
];

export interface RowInputs {
  state: Banks;
  signals: GPUBuffer;
  signalCount: number;
}

export function createRowKernel(
  resources: GpuResources,
  label: string,
  stage: RowStage,
  inputs: RowInputs,
): Kernel {
  const count = stage.targets.length;
  if (count === 0) return () => undefined;
  const { code, bindings, constants } = bankAccess(resources, inputs.state);
  const [offsets, entries, targets] = rowBindings(resources, label, stage);
  return createKernel(resources.device, {
    code: listIndexCode + code + updateCode,
    constants,
    entryPoint: "updateRows",
    workgroups: listWorkgroups(count),
    bindings: [
      { uniform: resources.uniform(label, [{ u32: count }, { u32: inputs.signalCount }]) },
      offsets,
      entries,
      ...bindings,
      targets,
      { read: inputs.signals },
    ],
  });
}
