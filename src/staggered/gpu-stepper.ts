import gridCode from "../../shaders/staggered/grid.wgsl?raw";
import surveyCode from "../../shaders/staggered/survey.wgsl?raw";
import { createKernel, inTurn, type Kernel } from "../gpu/kernel";
import { packWords } from "../gpu/resources";
import { type GpuContext, type GpuStepper, type Program, SURVEY_PARTS } from "../solver/contract";
import { createRowKernel } from "../solver/rows";
import { reduceCode } from "../solver/survey-code";
import { PROFILE_STRIDE } from "./absorber";
import type { StaggeredData } from "./data";
import { gridWords, staggeredFields } from "./gpu-grid";
import { createGpuPolarization } from "./gpu-polarization";
import { regularKernels, variantsOf } from "./gpu-variants";

export const gpuSolver = { createGpu: createGpuStepper, variants: variantsOf };

function createGpuStepper(program: Program<StaggeredData>, context: GpuContext): GpuStepper {
  const { resources, signals, surveys } = context;
  const { data } = program;
  const grid = { uniform: resources.uniform("grid", gridWords(program)) };
  const { revised } = context;
  const hold = (label: string, contents: number | Float64Array): GPUBuffer =>
    revised ? resources.adopt(revised, label) : resources.storage(label, contents);
  const state = hold("state", data.capacity ?? data.stateSize);
  const gain = { read: hold("gain", data.gain) };
  const loss = { read: hold("loss", data.loss ?? 0) };
  if (data.initialState) resources.write(state, data.initialState);
  for (const slice of data.band?.slices ?? []) {
    resources.write(gain.read, slice.gain, slice.start);
    if (slice.loss) resources.write(loss.read, slice.loss, slice.start);
  }
  const stretches = { read: resources.storage("absorber profile", stretchTable(data)) };
  const constants = { LOSSY: data.loss ? 1 : 0 };

  const regular = regularKernels(program, context, [grid, { write: state }, gain, loss, stretches]);
  const rows = (stage: keyof StaggeredData["stages"]): Kernel =>
    createRowKernel(resources, `${stage} rows`, data.stages[stage], {
      state,
      signals,
      signalCount: program.signals.length,
    });
  const poles = createGpuPolarization(resources, data.polarization, state);
  const { onScalar } = data.polarization;
  const passes = [
    ...(onScalar ? [] : [poles.polarize]),
    regular.flux,
    rows("flux"),
    rows("gather"),
    ...(onScalar ? [poles.polarize] : []),
    regular.scalar,
    rows("scalar"),
  ];
  const seed = rows("seed");
  const reseed = (encoder: GPUCommandEncoder): void => {
    encoder.clearBuffer(state, 4 * data.sharedSize);
    const pass = encoder.beginComputePass();
    seed(pass);
    pass.end();
  };
  if (revised) {
    const encoder = resources.device.createCommandEncoder();
    reseed(encoder);
    resources.device.queue.submit([encoder.finish()]);
  }

  const energyTerms = packWords(
    data.energyTerms.flatMap(([a, b, weight]) => [{ u32: a }, { u32: b }, { f32: weight }]),
  );
  const survey = createKernel(resources.device, {
    code: gridCode + poles.code + surveyCode + reduceCode,
    entryPoint: "surveyWithLists",
    constants,
    bindings: [
      ...poles.bindings,
      grid,
      { read: state },
      gain,
      loss,
      { read: resources.storage("energy terms", energyTerms) },
      { write: surveys },
    ],
    workgroups: [SURVEY_PARTS],
  });

  return {
    state,
    step: inTurn(passes),
    leap: regular.leap,
    survey,
    fields: staggeredFields(resources, data, grid, state),
    takeOver: (encoder, previous) => {
      encoder.copyBufferToBuffer(previous, 0, state, 0, 4 * data.sharedSize);
      reseed(encoder);
    },
  };
}

/** The `Stretch` structs of `step.wgsl`. */
function stretchTable({ grid, absorbers }: StaggeredData): Float32Array {
  const table = new Float32Array(8 * (grid[0].size + grid[1].size)).fill(-1);
  absorbers.forEach(({ lines, profile }, axis) => {
    lines.forEach((cell, line) => {
      for (const site of [0, 1]) {
        const first = PROFILE_STRIDE * line + 3 * site;
        table.set([...profile.subarray(first, first + 3), line], 8 * (axis * grid[0].size + cell) + 4 * site);
      }
    });
  });
  return table;
}
