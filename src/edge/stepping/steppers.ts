/** The two back ends of every method that is a list of operations. */
import memoryCode from "../../../shaders/krylov/memory.wgsl?raw";
import observeCode from "../../../shaders/krylov/observe.wgsl?raw";
import listIndexCode from "../../../shaders/rows/list-index.wgsl?raw";
import { createKernel, inTurn, listWorkgroups } from "../../gpu/kernel";
import { maxAbs } from "../../numerics/scalar";
import { type GpuContext, type Program, SURVEY_PARTS } from "../../solver/contract";
import { CpuMachine } from "../../solver/machine/cpu";
import { GpuMachine } from "../../solver/machine/gpu";
import { StallError } from "../../solver/machine/solve";
import { readSampled, sampledOnGpu } from "../../solver/sampled-fields";
import type { SolidCpuStepper, SolidGpuStepper } from "../../solver/solid-contract";
import { combineCode } from "../../solver/survey-code";
import type { Alarm, EdgeData } from "./program";

function heed({ what, advice }: Alarm, residual: number): void {
  if (residual > 0) throw new StallError(what, residual, advice);
}

export function createCpu({ data }: Program<EdgeData>): SolidCpuStepper {
  const machine = new CpuMachine(data.layout, { step: data.step, survey: data.survey });
  const { memory: state } = machine;
  return {
    state,
    step(signals, offset) {
      for (let i = 0; i < data.signals.size; i++) state[data.signals.at + i] = signals[offset + i];
      machine.run.step();
      for (const alarm of data.alarms) heed(alarm, state[alarm.scalar.at]);
    },
    survey() {
      machine.run.survey();
      return {
        energy: state[data.energy.at],
        peak: Math.max(maxAbs(machine.view(data.v)), state[data.envelope.at]),
      };
    },
    readFields: (_, fields) => readSampled(data.picture, state, fields),
  };
}

export function createGpu(
  { data, raster }: Program<EdgeData>,
  { resources, signals, surveys }: GpuContext,
): SolidGpuStepper {
  const machine = new GpuMachine(resources, data.layout);
  const { memory: state } = machine;
  const words = [
    data.signals.at,
    data.signals.size,
    data.v.at,
    data.v.size,
    data.energy.at,
    data.envelope.at,
  ].map((u32) => ({
    u32,
  }));
  const shared = {
    code: listIndexCode + memoryCode + observeCode + combineCode,
    bindings: [
      { write: state },
      { uniform: resources.uniform("places", words) },
      { read: signals },
      { write: surveys },
    ],
  };
  const takeSignals = createKernel(resources.device, {
    ...shared,
    entryPoint: "takeSignals",
    workgroups: listWorkgroups(data.signals.size + 1),
  });
  const report = createKernel(resources.device, {
    ...shared,
    entryPoint: "survey",
    workgroups: [SURVEY_PARTS],
  });
  return {
    state,
    step: inTurn([takeSignals, machine.compile(data.step)]),
    survey: inTurn([machine.compile(data.survey), report]),
    fields: sampledOnGpu(resources, raster, data.picture, state),
    watched: data.alarms.map((alarm) => ({
      buffer: state,
      first: alarm.scalar.at,
      words: 1,
      check: ([residual]) => heed(alarm, residual),
    })),
  };
}
