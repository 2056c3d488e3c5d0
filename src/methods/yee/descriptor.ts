import type { MethodDescriptor } from "../../solver/contract";
import { solidObstacle, staggeredDescriptor } from "../../staggered/descriptor";

export const yee: MethodDescriptor = {
  ...staggeredDescriptor,
  id: "yee",
  title: "Yee, staircased",
  summary:
    "The classic scheme. Each unknown takes the material at its own position, so curved surfaces are first order.",
  smallestFeature: 1.5,
  hasFalsePlasmons: true,
  schemes: [{ title: "Yee", options: {} }],
  obstacle: solidObstacle,
  loadSolid: async () => (await import("./solid")).solver,
  load: async () => (await import("./solver")).solver,
  loadGpu: async () => (await import("../../staggered/gpu-stepper")).gpuSolver,
  about: async () => (await import("./about")).about,
};
