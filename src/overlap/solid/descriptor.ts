/** Why overlapping grids cannot take a 3D scene at any resolution. */
import { bodiesOf } from "../../mesh/overlap/solid/bodies";
import { boundariesOf } from "../../scenario/domain";
import type { Domain, Scenario, SourceOf } from "../../scenario/schema";
import { headingOf } from "../../sources/currents";
import { polarizationOf } from "../../sources/solid-currents";

/** Whether a plane wave meets the conditions on every closed side, as it must if the grids carry only what is scattered. */
function suitsSides(source: SourceOf<"plane">, domain: Domain): boolean {
  const electric = polarizationOf(source);
  return headingOf(source).every((part, axis) => {
    const across = Math.abs(electric[axis]);
    const allowed = ["periodic", across > 1 - 1e-12 && "pec", across < 1e-12 && "pmc"];
    return boundariesOf(domain, axis).every(
      (side) => side === "open" || (part === 0 && allowed.includes(side)),
    );
  });
}

export function solidOverlapObstacle(scenario: Scenario): string | undefined {
  const { physics, initial, sources, domain } = scenario;
  if (physics !== "maxwell3d") return 'In 3D it solves "maxwell3d", not scalar waves.';
  const bodies = bodiesOf(scenario);
  if (typeof bodies === "string") return bodies;
  if (initial)
    return "In 3D it takes no initial fields, since its wave equations hold only where div E is known.";
  if (sources.some((source) => source.kind === "plane" && !suitsSides(source, domain)))
    return 'Its plane waves need open sides, or to run along ones that are periodic, "pec" across E, or "pmc" along it.';
  return undefined;
}
