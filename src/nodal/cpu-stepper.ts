/** The float64 reference for the node grid. The regular stencil itself is in `step.as`. */
import type { CpuStepper, Program, Survey } from "../solver/contract";
import { instantiate } from "../solver/wasm";
import { rowLists, WasmRows } from "../solver/wasm-rows";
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
  private readonly rows: WasmRows;
  /** Where the runs start and end in the module's memory. */
  private readonly runs: [number, number];
  private readonly halo: number;

  constructor(
    program: Program<NodalData>,
    private readonly memoryKernels?: MemoryKernels,
  ) {
    const data = (this.data = program.data);
    const stages = Object.values({ ...data.stages, ...data.faces, ...data.dissipation });
    const arrays = {
      state: data.initialState ?? data.stateSize,
      columnDecays: data.decay[0],
      rowDecays: data.decay[1],
      weights: data.weights,
      ...findRuns(data),
      ...rowLists(stages, program.signals.length),
      // A pair of values may be loaded from the very end of any array.
      slack: 2,
    };
    const { kernels, memory, views } = instantiate<Kernels, typeof arrays>(stepModule, arrays);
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
    this.rows = new WasmRows(memory, state, stages, views);
    this.runs = [runs.byteOffset, runs.byteOffset + runs.byteLength];
    this.halo = Math.max(...data.offsets.flat());
  }

  step(signals: Float64Array, offset: number): void {
    const { data, state, kernels, rows, runs } = this;
    const { faces, dissipation } = data;
    const memory = faces ? undefined : data.memory;
    // A plain leapfrog scheme's stencil and rows only add to w, so the stencil can wait for the commit.
    const isFused = data.changeStart === undefined && !memory && !dissipation;
    rows.setSignals(signals, offset);
    if (dissipation) rows.apply(dissipation.open);
    if (faces) this.stepFaces(faces);
    if (memory) this.memoryKernels?.predict(memory, state, data.kinds.length);
    if (!isFused) kernels.gatherChanges(runs[0], runs[1]);
    rows.apply(data.stages.irregular);
    if (data.isLimited) applyLimiter(data, state);
    rows.apply(data.stages.coupling);
    if (memory) this.memoryKernels?.correct(memory, state, data.kinds.length);
    if (dissipation) {
      rows.apply(dissipation.close);
      rows.apply(dissipation.apply);
    }
    const isFivePoint = data.offsets.length === 4 && !data.grid[1].isFlat;
    if (!isFused) kernels.commitChanges();
    else if (isFivePoint) kernels.sweepFivePoints(runs[0], runs[1]);
    else kernels.sweepLeapfrog(runs[0], runs[1], this.halo);
    rows.apply(data.stages.finish);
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

  private stepFaces(faces: FaceStages): void {
    const { data, state, rows, memoryKernels } = this;
    rows.apply(faces.slopes);
    if (data.memory) memoryKernels?.predict(data.memory, state, data.kinds.length);
    rows.apply(faces.nodes);
    rows.apply(faces.corrections);
    if (data.memory) memoryKernels?.correct(data.memory, state, data.kinds.length);
    rows.apply(faces.spread);
  }
}
