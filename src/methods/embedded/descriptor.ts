import { boundsOfSolid } from "../../geometry/solids";
import { boundariesOf, extentsOf } from "../../scenario/domain";
import { PEC } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import { isSolid } from "../../scenario/solid-rules";
import type { MethodDescriptor } from "../../solver/contract";
import { staggeredDescriptor } from "../../staggered/descriptor";
import {
  contrastObstacle,
  dampingOption,
  materialObstacle,
  obstacleWithout,
  rungeKuttaStep,
} from "../../stencil/descriptor";

/** The largest jump in εμ at which damping holds down the rule (43), for a flux that jumps. */
export const FLUX_CONTRAST = 4.2;

/** The absorbers do not stretch its one-sided rows, so no surface may run into them. */
function solidObstacle(scenario: Scenario): string | undefined {
  const { domain, objects } = scenario;
  const reaching = objects.findIndex((object) => {
    if (!isSolid(object)) return false;
    const { min, max } = boundsOfSolid(object, 1e-3 * Math.min(...extentsOf(domain)));
    return min.some((low, axis) => {
      const [first, last] = boundariesOf(domain, axis);
      return (
        (first === "open" && low <= domain.min[axis]) || (last === "open" && max[axis] >= domain.max[axis])
      );
    });
  });
  if (reaching >= 0) return `In 3D no object may reach an open side, and objects[${reaching}] does.`;
  if (scenario.background === PEC && scenario.solver.options.damping !== 0)
    return "In 3D its rule for metal grows within hollows, so the background may not be metal.";
  return materialObstacle(scenario, "graded", "poles", "loss");
}

export const embedded: MethodDescriptor = {
  id: "embedded",
  title: "Embedded boundary",
  summary: "Yee's grid, with one-sided differences that end on the true wall or interface. Second order.",
  options: {
    ...staggeredDescriptor.options,
    damping: { ...dampingOption(0.1), solidDefault: 0.2 },
    tilt: {
      label: "Interface tilt",
      help: "In 1D only: makes the field jump as it would at an interface slanted by this many degrees.",
      default: 0,
      min: 0,
      max: 90,
    },
  },
  smallestFeature: 2,
  obstacle: (scenario) =>
    (scenario.physics === "maxwell3d"
      ? solidObstacle(scenario)
      : obstacleWithout(scenario, "graded", "poles")) ??
    (scenario.physics === "te" ? obstacleWithout(scenario, "loss") : undefined) ??
    contrastObstacle(scenario, FLUX_CONTRAST),
  stableStep: rungeKuttaStep(2),
  schemes: [{ title: "Embedded boundary", options: {} }],
  load: async () => (await import("./solver")).solver,
  loadSolid: async () => (await import("./solid/solver")).solver,
  about: async () => (await import("./about")).about,
};
