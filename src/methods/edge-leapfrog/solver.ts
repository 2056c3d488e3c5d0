import { discretiseInTime, projection } from "../../edge/discretise";
import { mediumOf, propertyOf } from "../../edge/medium";
import { initialField, meshFor } from "../../edge/scene";
import { tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { composed } from "../../edge/stepping/composed";
import type { EdgeData } from "../../edge/stepping/program";
import { createCpu, createGpu } from "../../edge/stepping/steppers";
import { twoEdgeSystem } from "../../edge/systems";
import { STAGGERED_CO2 } from "../../numerics/damped-steppers";
import type { SolidSolver } from "../../solver/solid-contract";

const CAUTION =
  'This teaching method has spurious modes at any resolution. For true resonances, use "nedelec".';

export const solver: SolidSolver<EdgeData> = {
  discretise(scenario, settings) {
    const scene = meshFor(scenario, settings, { shape: "tetrahedron", degree: 1, entriesPerCell: 36 });
    const [electric, magnetic] = [true, false].map((hasMetal) =>
      tetrahedralSpace(scene, "whitney", hasMetal),
    );
    const system = twoEdgeSystem(electric, magnetic, mediumOf(scene), propertyOf(scene, "mu"));
    const field = initialField(scenario, "H");
    const initial = field && projection(magnetic, system.magneticMass, "mu", field);
    const result = discretiseInTime(scenario, settings, system, composed(STAGGERED_CO2), initial);
    return { ...result, warnings: [CAUTION, ...result.warnings] };
  },
  createCpu,
  createGpu,
};
