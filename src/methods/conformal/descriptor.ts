import type { MethodDescriptor } from "../../solver/contract";
import { solidObstacle, staggeredDescriptor } from "../../staggered/descriptor";

export const conformal: MethodDescriptor = {
  ...staggeredDescriptor,
  id: "conformal",
  title: "Conformal",
  summary:
    "Yee's grid with cut cells at metal and anisotropic averaging at dielectrics. Second order, and stable for any drawing.",
  smallestFeature: 0,
  hasFalsePlasmons: true,
  obstacle: solidObstacle,
  loadSolid: async () => (await import("./solid/solver")).solver,
  load: async () => (await import("./solver")).solver,
  loadGpu: async () => (await import("../../staggered/gpu-stepper")).gpuSolver,
  about: async () => (await import("./about")).about,
};
