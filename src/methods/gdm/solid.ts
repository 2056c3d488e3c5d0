import type { OverlapScheme } from "../../overlap/scheme";
import type { Scenario } from "../../scenario/schema";
import type { Options } from "../../solver/contract";
import { discretiseSolid } from "../../overlap/solid/discretise";
import { type SolidOverlapData, solidSteppers } from "../../overlap/solid/steppers";
import type { SolidSolver } from "../../solver/solid-contract";
import { schemeFor } from "./solver";

/** A scene without bodies has only its Cartesian grid, on which the dissipation is a choice. */
export const solidSchemeFor = (options: Options, scenario: Scenario): OverlapScheme =>
  schemeFor(options, scenario, scenario.objects.length > 0 || options.switches.dissipation);

export const solver: SolidSolver<SolidOverlapData> = {
  discretise: (scenario, settings) => discretiseSolid(scenario, settings, solidSchemeFor(settings, scenario)),
  ...solidSteppers,
};
