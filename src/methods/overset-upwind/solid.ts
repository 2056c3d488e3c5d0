import { discretiseSolid } from "../../overlap/solid/discretise";
import { type SolidOverlapData, solidSteppers } from "../../overlap/solid/steppers";
import type { SolidSolver } from "../../solver/solid-contract";
import { schemeFor } from "./solver";

export const solver: SolidSolver<SolidOverlapData> = {
  discretise: (scenario, settings) => discretiseSolid(scenario, settings, schemeFor(settings, scenario)),
  ...solidSteppers,
};
