import { edgeDescriptor, harmonicObstacle, RESIDUAL_OPTION } from "../../edge/descriptor";
import type { MethodDescriptor } from "../../solver/contract";

export const adaptiveFem: MethodDescriptor = {
  ...edgeDescriptor,
  id: "adaptive-fem",
  title: "Adaptive edge elements",
  summary: "The steady field of a driven cavity, on a mesh that finds the metal's sharp edges by itself.",
  options: {
    cycles: {
      label: "Refinements",
      help: "How many times to solve, estimate and refine.",
      default: 4,
      min: 0,
      max: 30,
      whole: true,
    },
    marking: {
      label: "Refine",
      help: "Which elements are halved in each cycle.",
      default: "worst",
      choices: {
        worst: "The worst fifth",
        spheres: "Spheres round the worst",
        mean: "Above the mean",
        volume: "Above their volume's share",
        peak: "Near the largest",
      },
    },
    digits: RESIDUAL_OPTION,
  },
  obstacle: harmonicObstacle,
  loadSolid: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
