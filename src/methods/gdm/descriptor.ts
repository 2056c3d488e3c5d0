import { materialNamed, namesInUse } from "../../materials/fill";
import { memoryObstacle, nodalOptions } from "../../nodal/descriptor";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor } from "../../solver/contract";
import { stableStep } from "../../staggered/grid";

const choices = { order2: "Order 2", order4: "Order 4" };

function obstacle(scenario: Scenario): string | undefined {
  const lossy = namesInUse(scenario).find((name) => {
    const { poles, conductivity } = materialNamed(scenario, name);
    return poles?.length || conductivity !== 0;
  });
  const inTe = scenario.physics === "te" && lossy !== undefined;
  return (
    memoryObstacle(scenario) ??
    (inTe
      ? `Its poles act on a field along the surfaces, as in TM, and "${lossy}" would need them in TE.`
      : undefined)
  );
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
    ...nodalOptions,
  },
  smallestFeature: 1.5,
  obstacle,
  stableStep,
  schemes: Object.entries(choices).map(([scheme, title]) => ({
    title: `GDM, ${title.toLowerCase()}`,
    options: { scheme },
  })),
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
