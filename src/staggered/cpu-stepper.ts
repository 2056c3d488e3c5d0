/** The float64 reference for the staggered grid. Its twin is `shaders/staggered/step.wgsl`. */
import type { CpuStepper, Program, Survey } from "../solver/contract";
import { applyRows } from "../solver/rows";
import { PROFILE_STRIDE } from "./absorber";
import type { StaggeredData } from "./data";
import { readFields } from "./fields";
import { findRuns, RUN_STRIDE } from "./runs";
import { surveyState } from "./survey";

const NO_SIGNALS = new Float64Array(0);
const FACES = 0;
const NODES = 1;

export class StaggeredCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly data: StaggeredData;
  private readonly loss: Float64Array;
  private readonly fluxRuns: Int32Array;
  private readonly scalarRuns: Int32Array;

  constructor(private readonly program: Program<StaggeredData>) {
    this.data = program.data;
    this.state = this.data.initialState?.slice() ?? new Float64Array(this.data.stateSize);
    this.loss = this.data.loss ?? new Float64Array(this.data.gain.length);
    this.fluxRuns = findRuns(this.data, [1, 2], -1);
    this.scalarRuns = findRuns(this.data, [0], 1);
  }

  step(signals: Float64Array, offset: number): void {
    this.advanceFlux(signals, offset);
    this.updateNodes();
    this.absorbAcrossX(NODES);
    this.absorbAcrossY(NODES);
    applyRows(this.data.stages.scalar, this.state, signals, offset);
  }

  advanceFlux(signals: Float64Array, offset: number): void {
    this.updateFaces();
    this.absorbAcrossX(FACES);
    this.absorbAcrossY(FACES);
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

  private updateFaces(): void {
    const { state, loss, fluxRuns: runs } = this;
    const { gain, grid } = this.data;
    const x = this.program.cells;
    const y = 2 * x;
    const inverseX = 1 / grid[0].spacing;
    const inverseY = 1 / grid[1].spacing;
    for (let run = 0; run < runs.length; run += RUN_STRIDE) {
      const first = runs[run];
      const end = runs[run + 1];
      const south = runs[run + 3];
      let west = state[first + runs[run + 2]];
      if (runs[run + 4] === 1) {
        const keepX = 1 - loss[x + first];
        const keepY = 1 - loss[y + first];
        const gainX = gain[x + first] * inverseX;
        const gainY = gain[y + first] * inverseY;
        for (let k = first; k < end; k++) {
          const here = state[k];
          state[x + k] = keepX * state[x + k] - gainX * (here - west);
          state[y + k] = keepY * state[y + k] - gainY * (here - state[k + south]);
          west = here;
        }
      } else {
        for (let k = first; k < end; k++) {
          const here = state[k];
          state[x + k] -= loss[x + k] * state[x + k] + gain[x + k] * inverseX * (here - west);
          state[y + k] -= loss[y + k] * state[y + k] + gain[y + k] * inverseY * (here - state[k + south]);
          west = here;
        }
      }
    }
  }

  private updateNodes(): void {
    const { state, loss, scalarRuns: runs } = this;
    const { gain, grid } = this.data;
    const x = this.program.cells;
    const y = 2 * x;
    const inverseX = 1 / grid[0].spacing;
    const inverseY = 1 / grid[1].spacing;
    for (let run = 0; run < runs.length; run += RUN_STRIDE) {
      const first = runs[run];
      const end = runs[run + 1];
      const eastFace = x + runs[run + 2];
      const northFace = y + runs[run + 3];
      let west = state[x + first];
      if (runs[run + 4] === 1) {
        const keep = 1 - loss[first];
        const gainX = gain[first] * inverseX;
        const gainY = gain[first] * inverseY;
        for (let k = first; k < end; k++) {
          const east = state[eastFace + k];
          state[k] = keep * state[k] - gainX * (east - west) - gainY * (state[northFace + k] - state[y + k]);
          west = east;
        }
      } else {
        for (let k = first; k < end; k++) {
          const east = state[eastFace + k];
          const divergence = inverseX * (east - west) + inverseY * (state[northFace + k] - state[y + k]);
          state[k] -= loss[k] * state[k] + gain[k] * divergence;
          west = east;
        }
      }
    }
  }

  /** Adds the absorber's share of the x derivative, on faces or on nodes. */
  private absorbAcrossX(site: number): void {
    const { state } = this;
    const { gain, grid, absorbers } = this.data;
    const { lines, profile, memoryStart } = absorbers[0];
    const { cells } = this.program;
    const inverse = 1 / grid[0].spacing;
    const [target, upper] = site === FACES ? [cells, 0] : [0, cells + 1];
    let memory = memoryStart + site * lines.length * grid[1].size;
    for (let row = 0; row < cells; row += grid[0].size) {
      for (let line = 0, p = 3 * site; line < lines.length; line++, memory++, p += PROFILE_STRIDE) {
        const k = row + lines[line];
        const difference = state[upper + k] - state[upper + k - 1];
        const psi = profile[p] * state[memory] + profile[p + 1] * difference;
        state[memory] = psi;
        state[target + k] -= gain[target + k] * inverse * (profile[p + 2] * difference + psi);
      }
    }
  }

  private absorbAcrossY(site: number): void {
    const { state } = this;
    const { gain, grid, absorbers } = this.data;
    const { lines, profile, memoryStart } = absorbers[1];
    const { cells } = this.program;
    const width = grid[0].size;
    const inverse = 1 / grid[1].spacing;
    const [target, upper] = site === FACES ? [2 * cells, 0] : [0, 2 * cells + width];
    let memory = memoryStart + site * lines.length * width;
    for (let line = 0, p = 3 * site; line < lines.length; line++, p += PROFILE_STRIDE) {
      const decay = profile[p];
      const response = profile[p + 1];
      const squeeze = profile[p + 2];
      for (let k = lines[line] * width, end = k + width; k < end; k++, memory++) {
        const difference = state[upper + k] - state[upper + k - width];
        const psi = decay * state[memory] + response * difference;
        state[memory] = psi;
        state[target + k] -= gain[target + k] * inverse * (squeeze * difference + psi);
      }
    }
  }
}
