import { layerExtent } from "../../geometry/flat-layers";
import { materialNamed, namesInUse } from "../../materials/fill";
import { memoryObstacle, nodalOptions } from "../../nodal/descriptor";
import { boundariesOf, dimensionOf } from "../../scenario/domain";
import { polesOf } from "../../scenario/poles";
import { PEC } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor } from "../../solver/contract";
import { stableStep } from "../../staggered/grid";

const choices = { order2: "Order 2", mixed: "Order 2, memory of order 4", order4: "Order 4" };

export const needsLayers = (scenario: Scenario): boolean =>
  scenario.physics === "te" &&
  namesInUse(scenario).some((name) => materialNamed(scenario, name).poles?.length);

function layeredObstacle(scenario: Scenario): string | undefined {
  const { domain, objects, sources, initial } = scenario;
  const lead = "With a Drude metal in TE,";
  if (namesInUse(scenario).includes(PEC) || objects.some((object) => !layerExtent(object, scenario, 0)))
    return `${lead} every object must be an upright layer across the whole domain, and none a perfect conductor.`;
  const flanks = dimensionOf(domain) === 1 ? [] : boundariesOf(domain, 1);
  const isOpen = (side: string): boolean => side === "open";
  if (!boundariesOf(domain, 0).every(isOpen) || !flanks.every((side) => isOpen(side) || side === "periodic"))
    return `${lead} x must be open, and y open or periodic.`;
  const planes = sources.filter((source) => source.kind === "plane");
  if (
    initial ||
    planes.length > 1 ||
    planes.some(({ angle }) => angle % 180 !== 0) ||
    sources.some(({ kind }) => kind === "beam")
  )
    return `${lead} it takes point, line and array sources and one plane wave along x, and no beam or initial field.`;
  return undefined;
}

function obstacle(scenario: Scenario): string | undefined {
  const other = namesInUse(scenario).find((name) => {
    const material = materialNamed(scenario, name);
    const poles = polesOf(material);
    return (
      material.conductivity !== 0 || poles.length > 1 || poles.some(({ a1, b0 }) => a1 !== 0 || b0 !== 0)
    );
  });
  if (other) return `Its materials are plain or have one Drude pole, and "${other}" is neither.`;
  return memoryObstacle(scenario) ?? (needsLayers(scenario) ? layeredObstacle(scenario) : undefined);
}

export const convolution: MethodDescriptor = {
  id: "convolution",
  title: "Recursive convolution",
  summary:
    "Drude metals as a fading memory of the field, with fourth order kept across flat interfaces in TE.",
  options: {
    scheme: {
      label: "Scheme",
      help: "Order 2 has a slow spurious growth, which the memory of order 4 removes.",
      default: "order4",
      choices,
    },
    ...nodalOptions,
  },
  smallestFeature: 1.5,
  obstacle,
  stableStep,
  schemes: (["order2", "order4"] as const).map((scheme) => ({
    title: `Convolution, ${choices[scheme].toLowerCase()}`,
    options: { scheme },
  })),
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
