/** Steps the 3D grid on the CPU. In float64 it is the reference. The kernels are in `step.as`. */
import type { Values } from "../../numerics/sparse";
import type { CpuTuning, Program, Survey } from "../../solver/contract";
import type { SolidCpuStepper } from "../../solver/solid-contract";
import { Machine, type StepPass } from "../machine";
import { polarizationEnergy } from "../polarization";
import { type SolidData, STAGES } from "./data";
import { readFields } from "./fields";
import { findRuns, memoryCells, stackOf } from "./runs";
import double from "./step.as";
import single from "./step.as?single";

export class SolidGridStepper<State extends Values = Float64Array> implements SolidCpuStepper<State> {
  readonly state: State;
  private readonly machine: Machine<"kinds" | "profiles">;

  constructor(
    private readonly program: Program<SolidData>,
    tuning: CpuTuning = {},
  ) {
    const { data } = program;
    const { grid, stateSize, absorbers, polarization, stages, initialState } = data;
    const lengths = { state: stateSize, kinds: data.kinds.length, profiles: absorbers.profiles.length };
    const machine = (this.machine = new Machine({ double, single }, lengths, stackOf(data), tuning));
    const { state, kinds, profiles } = machine.wasm.views;
    kinds.set(data.kinds);
    profiles.set(absorbers.profiles);
    if (initialState) state.set(initialState);

    const runs = findRuns(data);
    const passes: StepPass[] = [{ kernel: "updateMagnetic", half: 1, toNeighbour: 1, runs }];
    for (const name of STAGES) {
      if (name === "electric")
        passes.push(polarization, { kernel: "updateElectric", half: 0, toNeighbour: -1, runs });
      passes.push(stages[name]);
    }
    const sizes = [...grid.map(({ size }) => size), ...grid.map(({ spacing }) => spacing)];
    machine.load(passes, program.signals.length, [
      ["configure", state.byteOffset, kinds.byteOffset, ...sizes],
      ["configureAbsorbers", profiles.byteOffset, absorbers.longest, ...memoryCells(data)],
    ]);
    this.state = machine.wasm.views.state as State;
  }

  step(signals: Float64Array, offset: number): void {
    this.machine.step(signals, offset);
  }

  survey(): Survey {
    const { state } = this;
    const { data, cells, dt } = this.program;
    const { grid, auxiliaries, polarization } = data;
    const { energyIn, peakOf } = this.machine.wasm.kernels;
    let twice = energyIn(...this.machine.runRanges[0], dt);
    auxiliaries.inertias.forEach((inertia, i) => (twice += inertia * state[auxiliaries.start + i] ** 2));
    const volume = grid[0].spacing * grid[1].spacing * grid[2].spacing;
    const energy = volume * (twice / 2 + polarizationEnergy(polarization, state));
    return { energy, peak: peakOf(state.byteOffset, 6 * cells) };
  }

  readFields(scattered: boolean, fields: Values): void {
    readFields(this.program, this.state, scattered, fields);
  }

  dispose(): void {
    this.machine.dispose();
  }
}
