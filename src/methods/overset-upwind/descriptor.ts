import { losslessObstacle, orderOption, overlapOptions, overlapRefinement } from "../../overlap/descriptor";
import type { MethodDescriptor } from "../../solver/contract";
import { stableStep } from "../../staggered/grid";

export const oversetUpwind: MethodDescriptor = {
  id: "overset-upwind",
  title: "Overlapping grids, upwind",
  summary:
    "Fourth order up to curved metal and glass, and stable at the overlap with no dissipation to tune.",
  options: { scheme: orderOption, ...overlapOptions },
  smallestFeature: 0,
  refinement: overlapRefinement,
  obstacle: losslessObstacle,
  stableStep,
  schemes: Object.entries(orderOption.choices).map(([scheme, title]) => ({
    title: `Overlapping upwind, ${title.toLowerCase()}`,
    options: { scheme },
  })),
  load: async () => (await import("./solver")).solver,
  loadSolid: async () => (await import("./solid")).solver,
  about: async () => (await import("./about")).about,
};
