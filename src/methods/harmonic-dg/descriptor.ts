import { degreeOption, edgeDescriptor, harmonicObstacle, RESIDUAL_OPTION } from "../../edge/descriptor";
import type { MethodDescriptor } from "../../solver/contract";

export const harmonicDg: MethodDescriptor = {
  ...edgeDescriptor,
  id: "harmonic-dg",
  title: "Time-harmonic DG",
  summary: "The steady field of a driven cavity from one linear solve, at degrees 1 to 5.",
  options: {
    degree: degreeOption(5),
    flux: {
      label: "Flux",
      help: "The lifting's constant suits any mesh. The interior penalty's is tuned to the degree.",
      default: "lifting",
      choices: { lifting: "Local lifting", interior: "Interior penalty" },
    },
    preconditioned: {
      label: "Precondition",
      help: "Scales MINRES by each element's own block, which pays on graded meshes.",
      default: false,
    },
    digits: RESIDUAL_OPTION,
  },
  obstacle: harmonicObstacle,
  loadSolid: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
