import { InputError, suggest } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";
import type { MethodDescriptor, Options } from "../solver/contract";
import { conformal } from "./conformal/descriptor";
import { yee } from "./yee/descriptor";

/** `auto` takes the first of these that can solve the scene. */
export const METHODS: readonly MethodDescriptor[] = [conformal, yee];

export const AUTO = "auto";

export function methodById(id: string): MethodDescriptor {
  const method = METHODS.find((candidate) => candidate.id === id);
  if (method) return method;
  const known = [AUTO, ...METHODS.map((candidate) => candidate.id)];
  throw InputError.at(["solver", "method"], `No method is called "${id}". ${suggest(id, known)}`);
}

/** The method that will solve the scenario. If it cannot, the error says why and which could. */
export function chooseMethod(scenario: Scenario): MethodDescriptor {
  const able = METHODS.filter((method) => !method.obstacle(scenario));
  const { method: id } = scenario.solver;
  const method = id === AUTO ? (able[0] ?? METHODS[0]) : methodById(id);
  const obstacle = method.obstacle(scenario);
  if (!obstacle) return method;
  const advice =
    able.length > 0
      ? `Use ${able.map((other) => `"${other.id}"`).join(" or ")}.`
      : "No other method can either.";
  throw InputError.at(["solver", "method"], `"${method.id}" cannot solve this scene. ${obstacle} ${advice}`);
}

/** The scenario's options for a method, checked and with defaults filled in. */
export function resolveOptions(method: MethodDescriptor, scenario: Scenario): Options {
  const options = Object.fromEntries(
    Object.entries(method.options).map(([name, spec]) => [name, spec.default]),
  );
  for (const [name, value] of Object.entries(scenario.solver.options)) {
    const path = ["solver", "options", name];
    if (!Object.hasOwn(method.options, name)) {
      throw InputError.at(
        path,
        `"${method.id}" has no such option. ${suggest(name, Object.keys(method.options))}`,
      );
    }
    const { min, max, whole } = method.options[name];
    if (typeof value !== "number" || value < min || value > max || (whole && !Number.isInteger(value))) {
      const wanted = `a ${whole ? "whole " : ""}number from ${min} to ${max}`;
      throw InputError.at(path, `Must be ${wanted}, not ${JSON.stringify(value)}.`);
    }
    options[name] = value;
  }
  return options;
}
