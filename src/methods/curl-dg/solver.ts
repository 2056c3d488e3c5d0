import { discretiseInTime } from "../../edge/discretise";
import { isotropicMediumOf } from "../../edge/medium";
import type { Penalty } from "../../edge/penalty";
import { meshFor } from "../../edge/scene";
import { discontinuousSpace } from "../../edge/spaces/discontinuous";
import { functionsPerCell } from "../../edge/spaces/tetrahedral";
import { composed } from "../../edge/stepping/composed";
import { CURL_STEPPERS } from "../../edge/stepping/curl-steppers";
import type { EdgeData } from "../../edge/stepping/program";
import { createCpu, createGpu } from "../../edge/stepping/steppers";
import { discontinuousSystem } from "../../edge/systems";
import type { SolidSolver } from "../../solver/solid-contract";

/** The number of an element's faces, which is the least that keeps the form semidefinite on any mesh. */
export const PENALTY: Penalty = { flux: "lifting", constant: 4 };

export const solver: SolidSolver<EdgeData> = {
  discretise(scenario, settings) {
    const { degree } = settings.options;
    // Five blocks, whose entries take half the room of a sparse row's.
    const entriesPerCell = 2.5 * functionsPerCell(degree) ** 2;
    const scene = meshFor(scenario, settings, { shape: "tetrahedron", degree, entriesPerCell });
    const system = discontinuousSystem(discontinuousSpace(scene, degree), isotropicMediumOf(scene), PENALTY);
    return discretiseInTime(scenario, settings, system, composed(CURL_STEPPERS[settings.choices.integrator]));
  },
  createCpu,
  createGpu,
};
