/** The float64 reference for the node grid. The regular stencil itself is in `step.as`. */
import type { CpuStepper, Program, Survey } from "../solver/contract";
import { applyRows } from "../solver/rows";
import { instantiate } from "../solver/wasm";
import type { NodalData } from "./data";
import { NodalFields } from "./fields";
import { applyLimiter } from "./limiter";
import type { MemoryKernels } from "./memory";
import { findRuns } from "./runs";
import stepModule from "./step.as";

type Kernels = Record<"configure" | "applyStencil" | "commit", (...args: number[]) => void>;

export class NodalCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly data: NodalData;
  private readonly fields: NodalFields;
  private readonly applyStencil: () => void;
  private readonly commit: () => void;

  constructor(
    program: Program<NodalData>,
    private readonly memoryKernels?: MemoryKernels,
  ) {
    const data = (this.data = program.data);
    const arrays = {
      state: data.initialState ?? data.stateSize,
      columnDecays: data.decay[0],
      rowDecays: data.decay[1],
      weights: data.weights,
      ...findRuns(data),
      // A pair of values may be loaded from the very end of any array.
      slack: 2,
    };
    const { kernels, views } = instantiate<Kernels, typeof arrays>(stepModule, arrays);
    const { state, columnDecays, rowDecays, weights, runs, shifts } = views;
    const [x, y] = data.grid;
    kernels.configure(
      state.byteOffset,
      x.size,
      y.size,
      data.changeStart ?? 0,
      data.offsets.length,
      shifts.byteOffset,
      weights.byteOffset,
    );

    const isFivePoint = Number(data.offsets.length === 4 && !y.isFlat);
    this.state = state;
    this.fields = new NodalFields(program, state);
    this.applyStencil = () =>
      kernels.applyStencil(runs.byteOffset, runs.byteOffset + runs.byteLength, isFivePoint);
    this.commit = () => kernels.commit(columnDecays.byteOffset, rowDecays.byteOffset);
  }

  step(signals: Float64Array, offset: number): void {
    const { data, state } = this;
    const { memory } = data;
    if (memory) this.memoryKernels?.predict(memory, state, data.kinds.length);
    this.applyStencil();
    applyRows(data.stages.irregular, state, signals, offset);
    if (data.isLimited) applyLimiter(data, state);
    applyRows(data.stages.coupling, state, signals, offset);
    if (memory) this.memoryKernels?.correct(memory, state, data.kinds.length);
    this.commit();
    applyRows(data.stages.finish, state, signals, offset);
  }

  survey(): Survey {
    return this.fields.survey();
  }

  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    this.fields.read(scattered, fields);
  }

  takeOver(previous: Float64Array): void {
    this.state.set(previous);
  }
}
