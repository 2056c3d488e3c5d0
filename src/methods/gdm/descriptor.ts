import { namesInUse } from "../../materials/fill";
import { memoryObstacle, nodalOptions } from "../../nodal/descriptor";
import { collarOptions, hasLoss, overlapObstacle } from "../../overlap/descriptor";
import { isInSpace } from "../../scenario/domain";
import { PEC } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor } from "../../solver/contract";
import { stableStep } from "../../staggered/grid";

const choices = { order2: "Order 2", order4: "Order 4" };

/** The paper has no interfaces. Those between materials without poles are Henshaw's. */
function overlappingObstacle(scenario: Scenario): string | undefined {
  if (scenario.solver.options.grids === "cartesian" && scenario.objects.length > 0)
    return 'In 3D it wraps a grid round each body, so "grids" must be "overlapping".';
  const names = namesInUse(scenario).filter((name) => name !== PEC);
  const lossy = names.length > 1 && names.find((name) => hasLoss(scenario, name));
  if (!lossy) return overlapObstacle(scenario);
  return `On overlapping grids a dispersive or conducting material may meet only "${PEC}", and "${lossy}" meets another.`;
}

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
    grids: {
      label: "Grids",
      help: "Overlapping grids follow curved metal at the scheme's full order, and always have the dissipation.",
      default: "cartesian",
      solidDefault: "overlapping",
      choices: { cartesian: "Cartesian", overlapping: "Overlapping" },
    },
    ...nodalOptions,
    ...collarOptions,
  },
  smallestFeature: 1.5,
  hasFalsePlasmons: true,
  obstacle: (scenario) =>
    scenario.solver.options.grids === "overlapping" || isInSpace(scenario)
      ? overlappingObstacle(scenario)
      : memoryObstacle(scenario),
  stableStep,
  schemes: Object.entries(choices).map(([scheme, title]) => ({
    title: `GDM, ${title.toLowerCase()}`,
    options: { scheme },
  })),
  load: async () => (await import("./solver")).solver,
  loadSolid: async () => (await import("./solid")).solver,
  about: async () => (await import("./about")).about,
};
