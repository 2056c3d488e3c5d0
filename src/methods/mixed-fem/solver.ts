import { discretiseInTime } from "../../edge/discretise";
import { applyTensor, mediumOf, propertyOf } from "../../edge/medium";
import { initialField, meshFor } from "../../edge/scene";
import { HexahedralSpace } from "../../edge/spaces/hexahedral";
import { geometriesOf } from "../../edge/spaces/space";
import { composed } from "../../edge/stepping/composed";
import type { EdgeData } from "../../edge/stepping/program";
import { createCpu, createGpu } from "../../edge/stepping/steppers";
import { mixedSystem } from "../../edge/systems";
import { STAGGERED_CO2 } from "../../numerics/damped-steppers";
import { isAnisotropic } from "../../scenario/anisotropy";
import type { SolidSolver } from "../../solver/solid-contract";
import { SYMPLECTIC } from "./symplectic";

export const solver: SolidSolver<EdgeData> = {
  discretise(scenario, settings) {
    const { degree, order, geometry } = settings.options;
    // On upright boxes the three components do not couple, and the open points decouple a further axis.
    const isUpright =
      !scenario.mesh &&
      !Object.values(scenario.materials).some(isAnisotropic) &&
      scenario.objects.every(({ shape }) => shape === "box");
    const entriesPerCell = (3 * degree * (degree + 1) ** 2) ** 2 / (isUpright ? 3 : 1);
    const scene = meshFor(scenario, settings, { shape: "hexahedron", degree, entriesPerCell });
    const geometries = geometriesOf(scene.mesh, geometry);
    const [edges, faces] = ([1, 2] as const).map(
      (form) => new HexahedralSpace(scene, geometries, degree, form),
    );
    const [magnetic, mu] = [initialField(scenario, "H"), propertyOf(scene, "mu")];
    const induction =
      magnetic && faces.interpolate((point, cell) => applyTensor(mu.at(cell, point), magnetic(point)));
    // Order 1 becomes leapfrog (41) once B starts half a step ahead.
    const stepper = order === 1 ? STAGGERED_CO2 : SYMPLECTIC[order];
    return discretiseInTime(
      scenario,
      settings,
      mixedSystem(edges, faces, mediumOf(scene)),
      composed(stepper),
      induction,
    );
  },
  createCpu,
  createGpu,
};
