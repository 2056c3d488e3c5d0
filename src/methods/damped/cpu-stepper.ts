/** The float64 twin of the kernels in `shaders/damped`. */
import { peakOf } from "../../numerics/arrays";
import { flushTiny } from "../../numerics/scalar";
import type { CpuStepper, Program, Survey } from "../../solver/contract";
import { applyRows } from "../../solver/rows";
import { readFields } from "../../staggered/fields";
import type { Blend, DampedData, Operation, Update } from "./data";

const NO_SIGNALS = new Float64Array(0);

export class DampedCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly data: DampedData;
  /** The derivatives along one row of cells. */
  private readonly derivatives: Float64Array;

  constructor(private readonly program: Program<DampedData>) {
    this.data = program.data;
    this.state = this.data.initialState?.slice() ?? new Float64Array(this.data.stateSize);
    this.derivatives = new Float64Array(this.data.grid[0].size);
  }

  step(signals: Float64Array, offset: number): void {
    this.perform(this.data.operations, signals, offset);
  }

  survey(): Survey {
    const { state, derivatives } = this;
    const { grid, gain, energyCorrection } = this.data;
    const { cells } = this.program;
    const [x, y] = grid;
    let total = 0;
    for (let component = 0; component < 3; component++) {
      const endX = Math.min(x.first + x.count + Number(component === 1), x.size);
      const endY = Math.min(y.first + y.count + Number(component === 2), y.size);
      const correction = energyCorrection[Math.min(component, 1)];
      for (let j = y.first; j < endY; j++) {
        this.differentiate(0, component, j);
        for (let i = x.first, index = component * cells + j * x.size + i; i < endX; i++, index++) {
          if (gain[index] > 0)
            total += state[index] ** 2 / gain[index] - correction * gain[index] * derivatives[i] ** 2;
        }
      }
    }
    return { energy: (total * x.spacing * y.spacing) / 2, peak: peakOf(state, 3 * cells) };
  }

  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    readFields(this.program, this.state, scattered, fields);
  }

  takeOver(previous: Float64Array): void {
    this.state.set(previous);
    this.perform(this.data.clearing, NO_SIGNALS, 0);
  }

  private perform(operations: Operation[], signals: Float64Array, offset: number): void {
    for (const operation of operations) {
      if (operation.kind === "blend") {
        this.blend(operation);
        continue;
      }
      if (operation.onScalar) this.update(operation, 0);
      if (operation.onFlux) for (const component of [1, 2]) this.update(operation, component);
      applyRows(operation.rows, this.state, signals, offset);
    }
  }

  private blend({ target, shares: [[a, first], [b, second]] }: Blend): void {
    const { state } = this;
    for (let i = 0, end = this.data.registerSize; i < end; i++)
      state[target + i] = a * state[first + i] + b * state[second + i];
  }

  private update({ target, source, carry, length, linear, quadratic }: Update, component: number): void {
    const { state, derivatives } = this;
    const { grid, gain, rate } = this.data;
    const [{ size: width }, { size: height }] = grid;
    for (let j = 0, index = component * this.program.cells; j < height; j++) {
      this.differentiate(source, component, j);
      for (let i = 0; i < width; i++, index++) {
        const value = state[source + index];
        const r = rate[index];
        const span = r === 0 ? length : length / (1 + r * (linear + r * quadratic));
        state[target + index] =
          gain[index] > 0 ? flushTiny(carry * value - span * (gain[index] * derivatives[i] + r * value)) : 0;
      }
    }
  }

  /** For one row: the flux's divergence at the nodes, or the scalar's slope on the faces across an axis. */
  private differentiate(register: number, component: number, j: number): void {
    const { state, derivatives } = this;
    const { cells } = this.program;
    const [x, y] = this.data.grid;
    const [width, perX, perY] = [x.size, 1 / x.spacing, 1 / y.spacing];
    const row = register + j * width;
    if (component === 0) {
      const [west, south] = [row + cells, row + 2 * cells];
      const north = south + (j + 1 < y.size ? width : width - cells);
      for (let i = 0; i < width; i++) {
        const east = state[west + (i + 1 < width ? i + 1 : 0)];
        derivatives[i] = (east - state[west + i]) * perX + (state[north + i] - state[south + i]) * perY;
      }
    } else if (component === 1) {
      for (let i = 0; i < width; i++)
        derivatives[i] = (state[row + i] - state[row + (i > 0 ? i : width) - 1]) * perX;
    } else {
      const below = row + (j > 0 ? -width : cells - width);
      for (let i = 0; i < width; i++) derivatives[i] = (state[row + i] - state[below + i]) * perY;
    }
  }
}
