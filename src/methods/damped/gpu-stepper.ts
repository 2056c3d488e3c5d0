import derivativeCode from "../../../shaders/damped/derivative.wgsl?raw";
import surveyCode from "../../../shaders/damped/survey.wgsl?raw";
import updateCode from "../../../shaders/damped/update.wgsl?raw";
import gridCode from "../../../shaders/staggered/grid.wgsl?raw";
import { createKernel, inTurn, type Kernel } from "../../gpu/kernel";
import type { Term, Vector } from "../../numerics/krylov/operations";
import { type GpuContext, type GpuStepper, type Program, SURVEY_PARTS } from "../../solver/contract";
import { updateKernel } from "../../solver/machine/gpu";
import { createRowKernel } from "../../solver/rows";
import { reduceCode } from "../../solver/survey-code";
import { cellWorkgroups, gridWords, staggeredFields } from "../../staggered/gpu-grid";
import type { Blend, DampedData, Operation, Update } from "./data";

export function createGpuStepper(
  program: Program<DampedData>,
  { resources, signals, surveys }: GpuContext,
): GpuStepper {
  const { data } = program;
  const { device } = resources;
  const grid = { uniform: resources.uniform("grid", gridWords(program)) };
  const state = resources.storage("state", data.initialState ?? data.stateSize);
  const gain = { read: resources.storage("gain", data.gain) };
  const rate = { read: resources.storage("rate", data.rate) };

  const register = (at: number): Vector => ({ at, size: data.registerSize });
  const blend = ({ target, shares }: Blend): Kernel =>
    updateKernel(resources, state, [
      [register(target), ...shares.map(([weight, at]): Term => [weight, register(at)])],
    ]);
  const update = ({
    target,
    source,
    onScalar,
    onFlux,
    carry,
    length,
    linear,
    quadratic,
    rows,
  }: Update): Kernel[] => {
    const words = [
      ...[target, source, Number(onScalar), Number(onFlux)].map((u32) => ({ u32 })),
      ...[carry, length, linear, quadratic].map((f32) => ({ f32 })),
    ];
    const regular = createKernel(device, {
      code: gridCode + derivativeCode + updateCode,
      entryPoint: "updateCells",
      bindings: [grid, { uniform: resources.uniform("update", words) }, { write: state }, gain, rate],
      workgroups: cellWorkgroups(data.grid),
    });
    return [
      regular,
      createRowKernel(resources, "update rows", rows, {
        state,
        signals,
        signalCount: program.signals.length,
      }),
    ];
  };
  const kernelsFor = (operations: Operation[]): Kernel[] =>
    operations.flatMap((operation) => (operation.kind === "blend" ? [blend(operation)] : update(operation)));
  const [passes, clearing] = [data.operations, data.clearing].map(kernelsFor);

  const correction = resources.uniform(
    "energy correction",
    data.energyCorrection.map((f32) => ({ f32 })),
  );
  return {
    state,
    step: inTurn(passes),
    survey: createKernel(device, {
      code: gridCode + derivativeCode + surveyCode + reduceCode,
      entryPoint: "survey",
      bindings: [grid, { uniform: correction }, { read: state }, gain, { write: surveys }],
      workgroups: [SURVEY_PARTS],
    }),
    fields: staggeredFields(resources, data, grid, state),
    takeOver: (encoder, previous) => {
      encoder.copyBufferToBuffer(previous, 0, state, 0, state.size);
      const pass = encoder.beginComputePass();
      for (const kernel of clearing) kernel(pass);
      pass.end();
    },
  };
}
