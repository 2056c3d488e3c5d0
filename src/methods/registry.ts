import { materialNamed, namesInUse } from "../materials/fill";
import { isAnisotropic } from "../scenario/anisotropy";
import { isInSpace } from "../scenario/domain";
import { InputError, suggest } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";
import type { MethodDescriptor, Options, OptionSpec, OptionValue, Solver } from "../solver/contract";
import type { SolidSolver } from "../solver/solid-contract";
import { bfecc } from "./bfecc/descriptor";
import { adaptiveFem } from "./adaptive-fem/descriptor";
import { conformal } from "./conformal/descriptor";
import { convolution } from "./convolution/descriptor";
import { curlDg } from "./curl-dg/descriptor";
import { DAMPED_METHODS } from "./damped/descriptor";
import { embedded } from "./embedded/descriptor";
import { edgeLeapfrog } from "./edge-leapfrog/descriptor";
import { GAUTSCHI_METHODS } from "./gautschi/descriptor";
import { gdm } from "./gdm/descriptor";
import { harmonicDg } from "./harmonic-dg/descriptor";
import { heat } from "./heat/descriptor";
import { mib } from "./mib/descriptor";
import { mibDrude } from "./mib-drude/descriptor";
import { mixedFem } from "./mixed-fem/descriptor";
import { nedelec } from "./nedelec/descriptor";
import { nodalDg } from "./nodal-dg/descriptor";
import { overset } from "./overset/descriptor";
import { oversetUpwind } from "./overset-upwind/descriptor";
import { poisson } from "./poisson/descriptor";
import { polar } from "./polar/descriptor";
import { uebm } from "./uebm/descriptor";
import { upwind } from "./upwind/descriptor";
import { yee } from "./yee/descriptor";

/** `auto` takes the first of these that can solve the scene. */
export const METHODS: readonly MethodDescriptor[] = [
  conformal,
  yee,
  poisson,
  upwind,
  gdm,
  convolution,
  embedded,
  mib,
  mibDrude,
  uebm,
  ...DAMPED_METHODS,
  bfecc,
  heat,
  nodalDg,
  overset,
  oversetUpwind,
  nedelec,
  curlDg,
  mixedFem,
  ...GAUTSCHI_METHODS,
  harmonicDg,
  adaptiveFem,
  edgeLeapfrog,
  polar,
]
  .map(mindingMeshes)
  .map(mindingSolids)
  .map(mindingTensors);

/** An imported mesh takes the place of the drawing, so only a method that solves on meshes can see it. */
function mindingMeshes(method: MethodDescriptor): MethodDescriptor {
  if (method.isMeshed) return method;
  const obstacle = (scenario: Scenario): string | undefined =>
    scenario.mesh ? "It solves drawn shapes, and this scene is an imported mesh." : method.obstacle(scenario);
  return { ...method, obstacle };
}

function mindingSolids(method: MethodDescriptor): MethodDescriptor {
  if (method.loadSolid) return method;
  const obstacle = (scenario: Scenario): string | undefined =>
    method.obstacle(scenario) ??
    (isInSpace(scenario) ? "It has no 3D form, and this scene is 3D." : undefined);
  return { ...method, obstacle };
}

export function tensorObstacle(scenario: Scenario): string | undefined {
  const crystal = namesInUse(scenario).find((name) => isAnisotropic(materialNamed(scenario, name)));
  return crystal && `Its materials are isotropic, and "${crystal}" is not.`;
}

function mindingTensors(method: MethodDescriptor): MethodDescriptor {
  if (method.takesTensors) return method;
  return { ...method, obstacle: (scenario) => method.obstacle(scenario) ?? tensorObstacle(scenario) };
}

export const loadSolver = (method: MethodDescriptor, scenario: Scenario): Promise<Solver | SolidSolver> =>
  isInSpace(scenario) && method.loadSolid ? method.loadSolid() : method.load();

export const AUTO = "auto";

export function methodById(id: string): MethodDescriptor {
  const method = METHODS.find((candidate) => candidate.id === id);
  if (method) return method;
  const known = [AUTO, ...METHODS.map((candidate) => candidate.id)];
  throw InputError.at(["solver", "method"], `No method is called "${id}". ${suggest(id, known)}`);
}

/** The method that will solve the scenario. If it cannot, the error says why and which could. */
export function chooseMethod(scenario: Scenario): MethodDescriptor {
  const isAble = (method: MethodDescriptor): boolean => !method.obstacle(scenario);
  const { method: id } = scenario.solver;
  const method =
    id === AUTO
      ? (METHODS.find(isAble) ?? (scenario.physics === "heat" ? heat : METHODS[0]))
      : methodById(id);
  const obstacle = method.obstacle(scenario);
  if (!obstacle) return method;
  const able = METHODS.filter(isAble);
  const advice =
    able.length > 0
      ? `Use ${able.map((other) => `"${other.id}"`).join(" or ")}.`
      : "No other method can either.";
  throw InputError.at(["solver", "method"], `"${method.id}" cannot solve this scene. ${obstacle} ${advice}`);
}

export const defaultOf = (spec: OptionSpec, scenario: Scenario): OptionValue =>
  (isInSpace(scenario) ? spec.solidDefault : undefined) ?? spec.default;

/** The scenario's options for a method, checked and with defaults filled in. */
export function resolveOptions(method: MethodDescriptor, scenario: Scenario): Options {
  const given = scenario.solver.options;
  const names = Object.keys(method.options);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw InputError.at(
      ["solver", "options", unknown],
      `"${method.id}" has no such option. ${suggest(unknown, names)}`,
    );
  }

  const resolved: Options = { options: {}, choices: {}, switches: {} };
  for (const [name, spec] of Object.entries(method.options)) {
    const value = given[name] ?? defaultOf(spec, scenario);
    const fault = faultIn(value, spec);
    if (fault) throw InputError.at(["solver", "options", name], fault);
    if (typeof value === "number") resolved.options[name] = value;
    else if (typeof value === "string") resolved.choices[name] = value;
    else resolved.switches[name] = value;
  }
  return resolved;
}

function faultIn(value: OptionValue, spec: OptionSpec): string | undefined {
  const shown = JSON.stringify(value);
  if ("choices" in spec) {
    const isKnown = typeof value === "string" && Object.hasOwn(spec.choices, value);
    return isKnown ? undefined : `${shown} is not valid. ${suggest(value, Object.keys(spec.choices))}`;
  }
  if (!("min" in spec))
    return typeof value === "boolean" ? undefined : `Must be true or false, not ${shown}.`;
  const { min, max, whole } = spec;
  const fits =
    typeof value === "number" && value >= min && value <= max && (!whole || Number.isInteger(value));
  return fits ? undefined : `Must be a ${whole ? "whole " : ""}number from ${min} to ${max}, not ${shown}.`;
}
