/** The parts of a method's descriptor that all methods on the staggered grid share. */
import { materialNamed, namesInUse } from "../materials/fill";
import { dimensionOf, isInSpace } from "../scenario/domain";
import type { Scenario } from "../scenario/schema";
import type { MethodDescriptor, NumberOption } from "../solver/contract";
import { stableStep } from "./grid";

function obstacle(scenario: Scenario): string | undefined {
  if (scenario.physics === "heat") return "It solves waves, not heat flow.";
  const dimension = dimensionOf(scenario.domain);
  if (dimension > 2) return "It solves 1D and 2D scenes, and this one is 3D.";
  return undefined;
}

export const staggeredDescriptor: Pick<MethodDescriptor, "obstacle" | "stableStep"> & {
  options: Record<"courant" | "absorberCells", NumberOption>;
} = {
  options: {
    courant: {
      label: "Time step",
      help: "The time step as a fraction of the stability limit. Above 1 the run blows up.",
      default: 0.9,
      min: 0.01,
      max: 2,
    },
    absorberCells: {
      label: "Absorber cells",
      help: "The thickness of the absorbing layer outside each open side.",
      default: 12,
      solidDefault: 8,
      min: 4,
      max: 200,
      whole: true,
    },
  },
  obstacle,
  stableStep,
};

/** For the methods that also solve Maxwell's equations on the 3D grid. */
export const solidObstacle = (scenario: Scenario): string | undefined =>
  scenario.physics === "maxwell3d"
    ? undefined
    : scenario.physics === "scalar" && isInSpace(scenario)
      ? 'In 3D it solves "maxwell3d", not scalar waves.'
      : obstacle(scenario);

/** For the methods whose open sides end in the sponge of `sponge.ts`. None of them has poles. */
export const spongeDescriptor: Pick<MethodDescriptor, "options" | "obstacle"> = {
  options: {
    courant: staggeredDescriptor.options.courant,
    absorberWavelengths: {
      label: "Absorber waves",
      help: "The thickness of the sponge outside each open side, in the longest wavelength of interest.",
      default: 2,
      min: 0.25,
      max: 10,
    },
  },
  obstacle(scenario) {
    const dispersive = namesInUse(scenario).find((name) => materialNamed(scenario, name).poles?.length);
    return (
      obstacle(scenario) ?? (dispersive && `It has no dispersive materials, and "${dispersive}" has poles.`)
    );
  },
};
