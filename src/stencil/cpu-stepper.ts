/** The float64 reference for a table of stencils. The product itself is in `stage.as`. */
import { peakOf } from "../numerics/arrays";
import type { CpuStepper, Program, Survey } from "../solver/contract";
import { applyRows } from "../solver/rows";
import { instantiate } from "../solver/wasm";
import { paintCells, readFields } from "../staggered/fields";
import type { Stage, StencilData } from "./data";
import { REGISTERS, stagesOf } from "./runge-kutta";
import stageModule from "./stage.as";
import { stencilNumbers, type StencilTable } from "./table";

type Kernels = Record<"configure" | "advance", (...args: number[]) => void>;

export interface Registers {
  state: Float64Array;
  /** target ← base + span · table · source, each given by where it starts in the state. */
  advance: (target: number, base: number, source: number, span: number, table?: StencilTable) => void;
}

/** `advance` takes `first` unless it is given one of the `others`. */
export function createRegisters(first: StencilTable, size: number, others: StencilTable[] = []): Registers {
  const tables = [...new Set([first, ...others])];
  const lists = tables.flatMap(({ stencils, runs }) => [
    Int32Array.from(stencils.offsets),
    stencils.columns,
    stencils.weights,
    runs,
  ]);
  const { kernels, views } = instantiate<Kernels, Record<string, number | Float64Array | Int32Array>>(
    stageModule,
    { state: REGISTERS * size, ...Object.fromEntries(lists.entries()) },
  );
  const places = tables.map(({ runs }, k) => [
    ...[0, 1, 2, 3].map((list) => views[4 * k + list].byteOffset),
    runs.byteLength,
  ]);
  const state = views.state;
  const address = (start: number): number => state.byteOffset + 8 * start;
  return {
    state,
    advance(target, base, source, span, table = first) {
      kernels.configure(...places[tables.indexOf(table)]);
      kernels.advance(address(target), address(base), address(source), span);
    },
  };
}

/** Makes the values that follow from others, in a y that has come from elsewhere. */
export function closeState(stages: readonly Stage[], state: Float64Array): void {
  for (const rows of stages[stages.length - 1].closure) applyRows(rows, state, new Float64Array(0), 0);
}

export class StencilCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly advance: Registers["advance"];
  private readonly stages: Stage[];

  constructor(private readonly program: Program<StencilData>) {
    const { data, dt } = program;
    this.stages = stagesOf(data, dt);
    const tables = this.stages.map(({ table }) => table);
    ({ state: this.state, advance: this.advance } = createRegisters(data.table, data.size, tables));
    if (data.initialState) this.takeOver(data.initialState, data.size);
  }

  step(signals: Float64Array, offset: number): void {
    for (const { target, source, span, table, drive, closure } of this.stages) {
      this.advance(target, 0, source, span, table);
      applyRows(drive, this.state, signals, offset);
      for (const rows of closure) applyRows(rows, this.state, signals, offset);
    }
  }

  survey(): Survey {
    const { state } = this;
    const { data, cells } = this.program;
    const { grid, gain, isCollocated } = data;
    const [x, y] = grid;
    let total = 0;
    for (let plane = 0; plane < 3; plane++) {
      const [endX, endY] = grid.map(({ first, count, size }, axis) =>
        Math.min(first + count + (plane === 1 + axis && !isCollocated ? 1 : 0), size),
      );
      for (let j = y.first; j < endY; j++) {
        const row = plane * cells + j * x.size;
        for (let index = row + x.first; index < row + endX; index++)
          if (gain[index] > 0) total += (state[index] * state[index]) / gain[index];
      }
    }
    return { energy: (total * x.spacing * y.spacing) / 2, peak: peakOf(state, 3 * cells) };
  }

  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    const { program, state } = this;
    if (!program.data.isCollocated) return readFields(program, state, scattered, fields);
    paintCells(program, state, scattered, fields, (node, _east, _north, out) => {
      for (let plane = 0; plane < 3; plane++) fields[out + plane] = state[plane * program.cells + node];
    });
  }

  takeOver(previous: Float64Array, count = this.program.data.sharedSize): void {
    const { table, size } = this.program.data;
    const stencils = stencilNumbers(table, size);
    for (let i = 0; i < count; i++) this.state[i] = stencils[i] > 0 ? previous[i] : 0;
    closeState(this.stages, this.state);
  }
}
