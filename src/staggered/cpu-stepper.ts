/** The float64 reference for the staggered grid. The regular stencil itself is in `step.as`. */
import type { CpuStepper, Program, Survey } from "../solver/contract";
import { applyRows } from "../solver/rows";
import { type Instance, instantiate } from "../solver/wasm";
import { rowLists, WasmRows } from "../solver/wasm-rows";
import type { StaggeredData } from "./data";
import { readFields } from "./fields";
import { findRuns, joinRows } from "./runs";
import stepModule from "./step.as";
import { surveyState } from "./survey";

type Kernels = Record<
  "configure" | "polarize" | "updateFaces" | "updateNodes" | `absorbAcross${"X" | "Y"}`,
  (...args: number[]) => void
>;

const NO_SIGNALS = new Float64Array(0);
const FACES = 0;
const NODES = 1;

/** What a revised program takes over in place. */
interface Storage {
  wasm: Instance<Kernels, Record<"state" | "gain" | "loss", Float64Array | number>>;
  /** For faces and for nodes, each row's runs. */
  runs: number[][][];
}

function createStorage({ data }: Program<StaggeredData>): Storage {
  const { stateSize, capacity = stateSize, gain, loss } = data;
  return { wasm: instantiate(stepModule, { state: capacity, gain, loss: loss ?? 0 }), runs: [[], []] };
}

export class StaggeredCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly program: Program<StaggeredData>;
  private readonly data: StaggeredData;
  private readonly storage: Storage;
  private readonly rows: WasmRows;
  /** Advances the faces or the nodes by the regular stencil, poles and absorbers included. */
  private readonly update: (site: typeof FACES | typeof NODES) => void;

  /** A revised program needs the stepper of the program that it revises, which cannot be used afterwards. */
  constructor(program: Program<StaggeredData>, revised?: StaggeredCpuStepper) {
    const { wasm } = (this.storage = revised?.storage ?? createStorage(program));
    const { grid, stateSize, initialState, band, absorbers, polarization } = program.data;
    const inMemory = (): StaggeredData => ({
      ...program.data,
      gain: wasm.views.gain,
      loss: program.data.loss && wasm.views.loss,
    });
    for (const { start, gain, loss } of band?.slices ?? []) {
      wasm.views.gain.set(gain, start);
      if (loss) wasm.views.loss.set(loss, start);
    }

    const [faceRows, nodeRows] = this.storage.runs;
    for (let row = band?.rows[0] ?? 0; row < (band?.rows[1] ?? grid[1].size); row++) {
      faceRows[row] = findRuns(inMemory(), row, [1, 2], -1);
      nodeRows[row] = findRuns(inMemory(), row, [0], 1);
    }
    const [x, y] = absorbers;
    const { flux, gather, scalar } = program.data.stages;
    const lists = wasm.setLists({
      faceRuns: joinRows(faceRows),
      nodeRuns: joinRows(nodeRows),
      linesX: x.lines,
      linesY: y.lines,
      profileX: x.profile,
      profileY: y.profile,
      polarizedRuns: polarization.runs,
      factors: polarization.factors,
      terms: polarization.terms,
      ...rowLists([flux, gather, scalar], program.signals.length),
    });
    const { faceRuns, nodeRuns, linesX, linesY, profileX, profileY, polarizedRuns, factors, terms } = lists;
    const { kernels, views } = wasm;
    const data = (this.data = inMemory());
    const state = (this.state = views.state.subarray(0, stateSize));
    this.program = { ...program, data };
    this.rows = new WasmRows(wasm.memory, state, [flux, gather, scalar], lists);
    if (initialState) state.set(initialState);

    const [columns, rows] = grid;
    kernels.configure(
      state.byteOffset,
      views.gain.byteOffset,
      data.loss?.byteOffset ?? 0,
      columns.size,
      rows.size,
      columns.spacing,
      rows.spacing,
    );
    const polarizedSite = polarization.onScalar ? NODES : FACES;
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
    if (band) this.reseed(band.slices.map(({ start, gain }) => [start, start + gain.length]));
  }

  step(signals: Float64Array, offset: number): void {
    this.advanceFlux(signals, offset);
    this.update(NODES);
    this.rows.apply(this.data.stages.scalar);
  }

  advanceFlux(signals: Float64Array, offset: number): void {
    this.update(FACES);
    this.rows.setSignals(signals, offset);
    this.rows.apply(this.data.stages.flux);
    this.rows.apply(this.data.stages.gather);
  }

  survey(): Survey {
    return surveyState(this.program, this.state);
  }

  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    readFields(this.program, this.state, scattered, fields);
  }

  takeOver(previous: Float64Array): void {
    this.state.set(previous.subarray(0, this.data.sharedSize));
    this.reseed([[0, this.data.gain.length]]);
  }

  /** Clears the field from any metal in the given stretches, and starts the irregular unknowns from the regular ones. */
  private reseed(stretches: number[][]): void {
    const { state, data } = this;
    for (const [start, end] of stretches) {
      for (let i = start; i < end; i++) if (data.gain[i] === 0) state[i] = 0;
    }
    applyRows(data.stages.seed, state.fill(0, data.sharedSize), NO_SIGNALS, 0);
  }
}
