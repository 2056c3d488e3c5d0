import { flatLayersOf } from "../../geometry/flat-layers";
import { materialNamed, namesInUse } from "../../materials/fill";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor } from "../../solver/contract";
import { staggeredDescriptor } from "../../staggered/descriptor";
import { dampingOption, obstacleWithout, rungeKuttaStep } from "../../stencil/descriptor";

const choices = {
  order2: "Order 2",
  order4: "Order 4, flat layers",
  order6: "Order 6, flat layers",
  plain: "Order 2, unmatched",
};

function drudeObstacle(scenario: Scenario): string | undefined {
  if (scenario.physics === "te") return "It has no TE form, and so no surface plasmons.";
  const materials = namesInUse(scenario).map((name) => materialNamed(scenario, name));
  if (new Set(materials.map(({ mu }) => mu)).size > 1) return "It has no jumps in μ.";
  const poles = materials.flatMap((material) => material.poles ?? []);
  const rates = new Set(poles.map((pole) => (pole.kind === "drude" ? pole.damping : NaN)));
  if (rates.size > 1 || rates.has(NaN) || materials.some((material) => (material.poles?.length ?? 0) > 1))
    return "Each metal must have just one Drude pole, and all the same damping.";
  const { scheme } = scenario.solver.options;
  if ((scheme === "order4" || scheme === "order6") && !flatLayersOf(scenario))
    return 'Above order 2, every object must be a flat layer across the whole domain. The scheme "order2" takes curves.';
  return undefined;
}

export const mibDrude: MethodDescriptor = {
  id: "mib-drude",
  title: "Matched Drude interface",
  summary:
    "Drude metals in TM, with an equation for the jump at each crossing. Up to sixth order at flat layers.",
  options: {
    scheme: {
      label: "Scheme",
      help: "The order, and whether interfaces are matched.",
      default: "order2",
      choices,
    },
    ...staggeredDescriptor.options,
    damping: dampingOption(0.04),
  },
  smallestFeature: 2,
  obstacle: (scenario) => obstacleWithout(scenario, "metal", "graded", "loss") ?? drudeObstacle(scenario),
  stableStep: rungeKuttaStep(2),
  schemes: [2, 4, 6].map((order) => ({
    title: `Matched Drude, order ${order}`,
    options: { scheme: `order${order}` },
  })),
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
