import { discretiseInTime } from "../../edge/discretise";
import { mediumOf } from "../../edge/medium";
import { meshFor } from "../../edge/scene";
import { type Family, functionsPerCell, tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { composed } from "../../edge/stepping/composed";
import { CURL_STEPPERS } from "../../edge/stepping/curl-steppers";
import type { EdgeData } from "../../edge/stepping/program";
import { createCpu, createGpu } from "../../edge/stepping/steppers";
import { conformingSystem } from "../../edge/systems";
import type { SolidSolver } from "../../solver/solid-contract";

export const solver: SolidSolver<EdgeData> = {
  discretise(scenario, settings) {
    const { degree } = settings.options;
    const scene = meshFor(scenario, settings, {
      shape: "tetrahedron",
      degree,
      entriesPerCell: functionsPerCell(degree) ** 2,
    });
    const system = conformingSystem(tetrahedralSpace(scene, degree as Family), mediumOf(scene));
    return discretiseInTime(scenario, settings, system, composed(CURL_STEPPERS[settings.choices.integrator]));
  },
  createCpu,
  createGpu,
};
