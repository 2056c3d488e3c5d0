import type { OverlapData } from "../../overlap/data";
import { discretise } from "../../overlap/discretise";
import { overlapSteppers } from "../../overlap/steppers";
import type { OverlapScheme } from "../../overlap/scheme";
import type { Options, Solver } from "../../solver/contract";
import { centredScheme } from "./scheme";

export const schemeFor = ({ choices, options }: Options): OverlapScheme =>
  centredScheme({
    order: choices.scheme === "order2" ? 2 : 4,
    isSymmetric: choices.laplacian === "symmetric",
    damping: choices.damping === "fixed" ? "fixed" : "scaled",
    strength: options.dissipation,
  });

export const solver: Solver<OverlapData> = {
  discretise: (scenario, settings) => discretise(scenario, settings, schemeFor(settings)),
  ...overlapSteppers,
};
