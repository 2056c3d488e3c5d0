import { substitute } from "../scenario/expression";
import { InputError } from "../scenario/errors";
import { rewriteFormulas } from "../scenario/formulas";
import type { Scenario } from "../scenario/schema";

export function addParameter(scenario: Scenario): void {
  const parameters = (scenario.parameters ??= {});
  let number = 1;
  while (Object.hasOwn(parameters, `p${number}`)) number++;
  parameters[`p${number}`] = { value: 1, min: 0.1, max: 2 };
}

export function renameParameter(scenario: Scenario, from: string, to: string): void {
  const entries = Object.entries(scenario.parameters ?? {});
  if (from !== to && entries.some(([name]) => name === to))
    throw InputError.at(["parameters", to], "That name is taken.");
  scenario.parameters = Object.fromEntries(
    entries.map(([name, parameter]) => [name === from ? to : name, parameter]),
  );
  rewriteFormulas(scenario, (text) => substitute(text, new Map([[from, to]])));
}

/** Formulas that used it keep its present value. */
export function removeParameter(scenario: Scenario, name: string): void {
  const { [name]: removed, ...others } = scenario.parameters ?? {};
  rewriteFormulas(scenario, (text) => substitute(text, new Map([[name, removed.value]])));
  scenario.parameters = others;
  if (Object.keys(others).length === 0) delete scenario.parameters;
}
