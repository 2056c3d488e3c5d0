/** The float64 reference for the node grid. The regular stencil itself is in `step.as`. */
import type { CpuStepper, Program, Survey } from "../solver/contract";
import { applyRows } from "../solver/rows";
import { instantiate } from "../solver/wasm";
import type { NodalData } from "./data";
import type { FaceStages } from "./face-rows";
import { NodalFields } from "./fields";
import { applyLimiter } from "./limiter";
import type { MemoryKernels } from "./memory";
import { findRuns } from "./runs";
import stepModule from "./step.as";

type Kernels = Record<
  "configure" | "configureSponge" | "sweepLeapfrog" | "sweepFivePoints" | "gatherChanges" | "commitChanges",
  (...args: number[]) => void
>;

export class NodalCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly data: NodalData;
  private readonly fields: NodalFields;
  private readonly kernels: Kernels;
  /** Where the runs start and end in the module's memory. */
  private readonly runs: [number, number];
  private readonly halo: number;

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
    kernels.configureSponge(columnDecays.byteOffset, rowDecays.byteOffset, x.first, x.count);

    this.state = state;
    this.fields = new NodalFields(program, state);
    this.kernels = kernels;
    this.runs = [runs.byteOffset, runs.byteOffset + runs.byteLength];
    this.halo = Math.max(...data.offsets.flat());
  }

  step(signals: Float64Array, offset: number): void {
    const { data, state, kernels, runs } = this;
    const { faces, dissipation } = data;
    const memory = faces ? undefined : data.memory;
    // A plain leapfrog scheme's stencil and rows only add to w, so the stencil can wait for the commit.
    const isFused = data.changeStart === undefined && !memory && !dissipation;
    if (dissipation) applyRows(dissipation.open, state, signals, offset);
    if (faces) this.stepFaces(faces, signals, offset);
    if (memory) this.memoryKernels?.predict(memory, state, data.kinds.length);
    if (!isFused) kernels.gatherChanges(runs[0], runs[1]);
    applyRows(data.stages.irregular, state, signals, offset);
    if (data.isLimited) applyLimiter(data, state);
    applyRows(data.stages.coupling, state, signals, offset);
    if (memory) this.memoryKernels?.correct(memory, state, data.kinds.length);
    if (dissipation) {
      applyRows(dissipation.close, state, signals, offset);
      applyRows(dissipation.apply, state, signals, offset);
    }
    const isFivePoint = data.offsets.length === 4 && !data.grid[1].isFlat;
    if (!isFused) kernels.commitChanges();
    else if (isFivePoint) kernels.sweepFivePoints(runs[0], runs[1]);
    else kernels.sweepLeapfrog(runs[0], runs[1], this.halo);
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

  private stepFaces(faces: FaceStages, signals: Float64Array, offset: number): void {
    const { data, state, memoryKernels } = this;
    applyRows(faces.slopes, state, signals, offset);
    if (data.memory) memoryKernels?.predict(data.memory, state, data.kinds.length);
    applyRows(faces.nodes, state, signals, offset);
    applyRows(faces.corrections, state, signals, offset);
    if (data.memory) memoryKernels?.correct(data.memory, state, data.kinds.length);
    applyRows(faces.spread, state, signals, offset);
  }
}
