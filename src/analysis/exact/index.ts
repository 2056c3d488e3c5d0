import { dimensionOf } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";
import { recogniseDriven } from "./driven";
import { recogniseReleased } from "./released";
import type { ExactSolution } from "./solution";

/** The scene's exact scalar field, if it is of a kind that has one. */
export function recogniseField(scenario: Scenario): ExactSolution | undefined {
  if (scenario.mesh || scenario.physics === "heat" || dimensionOf(scenario.domain) > 2) return undefined;
  return recogniseDriven(scenario) ?? recogniseReleased(scenario);
}
