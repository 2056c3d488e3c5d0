/** Steps the staggered grid on the CPU. In float64 it is the reference. The kernels are in `step.as`. */
import type { Values } from "../numerics/sparse";
import type { Call } from "../solver/bands/crew";
import type { CpuStepper, CpuTuning, Program, Survey } from "../solver/contract";
import { applyRows } from "../solver/rows";
import type { StaggeredData } from "./data";
import { readFields } from "./fields";
import { cellCount } from "./grid";
import { Machine, type Stack, type StepPass } from "./machine";
import { polarizationEnergy } from "./polarization";
import { FACES, findRuns, longestSide, NODES, profileTable } from "./runs";
import double from "./step.as";
import single from "./step.as?single";

const NO_SIGNALS = new Float64Array(0);

/** What a revised program takes over in place. */
interface Storage {
  machine: Machine<"gain" | "loss" | "profiles">;
  /** For faces and for nodes, each row's runs. */
  runs: number[][][];
  owner?: object;
}

function stackOf({ grid, absorbers: [x, y] }: StaggeredData): Stack {
  const [width, slabs, cells] = [grid[0].size, grid[1].size, cellCount(grid)];
  return {
    slabs,
    cells,
    regularSize: y.memoryStart + 2 * y.lines.length * width,
    placeOf(index) {
      if (index < 3 * cells)
        return (index < cells ? NODES : FACES) * slabs + (Math.floor(index / width) % slabs);
      if (index < y.memoryStart) return Math.floor((index - x.memoryStart) / x.lines.length);
      const line = Math.floor((index - y.memoryStart) / width);
      return Math.floor(line / y.lines.length) * slabs + y.lines[line % y.lines.length];
    },
  };
}

function createStorage(data: StaggeredData, tuning: CpuTuning): Storage {
  const { stateSize, capacity = stateSize, gain, loss } = data;
  const profiles = profileTable(data);
  const lengths = { state: capacity, gain: gain.length, loss: loss?.length ?? 0, profiles: profiles.length };
  const machine = new Machine({ double, single }, lengths, stackOf(data), tuning);
  machine.wasm.views.gain.set(gain);
  if (loss) machine.wasm.views.loss.set(loss);
  return { machine, runs: [[], []] };
}

export class StaggeredCpuStepper<State extends Values = Float64Array> implements CpuStepper<State> {
  readonly state: State;
  private readonly storage: Storage;
  /** How many of a step's passes advance the flux. */
  private readonly fluxPasses: number;

  /** A revised program needs the stepper of the program that it revises, which cannot be used afterwards. */
  constructor(
    private readonly program: Program<StaggeredData>,
    revised?: StaggeredCpuStepper,
    tuning: CpuTuning = {},
  ) {
    const { data } = program;
    const { grid, stateSize, initialState, band, polarization, stages } = data;
    const { machine, runs } = (this.storage = revised?.storage ?? createStorage(data, tuning));
    this.storage.owner = this;
    const { state, gain, profiles } = machine.wasm.views;
    const loss = data.loss && machine.wasm.views.loss;
    profiles.set(profileTable(data));
    for (const slice of band?.slices ?? []) {
      gain.set(slice.gain, slice.start);
      if (slice.loss) loss?.set(slice.loss, slice.start);
    }
    for (let row = band?.rows[0] ?? 0; row < (band?.rows[1] ?? grid[1].size); row++) {
      runs[FACES][row] = findRuns(data, { gain, loss }, row, FACES);
      runs[NODES][row] = findRuns(data, { gain, loss }, row, NODES);
    }

    const ofFlux: StepPass[] = [
      { kernel: "updateFaces", half: FACES, toNeighbour: -1, runs: runs[FACES] },
      stages.flux,
      stages.gather,
    ];
    const ofScalar: StepPass[] = [
      { kernel: "updateNodes", half: NODES, toNeighbour: 1, runs: runs[NODES] },
      stages.scalar,
    ];
    (polarization.onScalar ? ofScalar : ofFlux).unshift(polarization);
    this.fluxPasses = ofFlux.length;
    const addresses = [state, gain, loss].map((values) => values?.byteOffset ?? 0);
    const sizes = [grid[0].size, grid[1].size, grid[0].spacing, grid[1].spacing];
    const configure: Call = ["configure", ...addresses, ...sizes, profiles.byteOffset, longestSide(grid)];
    machine.load([...ofFlux, ...ofScalar], program.signals.length, [configure], !!revised);
    this.state = machine.wasm.views.state.subarray(0, stateSize) as State;
    if (initialState) this.state.set(initialState);
    if (band) this.reseed(band.slices.map((slice) => [slice.start, slice.start + slice.gain.length]));
  }

  step(signals: Float64Array, offset: number): void {
    this.storage.machine.step(signals, offset);
  }

  /** The first half of a step, with the sources off. */
  advanceFlux(): void {
    this.storage.machine.stepPartly(this.fluxPasses);
  }

  /** The energy is the one that the scheme conserves. */
  survey(): Survey {
    const { state } = this;
    const { data, cells, dt } = this.program;
    const { energyAlong, peakOf } = this.storage.machine.wasm.kernels;
    const [x, y] = data.grid;
    const facesX = Math.min(x.count + 1, x.size - x.first);
    let total = 0;
    for (let j = y.first; j < Math.min(y.first + y.count + 1, y.size); j++) {
      const first = j * x.size + x.first;
      total += energyAlong(2, first, x.count, j > 0 ? -x.size : cells - x.size, 1 / y.spacing);
      if (j === y.first + y.count) break;
      total += energyAlong(0, first, x.count, 0, 0);
      total += energyAlong(1, first, 1, x.first > 0 ? -1 : x.size - 1, 1 / x.spacing);
      total += energyAlong(1, first + 1, facesX - 1, -1, 1 / x.spacing);
    }

    let energy = (dt * total) / 2 + polarizationEnergy(data.polarization, state);
    for (const [a, b, weight] of data.energyTerms) energy += weight * state[a] * state[b];
    return { energy: energy * x.spacing * y.spacing, peak: peakOf(state.byteOffset, 3 * cells) };
  }

  readFields(scattered: boolean, fields: Values): void {
    readFields(this.program, this.state, scattered, fields);
  }

  takeOver(previous: Values): void {
    this.state.set(previous.subarray(0, this.program.data.sharedSize));
    this.reseed([[0, 3 * this.program.cells]]);
  }

  dispose(): void {
    if (this.storage.owner === this) this.storage.machine.dispose();
  }

  /** Clears the field from any metal in the given stretches, and starts the irregular unknowns from the regular ones. */
  private reseed(stretches: number[][]): void {
    const { state } = this;
    const { gain } = this.storage.machine.wasm.views;
    const { stages, sharedSize } = this.program.data;
    for (const [start, end] of stretches) {
      for (let i = start; i < end; i++) if (gain[i] === 0) state[i] = 0;
    }
    applyRows(stages.seed, state.fill(0, sharedSize), NO_SIGNALS, 0);
  }
}
