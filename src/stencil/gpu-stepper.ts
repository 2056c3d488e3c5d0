import listIndexCode from "../../shaders/rows/list-index.wgsl?raw";
import gridCode from "../../shaders/staggered/grid.wgsl?raw";
import incidentCode from "../../shaders/staggered/incident.wgsl?raw";
import collocatedCode from "../../shaders/stencil/collocated-fields.wgsl?raw";
import stageCode from "../../shaders/stencil/stage.wgsl?raw";
import surveyCode from "../../shaders/stencil/survey.wgsl?raw";
import { type Binding, createKernel, inTurn, type Kernel, listWorkgroups } from "../gpu/kernel";
import { type GpuContext, type GpuStepper, type Program, SURVEY_PARTS } from "../solver/contract";
import { createRowKernel, matrixBindings } from "../solver/rows";
import { reduceCode } from "../solver/survey-code";
import { gridWords, staggeredFields } from "../staggered/gpu-grid";
import { closeState } from "./cpu-stepper";
import type { Stage, StencilData } from "./data";
import { REGISTERS, stagesOf } from "./runge-kutta";
import { stencilNumbers, type StencilTable } from "./table";

export function createGpuStepper(
  program: Program<StencilData>,
  { resources, signals, surveys }: GpuContext,
): GpuStepper {
  const { data, dt } = program;
  const { device } = resources;
  const grid = { uniform: resources.uniform("grid", gridWords(program)) };
  const state = resources.storage("state", REGISTERS * data.size);
  const stages = stagesOf(data, dt);
  if (data.initialState) {
    const numbers = stencilNumbers(data.table, data.size);
    const initial = data.initialState.map((value, i) => (numbers[i] > 0 ? value : 0));
    closeState(stages, initial);
    resources.write(state, initial);
  }
  const upload = (table: StencilTable): Binding[] => [
    { read: resources.storage("stencil numbers", stencilNumbers(table, data.size)) },
    ...matrixBindings(resources, "stencil", table.stencils),
  ];
  const tables = new Map(
    [...new Set(stages.map(({ table }) => table))].map((table) => [table, upload(table)]),
  );

  const advance = ({ target, source, span, table }: Stage): Kernel => {
    const words = [...[data.size, target, source].map((u32) => ({ u32 })), { f32: span }];
    return createKernel(device, {
      code: listIndexCode + stageCode,
      entryPoint: "advance",
      bindings: [
        { uniform: resources.uniform("stage", words) },
        { write: state },
        ...(tables.get(table) ?? []),
      ],
      workgroups: listWorkgroups(data.size),
    });
  };
  const inputs = { state, signals, signalCount: program.signals.length };
  const closures = stages.map(({ closure }) =>
    closure.map((rows) => createRowKernel(resources, "closure", rows, inputs)),
  );
  const passes = stages.flatMap((stage, k) => [
    advance(stage),
    createRowKernel(resources, "drive", stage.drive, inputs),
    ...closures[k],
  ]);
  const clearDead = advance({ ...stages[stages.length - 1], span: 0 });

  const fields = staggeredFields(resources, data, grid, state);
  return {
    state,
    step: inTurn(passes),
    survey: createKernel(device, {
      code: gridCode + surveyCode + reduceCode,
      entryPoint: "survey",
      constants: { COLLOCATED: Number(data.isCollocated) },
      bindings: [grid, { read: state }, { read: resources.storage("gain", data.gain) }, { write: surveys }],
      workgroups: [SURVEY_PARTS],
    }),
    fields: data.isCollocated ? { ...fields, code: gridCode + incidentCode + collocatedCode } : fields,
    takeOver: (encoder, previous) => {
      encoder.copyBufferToBuffer(previous, 0, state, 0, 4 * data.sharedSize);
      const pass = encoder.beginComputePass();
      for (const kernel of [clearDead, ...closures[stages.length - 1]]) kernel(pass);
      pass.end();
    },
  };
}
