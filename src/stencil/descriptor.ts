/** The parts of a descriptor that the methods on a table of stencils share. */
import { flatLayersOf } from "../geometry/flat-layers";
import { isGraded, materialNamed, namesInUse } from "../materials/fill";
import { clamp, roundTo } from "../numerics/scalar";
import { PEC } from "../scenario/rules";
import type { Material, Scenario } from "../scenario/schema";
import type { MethodDescriptor, NumberOption } from "../solver/contract";
import { staggeredDescriptor } from "../staggered/descriptor";
import { stableStep } from "../staggered/grid";

export const dampingOption = (strength: number): NumberOption => ({
  label: "Interface damping",
  help: "A weak loss of ripples beside interfaces, which stops slow growth. 0 gives the paper's scheme.",
  default: strength,
  min: 0,
  max: 0.5,
});

/** Runge–Kutta's step on a grid whose highest frequency in 1D is `bandwidth` · c/h. */
export const rungeKuttaStep =
  (bandwidth: number): MethodDescriptor["stableStep"] =>
  (spacings, speed) =>
    (Math.sqrt(8) / bandwidth) * stableStep(spacings, speed);

const TRAITS = {
  metal: { has: (_: Material, name: string) => name === PEC, lack: "perfect conductors", verb: "is one" },
  graded: { has: isGraded, lack: "graded materials", verb: "varies with position" },
  poles: { has: ({ poles }: Material) => !!poles?.length, lack: "dispersive materials", verb: "has poles" },
  loss: { has: ({ conductivity }: Material) => conductivity !== 0, lack: "conductivity", verb: "conducts" },
};

/** Why a method that takes no materials with these traits cannot solve a scene. */
export const obstacleWithout = (scenario: Scenario, ...traits: (keyof typeof TRAITS)[]): string | undefined =>
  staggeredDescriptor.obstacle(scenario) ?? materialObstacle(scenario, ...traits);

/** The same, whatever the scene's physics and dimension. */
export function materialObstacle(scenario: Scenario, ...traits: (keyof typeof TRAITS)[]): string | undefined {
  const reasons = traits.flatMap((trait) => {
    const { has, lack, verb } = TRAITS[trait];
    const name = namesInUse(scenario).find((used) => has(materialNamed(scenario, used), used));
    return name === undefined ? [] : [`It has no ${lack}, and "${name}" ${verb}.`];
  });
  return reasons[0];
}

/** The largest jump in εμ at which the damping was found to hold corners and close gaps down. Silicon is within it. */
const PRODUCT_CONTRAST = 13;
const LEAST_SHARE = 0.1;

/** The largest jump in εμ, and its limit, which is `fluxLimit` if the flux jumps too. No material may be graded. */
function contrastOf(scenario: Scenario, fluxLimit: number): { jump: number; limit: number } {
  const materials = namesInUse(scenario).flatMap((name) =>
    name === PEC ? [] : materialNamed(scenario, name),
  );
  const [epsilon, mu] = (["epsilon", "mu"] as const).map((key) => {
    const values = materials.map((material) => Number(material[key]));
    return Math.max(...values) / Math.min(...values);
  });
  const { physics } = scenario;
  const fluxJump = physics === "maxwell3d" ? epsilon * mu : physics === "te" ? epsilon : mu;
  return { jump: Math.max(1, epsilon * mu), limit: fluxJump > 1 ? fluxLimit : PRODUCT_CONTRAST };
}

/** The share of the full damping that a scene needs. Growth quickens with contrast, and damping costs accuracy. */
export function dampingShare(scenario: Scenario, fluxLimit = PRODUCT_CONTRAST): number {
  const { jump, limit } = contrastOf(scenario, fluxLimit);
  return clamp((Math.log(jump) / Math.log(limit)) ** 1.5, LEAST_SHARE, 1);
}

/** Why a scene's materials differ too much. With no damping, the user has asked for the paper's scheme, growth and all. */
export function contrastObstacle(scenario: Scenario, fluxLimit = PRODUCT_CONTRAST): string | undefined {
  if (scenario.solver.options.damping === 0) return undefined;
  if (scenario.physics !== "maxwell3d" && flatLayersOf(scenario)) return undefined;
  const { jump, limit } = contrastOf(scenario, fluxLimit);
  if (jump <= limit) return undefined;
  return `Here εμ jumps by a factor of ${roundTo(jump, 3)}, and above ${limit} its field can grow without bound.`;
}
