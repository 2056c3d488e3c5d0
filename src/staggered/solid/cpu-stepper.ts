/** The float64 reference for the 3D grid. The regular stencil itself is in `step.as`. */
import type { Program, Survey } from "../../solver/contract";
import type { SolidCpuStepper } from "../../solver/solid-contract";
import { instantiate, startModule } from "../../solver/wasm";
import { rowLists, WasmRows } from "../../solver/wasm-rows";
import planarModule from "../step.as";
import { GAIN, KIND_STRIDE, type SolidData, STAGES } from "./data";
import { readFields, surveyState } from "./fields";
import { AXES, cellAt, cellCount } from "./grid";
import stepModule from "./step.as";

type Kernels<Name extends string> = Record<Name, (...args: number[]) => number>;

/** Rows of cells of one kind, each as (cell, count, kind, i, j, k) and its place in each axis's absorber, or −1. */
function findRuns({ grid, cellKinds, kinds, absorbers: { layers } }: SolidData): Int32Array {
  const runs: number[] = [];
  const isStepped = (kind: number): boolean =>
    kinds.subarray(KIND_STRIDE * kind + GAIN, KIND_STRIDE * kind + GAIN + 6).some((gain) => gain > 0);
  const memoryAt = (axis: number, site: number[]): number => {
    const { low, high, count, memoryStart } = layers[axis];
    if (site[axis] > low && site[axis] < high) return -1;
    const [i, j, k] = site.with(axis, site[axis] < high ? site[axis] - 1 : site[axis] - high + low);
    const [width, height] = grid.map(({ size }, other) => (other === axis ? count : size));
    return memoryStart + i + width * (j + height * k);
  };
  for (let k = 1; k < grid[2].size - 1; k++) {
    for (let j = 1; j < grid[1].size - 1; j++) {
      const row = cellAt(grid, [0, j, k]);
      for (let start = 1, i = 2; i < grid[0].size; i++) {
        const kind = cellKinds[row + start];
        if (cellKinds[row + i] === kind && i !== layers[0].low + 1 && i !== layers[0].high) continue;
        if (isStepped(kind))
          runs.push(
            row + start,
            i - start,
            kind,
            start,
            j,
            k,
            ...AXES.map((axis) => memoryAt(axis, [start, j, k])),
          );
        start = i;
      }
    }
  }
  return Int32Array.from(runs);
}

export class SolidGridStepper implements SolidCpuStepper {
  readonly state: Float64Array;
  readonly step: (signals: Float64Array, offset: number) => void;
  private readonly peak: () => number;

  constructor(private readonly program: Program<SolidData>) {
    const { grid, stateSize, absorbers, polarization, stages, initialState } = program.data;
    const inOrder = STAGES.map((name) => stages[name]);
    const arrays = {
      state: stateSize,
      runs: findRuns(program.data),
      kinds: program.data.kinds,
      profiles: absorbers.profiles,
      polarizedRuns: polarization.runs,
      factors: polarization.factors,
      terms: polarization.terms,
      ...rowLists(inOrder, program.signals.length),
    };
    const { kernels, views, memory } = instantiate<
      Kernels<"configure" | "configureAbsorbers" | "updateMagnetic" | "updateElectric" | "peakOf">,
      typeof arrays
    >(stepModule, arrays);
    const { state, runs, kinds, profiles, polarizedRuns, factors, terms } = views;
    this.state = state;
    if (initialState) state.set(initialState);
    kernels.configure(
      state.byteOffset,
      kinds.byteOffset,
      ...grid.map(({ size }) => size),
      ...grid.map(({ spacing }) => spacing),
    );
    const memories = absorbers.layers.map(({ count }, axis) => (count * cellCount(grid)) / grid[axis].size);
    kernels.configureAbsorbers(profiles.byteOffset, absorbers.longest, ...memories);
    // The pass over the poles is pointwise, so the planar grid's serves.
    const poles = startModule<Kernels<"configure" | "polarize">>(planarModule, memory);
    poles.configure(state.byteOffset, 0, 0, 0, 0, 1, 1);
    const rows = new WasmRows(memory, state, inOrder, views);
    const endOf = ({ byteOffset, byteLength }: Int32Array): number => byteOffset + byteLength;

    this.step = (signals, offset) => {
      rows.setSignals(signals, offset);
      kernels.updateMagnetic(runs.byteOffset, endOf(runs));
      for (const stage of inOrder) {
        if (stage === stages.electric) {
          poles.polarize(
            polarizedRuns.byteOffset,
            endOf(polarizedRuns),
            factors.byteOffset,
            terms.byteOffset,
          );
          kernels.updateElectric(runs.byteOffset, endOf(runs));
        }
        rows.apply(stage);
      }
    };
    this.peak = () => kernels.peakOf(6 * cellCount(grid));
  }

  survey(): Survey {
    return surveyState(this.program, this.state, this.peak());
  }

  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    readFields(this.program, this.state, scattered, fields);
  }
}
