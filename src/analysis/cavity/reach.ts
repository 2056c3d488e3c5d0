/** What the Cavity view can study. It loads no numerics. */
import { hexahedralObstacle, losslessObstacle, tetrahedralObstacle } from "../../edge/descriptor";
import { materialNamed, namesInUse } from "../../materials/fill";
import { tensorObstacle } from "../../methods/registry";
import { allBoundariesOf, dimensionOf } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";

/** The elements that find a 3D scene's modes, by the method that they belong to. */
export const ELEMENTS = {
  "mixed-fem": { title: "Curved hexahedra", obstacle: hexahedralObstacle },
  "curl-dg": {
    title: "Curl-curl DG",
    obstacle: (scenario: Scenario) => tetrahedralObstacle(scenario) ?? tensorObstacle(scenario),
  },
  nedelec: { title: "Nédélec, degree 1", obstacle: tetrahedralObstacle },
  "edge-leapfrog": { title: "E and H on edges", obstacle: tetrahedralObstacle },
};

export type Elements = keyof typeof ELEMENTS;

export function modesObstacle(scenario: Scenario): string | undefined {
  const { physics, domain } = scenario;
  const dimension = dimensionOf(domain);
  if (physics === "heat" || dimension === 1 || (dimension === 3 && physics !== "maxwell3d"))
    return "Modes are found for waves in 2D, and for Maxwell's equations in 3D.";
  if (losslessObstacle(scenario))
    return "Only a closed scene without loss has true modes. Make its sides metal, or give it a resonances monitor in the lab.";
  if (namesInUse(scenario).some((name) => materialNamed(scenario, name).poles?.length))
    return "Modes are found only for materials without poles.";
  return dimension === 2 && allBoundariesOf(domain).includes("periodic")
    ? "In 2D, the sides must be metal or magnetic."
    : undefined;
}
