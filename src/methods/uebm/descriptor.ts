import { flatLayersOf } from "../../geometry/flat-layers";
import { nodalOptions } from "../../nodal/descriptor";
import type { MethodDescriptor } from "../../solver/contract";
import { staggeredDescriptor } from "../../staggered/descriptor";
import { dampingOption, obstacleWithout, rungeKuttaStep } from "../../stencil/descriptor";

/** The largest value of (8 sin θ − sin 2θ) / 6, the symbol of the centred difference. */
export const BANDWIDTH = 1.372222;

export const uebm: MethodDescriptor = {
  id: "uebm",
  title: "Upwinded layers",
  summary: "Fourth order for flat layers, wherever their interfaces fall between the nodes.",
  options: {
    order: {
      label: "Order",
      help: "The order of accuracy at interfaces.",
      default: 4,
      min: 1,
      max: 4,
      whole: true,
    },
    ...staggeredDescriptor.options,
    // With all fields on the nodes, a layer has half the places to absorb at.
    absorberCells: { ...staggeredDescriptor.options.absorberCells, default: 20 },
    damping: dampingOption(0.04),
    cellAspect: nodalOptions.cellAspect,
  },
  smallestFeature: 1,
  obstacle: (scenario) =>
    obstacleWithout(scenario, "graded", "poles") ??
    (flatLayersOf(scenario)
      ? undefined
      : "Every object must be a rectangle that spans the domain, as one of a stack of flat layers."),
  stableStep: rungeKuttaStep(BANDWIDTH),
  schemes: [{ title: "Upwinded layers", options: {} }],
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
