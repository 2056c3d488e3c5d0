/** The float64 reference for the staggered grid. The regular stencil itself is in `step.as`. */
import type { CpuStepper, Program, Survey } from "../solver/contract";
import { applyRows } from "../solver/rows";
import { instantiate } from "../solver/wasm";
import type { StaggeredData } from "./data";
import { readFields } from "./fields";
import { findRuns } from "./runs";
import stepModule from "./step.as";
import { surveyState } from "./survey";

type Kernels = Record<
  "configure" | "polarize" | "updateFaces" | "updateNodes" | `absorbAcross${"X" | "Y"}`,
  (...args: number[]) => void
>;

const NO_SIGNALS = new Float64Array(0);
const FACES = 0;
const NODES = 1;

export class StaggeredCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly data: StaggeredData;
  /** Advances the faces or the nodes by the regular stencil, poles and absorbers included. */
  private readonly update: (site: typeof FACES | typeof NODES) => void;

  constructor(private readonly program: Program<StaggeredData>) {
    const data = (this.data = program.data);
    const [x, y] = data.absorbers;
    const arrays = {
      state: data.initialState ?? data.stateSize,
      gain: data.gain,
      loss: data.loss ?? 0,
      faceRuns: findRuns(data, [1, 2], -1),
      nodeRuns: findRuns(data, [0], 1),
      linesX: x.lines,
      linesY: y.lines,
      profileX: x.profile,
      profileY: y.profile,
      polarizedRuns: data.polarization.runs,
      factors: data.polarization.factors,
      terms: data.polarization.terms,
    };
    const { kernels, views } = instantiate<Kernels, typeof arrays>(stepModule, arrays);
    const { state, gain, loss, faceRuns, nodeRuns, linesX, linesY, profileX, profileY } = views;
    const { polarizedRuns, factors, terms } = views;
    const [columns, rows] = data.grid;
    this.state = state;
    kernels.configure(
      state.byteOffset,
      gain.byteOffset,
      data.loss ? loss.byteOffset : 0,
      columns.size,
      rows.size,
      columns.spacing,
      rows.spacing,
    );
    const polarizedSite = data.polarization.onScalar ? NODES : FACES;
    const polarizedEnd = polarizedRuns.byteOffset + polarizedRuns.byteLength;
    this.update = (site) => {
      if (site === polarizedSite)
        kernels.polarize(polarizedRuns.byteOffset, polarizedEnd, factors.byteOffset, terms.byteOffset);
      const runs = site === FACES ? faceRuns : nodeRuns;
      (site === FACES ? kernels.updateFaces : kernels.updateNodes)(
        runs.byteOffset,
        runs.byteOffset + runs.byteLength,
      );
      kernels.absorbAcrossX(
        site,
        linesX.byteOffset,
        linesX.length,
        profileX.byteOffset,
        state.byteOffset + 8 * x.memoryStart,
      );
      kernels.absorbAcrossY(
        site,
        linesY.byteOffset,
        linesY.length,
        profileY.byteOffset,
        state.byteOffset + 8 * y.memoryStart,
      );
    };
  }

  step(signals: Float64Array, offset: number): void {
    this.advanceFlux(signals, offset);
    this.update(NODES);
    applyRows(this.data.stages.scalar, this.state, signals, offset);
  }

  advanceFlux(signals: Float64Array, offset: number): void {
    this.update(FACES);
    applyRows(this.data.stages.flux, this.state, signals, offset);
    applyRows(this.data.stages.gather, this.state, signals, offset);
  }

  survey(): Survey {
    return surveyState(this.program, this.state);
  }

  readFields(scattered: boolean, fields: Float32Array): void {
    readFields(this.program, this.state, scattered, fields);
  }

  takeOver(previous: Float64Array): void {
    const { state, data } = this;
    state.fill(0).set(previous.subarray(0, data.sharedSize));
    for (let i = 0; i < data.gain.length; i++) {
      if (data.gain[i] === 0) state[i] = 0;
    }
    applyRows(data.stages.seed, state, NO_SIGNALS, 0);
  }
}
