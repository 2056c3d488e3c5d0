import type { MethodDescriptor } from "../../solver/contract";
import { staggeredDescriptor } from "../../staggered/descriptor";
import { contrastObstacle, dampingOption, obstacleWithout, rungeKuttaStep } from "../../stencil/descriptor";

export const mib: MethodDescriptor = {
  id: "mib",
  title: "Matched interface",
  summary: "Yee's grid, with fictitious values that meet the jump conditions. Second order at curved glass.",
  options: { ...staggeredDescriptor.options, damping: dampingOption(0.1) },
  smallestFeature: 2,
  obstacle: (scenario) =>
    obstacleWithout(scenario, "metal", "graded", "poles", "loss") ?? contrastObstacle(scenario),
  stableStep: rungeKuttaStep(2),
  schemes: [{ title: "Matched interface", options: {} }],
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
