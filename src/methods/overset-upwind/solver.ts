import type { OverlapData } from "../../overlap/data";
import { discretise } from "../../overlap/discretise";
import { overlapSteppers } from "../../overlap/steppers";
import { allBoundariesOf } from "../../scenario/domain";
import type { Solver } from "../../solver/contract";
import { upwindScheme } from "./scheme";

export const solver: Solver<OverlapData> = {
  discretise(scenario, settings) {
    const order = settings.choices.scheme === "order2" ? 2 : 4;
    return discretise(
      scenario,
      settings,
      upwindScheme(order, allBoundariesOf(scenario.domain).includes("open")),
    );
  },
  ...overlapSteppers,
};
