/** The parts of a method's descriptor that all methods on the node grid share. */
import { isGraded, materialNamed, namesInUse } from "../materials/fill";
import type { Scenario } from "../scenario/schema";
import { spongeDescriptor, staggeredDescriptor } from "../staggered/descriptor";

export const nodalOptions = {
  ...spongeDescriptor.options,
  cellAspect: {
    label: "Cell aspect",
    help: "A cell's width over its height.",
    default: 1,
    min: 0.25,
    max: 4,
  },
};

export function nodalObstacle(scenario: Scenario): string | undefined {
  const general = spongeDescriptor.obstacle(scenario);
  if (general) return general;
  for (const name of namesInUse(scenario)) {
    const material = materialNamed(scenario, name);
    if (isGraded(material)) return `It needs uniform materials, and "${name}" is graded.`;
    if (material.conductivity !== 0) return `It has no losses, and "${name}" conducts.`;
  }
  return undefined;
}

/** For the methods that add poles to the node grid. */
export function memoryObstacle(scenario: Scenario): string | undefined {
  const graded = namesInUse(scenario).find((name) => isGraded(materialNamed(scenario, name)));
  return (
    staggeredDescriptor.obstacle(scenario) ??
    (graded && `It needs uniform materials, and "${graded}" is graded.`)
  );
}
