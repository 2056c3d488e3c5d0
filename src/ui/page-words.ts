import { itemLabel } from "../editing/names";
import { METHODS } from "../methods/registry";
import type { Scenario } from "../scenario/schema";

/** The engine names methods and objects as a scenario file does. The page calls them what its lists do. */
export function inPageWords(message: string, { objects, materials, physics }: Scenario): string {
  const labels = objects.map((object) => itemLabel(object, physics));
  const nameObject = (whole: string, index: string): string => {
    const label = labels[Number(index)];
    if (!label) return whole;
    const isUnique = labels.indexOf(label) === labels.lastIndexOf(label);
    return isUnique ? `"${label}"` : `"${label}" (object ${Number(index) + 1})`;
  };
  const nameMethod = (whole: string, word: string): string => {
    const method = METHODS.find(({ id }) => id === word);
    return method && !Object.hasOwn(materials, word) ? `"${method.title}"` : whole;
  };
  return message
    .replace(/^solver\.method: /, "")
    .replace(/"([a-z\d-]+)"/g, nameMethod)
    .replace(/objects\[(\d+)\](?!\.\w)/g, nameObject);
}

/** Why the scene's chosen method cannot solve it, if so. Unlike the engine's error, it does not list the others. */
export function methodRefusal(scenario: Scenario): string | undefined {
  const method = METHODS.find(({ id }) => id === scenario.solver.method);
  const obstacle = method?.obstacle(scenario);
  return obstacle && inPageWords(`"${method?.id}" cannot solve this scene. ${obstacle}`, scenario);
}
