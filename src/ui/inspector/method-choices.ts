import { METHODS } from "../../methods/registry";
import type { Scenario } from "../../scenario/schema";

/** A list's options, one for each method. */
export const METHOD_OPTIONS = Object.fromEntries(METHODS.map(({ id, title }) => [title, id]));

/** The headings of that list. A method that cannot solve the scene may still be chosen, and then says why. */
export function methodGroups(scenario: Scenario): Record<string, string[]> {
  const ids = METHODS.map(({ id }) => id);
  const able = METHODS.filter((method) => !method.obstacle(scenario)).map(({ id }) => id);
  return {
    "Can solve this scene": able,
    "Cannot solve this scene": ids.filter((id) => !able.includes(id)),
  };
}
