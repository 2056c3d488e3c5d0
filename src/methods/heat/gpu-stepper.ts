/** Steps in WGSL, with no read-back. The twin of `cpu-stepper.ts`. */
import boxCode from "../../../shaders/heat/box.wgsl?raw";
import fieldsCode from "../../../shaders/heat/fields.wgsl?raw";
import solidFieldsCode from "../../../shaders/heat/solid-fields.wgsl?raw";
import stepCode from "../../../shaders/heat/step.wgsl?raw";
import surveyCode from "../../../shaders/heat/survey.wgsl?raw";
import listIndexCode from "../../../shaders/rows/list-index.wgsl?raw";
import { createKernel, inTurn, type Kernel, listWorkgroups } from "../../gpu/kernel";
import { type GpuContext, type GpuStepper, type Program, SURVEY_PARTS } from "../../solver/contract";
import { GpuMachine } from "../../solver/machine/gpu";
import { createRowKernel } from "../../solver/rows";
import { combineCode } from "../../solver/survey-code";
import { heatAlgebra } from "./algebra";
import { nodeCount } from "./box";
import { FILL_REACH, type HeatData, SOLVES, WORST_RESIDUAL } from "./data";

export function createGpuStepper(program: Program<HeatData>, context: GpuContext): GpuStepper {
  const { data } = program;
  const { resources, signals, surveys } = context;
  const { box } = data;
  const algebra = heatAlgebra(data, "single");
  const machine = new GpuMachine(resources, algebra.layout);
  const state = resources.storage("state", data.initialState);
  const [across, up, high = 0] = box.cells;
  const words = [across, up, box.first[0], box.first[1], high, box.first[2] ?? 0].map((u32) => ({ u32 }));
  const shape = {
    uniform: resources.uniform("box", [...words, { f32: box.spacing }, { f32: data.conductance }]),
  };

  const starts = [algebra.change, algebra.residual, algebra.shortfall].map(({ at }) => ({ u32: at }));
  const places = { uniform: resources.uniform("places", starts) };

  const overNodes = (entryPoint: string, other: GPUBuffer, constants?: Record<string, number>): Kernel =>
    createKernel(resources.device, {
      code: listIndexCode + boxCode + stepCode,
      entryPoint,
      constants,
      workgroups: listWorkgroups(nodeCount(box)),
      bindings: [shape, { write: state }, { write: other }, places],
    });
  const findChange = inTurn([
    overNodes("copyField", machine.memory),
    machine.compile(algebra.findSources),
    overNodes("findResidual", machine.memory),
    machine.compile(algebra.findChange),
  ]);
  const inputs = { state: machine.memory, signals, signalCount: program.signals.length };
  const [smooth, centred] = [SOLVES.smooth, SOLVES.centred].map((solves) =>
    inTurn(
      solves.flatMap(({ moment, stretch }) => [
        createRowKernel(resources, "level rows", data.levelRows[moment], inputs),
        findChange,
        overNodes("applyChange", machine.memory, { STRETCH: stretch }),
      ]),
    ),
  );

  let stepsTaken = 0;
  return {
    state,
    step: (pass, slot) => (stepsTaken++ < data.smoothSteps ? smooth : centred)(pass, slot),
    survey: createKernel(resources.device, {
      code: boxCode + surveyCode + combineCode,
      entryPoint: "survey",
      constants: { WORST_RESIDUAL },
      workgroups: [SURVEY_PARTS],
      bindings: [shape, { read: state }, { read: machine.memory }, { write: surveys }, places],
    }),
    fields: { code: boxCode + (high > 0 ? solidFieldsCode : fieldsCode), bindings: [shape, { read: state }] },
    takeOver(encoder, previous) {
      const pass = encoder.beginComputePass();
      overNodes("takeOver", previous, { FILL_REACH })(pass);
      pass.end();
    },
  };
}
