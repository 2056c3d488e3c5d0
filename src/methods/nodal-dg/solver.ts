import type { Solver } from "../../solver/contract";
import { DgCpuStepper } from "./cpu-stepper";
import type { DgData } from "./data";
import { discretise } from "./discretise";
import { createGpuStepper } from "./gpu-stepper";

export const solver: Solver<DgData> = {
  discretise,
  createCpu: (program) => new DgCpuStepper(program),
  createGpu: createGpuStepper,
};
