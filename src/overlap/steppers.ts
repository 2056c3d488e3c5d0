import type { Solver } from "../solver/contract";
import { OverlapCpuStepper } from "./cpu-stepper";
import type { OverlapData } from "./data";
import { createGpuStepper } from "./gpu-stepper";

export const overlapSteppers: Omit<Solver<OverlapData>, "discretise"> = {
  createCpu: ({ data, signals }) => new OverlapCpuStepper(data, signals.length),
  createGpu: createGpuStepper,
};
