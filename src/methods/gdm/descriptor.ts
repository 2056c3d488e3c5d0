import { memoryObstacle, nodalOptions } from "../../nodal/descriptor";
import type { MethodDescriptor } from "../../solver/contract";
import { stableStep } from "../../staggered/grid";

const choices = { order2: "Order 2", order4: "Order 4" };

export const gdm: MethodDescriptor = {
  id: "gdm",
  title: "General dispersive model",
  summary:
    "Any number of poles of any kind, at fourth order in space and time and at the ordinary time step.",
  options: {
    scheme: {
      label: "Scheme",
      help: "The order inside each material. Interfaces are second order.",
      default: "order4",
      choices,
    },
    dissipation: {
      label: "Dissipation",
      help: "Damps the waves that are too short for the grid, and keeps the order. Each step takes longer.",
      default: false,
    },
    ...nodalOptions,
  },
  smallestFeature: 1.5,
  hasFalsePlasmons: true,
  obstacle: memoryObstacle,
  stableStep,
  schemes: Object.entries(choices).map(([scheme, title]) => ({
    title: `GDM, ${title.toLowerCase()}`,
    options: { scheme },
  })),
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
