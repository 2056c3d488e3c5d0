import { losslessObstacle, orderOption, overlapOptions, overlapRefinement } from "../../overlap/descriptor";
import type { MethodDescriptor } from "../../solver/contract";
import { stableStep } from "../../staggered/grid";

export const overset: MethodDescriptor = {
  id: "overset",
  title: "Overlapping grids",
  summary: "Fourth order up to curved metal and glass, on thin grids that wrap each body.",
  options: {
    scheme: orderOption,
    dissipation: {
      label: "Dissipation",
      help: "The strength of the damping. With 0 the overlap slowly goes unstable.",
      default: 0.5,
      min: 0,
      max: 1000,
    },
    damping: {
      label: "Damping",
      help: "Scaled damping grows as the grid is refined, as thin grids need, and 1 is the upwind scheme's. The paper's does not.",
      default: "scaled",
      choices: { scaled: "Scaled, near bodies", fixed: "Fourth difference" },
    },
    laplacian: {
      label: "Laplacian",
      help: "On the body-fitted grids: the chain rule, or the form that is symmetric on any grid.",
      default: "plain",
      choices: { plain: "Plain", symmetric: "Symmetric" },
    },
    ...overlapOptions,
  },
  smallestFeature: 0,
  refinement: overlapRefinement,
  obstacle: losslessObstacle,
  stableStep,
  schemes: Object.entries(orderOption.choices).map(([scheme, title]) => ({
    title: `Overlapping, ${title.toLowerCase()}`,
    options: { scheme },
  })),
  load: async () => (await import("./solver")).solver,
  loadSolid: async () => (await import("./solid")).solver,
  about: async () => (await import("./about")).about,
};
