import {
  degreeOption,
  edgeDescriptor,
  edgeObstacle,
  hexahedralObstacle,
  STEP_OPTIONS,
} from "../../edge/descriptor";
import type { MethodDescriptor } from "../../solver/contract";

export const mixedFem: MethodDescriptor = {
  ...edgeDescriptor,
  takesTensors: true,
  id: "mixed-fem",
  title: "Mixed elements",
  summary: "Yee's idea at any degree, on curved hexahedra. It conserves charge, and its energy never drifts.",
  options: {
    degree: degreeOption(3),
    order: {
      label: "Order in time",
      help: "Of the symplectic stepper. 3 and 4 take three mass solves a step.",
      default: 2,
      min: 1,
      max: 4,
      whole: true,
    },
    geometry: {
      label: "Order of shape",
      help: "The degree of the polynomials that follow curved surfaces.",
      default: 2,
      min: 1,
      max: 3,
      whole: true,
    },
    ...STEP_OPTIONS,
  },
  obstacle: (scenario) => edgeObstacle(scenario) ?? hexahedralObstacle(scenario),
  loadSolid: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
