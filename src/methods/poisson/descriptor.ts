import { nodalObstacle, nodalOptions } from "../../nodal/descriptor";
import type { MethodDescriptor } from "../../solver/contract";
import { stableStep } from "../../staggered/grid";

const choices = {
  p5: "P5",
  c5: "C5: plain start",
  p9: "P9",
  c9: "C9: isotropic",
  p13: "P13",
  c13: "C13: plain start",
};

/** C5 and C13 differ from P5 and P13 in their first step alone, so they have no curves of their own. */
const TITLES = {
  p5: "P5: five points",
  p9: "P9: nine points",
  c9: "C9: nine points, isotropic",
  p13: "P13: thirteen points",
};

export const poisson: MethodDescriptor = {
  id: "poisson",
  title: "Poisson stencils",
  summary:
    "Leapfrog stencils of 5, 9 or 13 points, with a matched first step. The cheapest method, and free of damping.",
  options: {
    scheme: {
      label: "Scheme",
      help: "The points in the stencil, and its first step. P13 is fourth order.",
      default: "p5",
      choices,
    },
    ...nodalOptions,
  },
  smallestFeature: 1.5,
  obstacle: nodalObstacle,
  stableStep,
  schemes: Object.entries(TITLES).map(([scheme, title]) => ({ title, options: { scheme } })),
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
