/** The node grid's steppers, with the ghost stages after each step and a view of the layers as one picture. */
import fieldsCode from "../../../../shaders/convolution/fields.wgsl?raw";
import layersCode from "../../../../shaders/convolution/layers.wgsl?raw";
import surveyCode from "../../../../shaders/convolution/survey.wgsl?raw";
import gridCode from "../../../../shaders/staggered/grid.wgsl?raw";
import { createKernel } from "../../../gpu/kernel";
import { NodalCpuStepper } from "../../../nodal/cpu-stepper";
import { POTENTIAL } from "../../../nodal/data";
import { createGpuStepper } from "../../../nodal/gpu-stepper";
import { peakOf } from "../../../numerics/arrays";
import {
  type CpuStepper,
  type GpuContext,
  type GpuStepper,
  type Program,
  SURVEY_PARTS,
} from "../../../solver/contract";
import { applyRows, createRowKernel } from "../../../solver/rows";
import { reduceCode } from "../../../solver/survey-code";
import { gridWords } from "../../../staggered/gpu-grid";
import { cellCount } from "../../../staggered/grid";
import { kernels } from "../kernels";
import type { LayeredData } from "./data";

export function createLayeredCpu(program: Program<LayeredData>): CpuStepper {
  const { data, raster } = program;
  const { columns, columnTable, pixelTable, rasterStride } = data;
  const inner = new NodalCpuStepper(program, kernels);
  const { state } = inner;
  const [cells, y] = [cellCount(data.grid), data.grid[1]];
  const nodeAt = (column: number, row: number): number => ((row + y.size) % y.size) * 2 * columns + column;
  /** The twin of `shaders/convolution/layers.wgsl`. */
  const magneticAt = (column: number, row: number): number => {
    const [potential, node] = [POTENTIAL * cells, nodeAt(column, row)];
    const alongX =
      (state[potential + columns + node + 1] - state[potential + columns + node - 1]) *
      columnTable[4 * column + 1];
    const alongY =
      (state[potential + nodeAt(column, row + 1)] - state[potential + nodeAt(column, row - 1)]) / y.spacing;
    return state[data.drivenStart + columns + node] - (columnTable[4 * column] * (alongX - alongY)) / 2;
  };

  return {
    state,
    step(signals, offset) {
      inner.step(signals, offset);
      for (const stage of data.ghostStages) applyRows(stage, state, signals, offset);
    },
    survey() {
      let energy = 0;
      for (let column = 0; column < columns; column++) {
        const [electric, magnetic] = columnTable.subarray(4 * column + 2);
        for (let row = y.first; electric > 0 && row < y.first + y.count; row++) {
          const node = nodeAt(column, row);
          energy +=
            electric * (state[node] ** 2 + state[columns + node] ** 2) +
            magnetic * magneticAt(column, row) ** 2;
        }
      }
      return { energy: (energy * y.spacing) / 2, peak: peakOf(state, cells) };
    },
    readFields(scattered, fields) {
      for (let j = 0, out = 0; j < raster.height; j++) {
        const row = y.first + Math.min(j * rasterStride + (rasterStride >> 1), y.count - 1);
        for (let i = 0; i < raster.width; i++, out += 3) {
          const column = pixelTable[2 * i];
          const incident = scattered && pixelTable[2 * i + 1] > 0 ? state[pixelTable[2 * i + 1]] : 0;
          fields[out] = magneticAt(column, row) - incident;
          fields[out + 1] = state[columns + nodeAt(column, row)] - data.impedance * incident;
          fields[out + 2] = -state[nodeAt(column, row)];
        }
      }
    },
    takeOver: (previous) => inner.takeOver(previous),
  };
}

export function createLayeredGpu(program: Program<LayeredData>, context: GpuContext): GpuStepper {
  const { data } = program;
  const { resources, signals, surveys } = context;
  const inner = createGpuStepper(program, context, kernels);
  const { state } = inner;
  const ghosts = data.ghostStages.map((stage) =>
    createRowKernel(resources, "ghost rows", stage, { state, signals, signalCount: program.signals.length }),
  );
  const shared = [
    { uniform: resources.uniform("layers' grid", gridWords(program)) },
    { uniform: resources.uniform("layers", [{ u32: data.drivenStart }, { f32: data.impedance }]) },
    { read: resources.storage("columns", data.columnTable) },
    { read: state },
  ];
  return {
    ...inner,
    step: (pass, slot) => {
      for (const kernel of [inner.step, ...ghosts]) kernel(pass, slot);
    },
    survey: createKernel(resources.device, {
      code: gridCode + layersCode + surveyCode + reduceCode,
      entryPoint: "survey",
      bindings: [...shared, { write: surveys }],
      workgroups: [SURVEY_PARTS],
    }),
    fields: {
      code: gridCode + layersCode + fieldsCode,
      bindings: [...shared, { read: resources.storage("pixels", data.pixelTable) }],
    },
  };
}
