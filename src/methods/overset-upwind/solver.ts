import type { OverlapData } from "../../overlap/data";
import { discretise } from "../../overlap/discretise";
import type { OverlapScheme } from "../../overlap/scheme";
import { overlapSteppers } from "../../overlap/steppers";
import { allBoundariesOf } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";
import type { Options, Solver } from "../../solver/contract";
import { upwindScheme } from "./scheme";

export const schemeFor = ({ choices }: Options, { domain }: Scenario): OverlapScheme =>
  upwindScheme(choices.scheme === "order2" ? 2 : 4, allBoundariesOf(domain).includes("open"));

export const solver: Solver<OverlapData> = {
  discretise: (scenario, settings) => discretise(scenario, settings, schemeFor(settings, scenario)),
  ...overlapSteppers,
};
