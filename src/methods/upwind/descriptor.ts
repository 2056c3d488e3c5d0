import { nodalObstacle, nodalOptions } from "../../nodal/descriptor";
import { dimensionOf } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor } from "../../solver/contract";
import { fourthOrderLimit } from "./limits";

const choices = {
  uw1a: "UW1a (1D)",
  uw1: "UW1",
  uw2: "UW2",
  hr2: "HR2: limited",
  uw4: "UW4",
  uw6: "UW6 (1D)",
  c2: "C2: centred",
};

/** HR2 is not linear, so it has no curves. */
const TITLES = {
  uw1a: "UW1a: upwind, averaged (1D)",
  uw1: "UW1: upwind, order 1",
  uw2: "UW2: upwind, order 2",
  uw4: "UW4: upwind, order 4",
  uw6: "UW6: upwind, order 6 (1D)",
  c2: "C2: centred, order 2",
};

function obstacle(scenario: Scenario): string | undefined {
  const { scheme } = scenario.solver.options;
  if ((scheme === "uw1a" || scheme === "uw6") && dimensionOf(scenario.domain) === 2)
    return `The scheme "${scheme}" is for 1D only. In 2D, choose the scheme "${scheme === "uw6" ? "uw4" : "uw1"}".`;
  return nodalObstacle(scenario);
}

export const upwind: MethodDescriptor = {
  id: "upwind",
  title: "Upwind",
  summary:
    "One-step schemes of order 1 to 6 that damp only what the grid cannot carry. Sharp fronts barely ring.",
  options: {
    scheme: {
      label: "Scheme",
      help: "The digit is the order of accuracy. C2 has no upwinding, for comparison.",
      default: "uw4",
      choices,
    },
    ...nodalOptions,
  },
  smallestFeature: 1.5,
  obstacle,
  // Of the default scheme.
  stableStep: ([x, y = Infinity], speed) => fourthOrderLimit(speed / x, speed / y),
  schemes: Object.entries(TITLES).map(([scheme, title]) => ({ title, options: { scheme } })),
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
