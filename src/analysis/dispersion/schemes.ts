import { METHODS } from "../../methods/registry";
import { parseScenario } from "../../scenario/parse";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import type { OptionValue } from "../../solver/contract";

export type Dimension = 1 | 2;

/** A method with the options that select one of its schemes. Plain data. */
export interface Scheme {
  /** The method's id, then each option's value: `yee`, `poisson-p9`. */
  id: string;
  title: string;
  method: string;
  options: Record<string, OptionValue>;
  /** For a scheme on elements, how many cells wide one is. */
  span?: number;
}

/** Empty periodic space, with this many unit cells along each axis. */
export function emptySpace(
  { method, options }: Scheme,
  cells: readonly number[],
  courant: number,
  contents: Partial<ScenarioInput> = {},
): Scenario {
  return parseScenario({
    version: 1,
    physics: "scalar",
    domain: { min: cells.map(() => 0), max: [...cells], boundary: "periodic" },
    solver: { method, resolution: 1, options: { ...options, courant } },
    ...contents,
  });
}

/** Every scheme that can be analysed in this many dimensions. It loads no method. */
export function schemesIn(dimension: Dimension): Scheme[] {
  return METHODS.flatMap((method) =>
    (method.schemes ?? [])
      .map(({ title, options, span }) => ({
        id: [method.id, ...Object.values(options)].join("-"),
        title,
        method: method.id,
        options,
        span,
      }))
      .filter((scheme) => !method.obstacle(emptySpace(scheme, Array<number>(dimension).fill(1), 1))),
  );
}
