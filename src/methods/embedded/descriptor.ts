import type { MethodDescriptor } from "../../solver/contract";
import { staggeredDescriptor } from "../../staggered/descriptor";
import { contrastObstacle, dampingOption, obstacleWithout, rungeKuttaStep } from "../../stencil/descriptor";

/** The largest jump in εμ at which damping holds down the rule (43), for a flux that jumps. */
export const FLUX_CONTRAST = 4.2;

export const embedded: MethodDescriptor = {
  id: "embedded",
  title: "Embedded boundary",
  summary: "Yee's grid, with one-sided differences that end on the true wall or interface. Second order.",
  options: {
    ...staggeredDescriptor.options,
    damping: dampingOption(0.1),
    tilt: {
      label: "Interface tilt",
      help: "In 1D only: makes the field jump as it would at an interface slanted by this many degrees.",
      default: 0,
      min: 0,
      max: 90,
    },
  },
  smallestFeature: 2,
  obstacle: (scenario) =>
    obstacleWithout(scenario, "graded", "poles") ??
    (scenario.physics === "te" ? obstacleWithout(scenario, "loss") : undefined) ??
    contrastObstacle(scenario, FLUX_CONTRAST),
  stableStep: rungeKuttaStep(2),
  schemes: [{ title: "Embedded boundary", options: {} }],
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
