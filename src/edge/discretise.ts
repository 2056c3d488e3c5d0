/** What the engine needs of an edge-element method, from its system and its time stepper. */
import { axisVector, type Vector } from "../geometry/vectors";
import type { Place } from "../mesh/solid/locate";
import { meanOf, REFERENCE_VERTICES } from "../mesh/solid/mesh";
import { TAU } from "../numerics/scalar";
import { indexStretch } from "../scenario/anisotropy";
import { InputError } from "../scenario/errors";
import type { SolidComponent } from "../scenario/fields";
import type { Scenario } from "../scenario/schema";
import type { Sample, Settings } from "../solver/contract";
import { sampledFields } from "../solver/sampled-fields";
import type { SolidDiscretisation } from "../solver/solid-contract";
import { voxelRaster } from "../solver/voxels";
import { loadOf } from "./assembly";
import { applyTensor, cellValues, coefficientOf, propertyOf, uniform } from "./medium";
import { initialField, type Locate, locatorOf, sourceLoads, termsAt } from "./scene";
import type { Space } from "./spaces/space";
import { solveMass } from "./stepping/operators";
import { type EdgeData, type Integrator, type Problem, recordSteps, type Stepping } from "./stepping/program";
import type { Mass, MaxwellSystem } from "./systems";

/** The most terms in the rows that make the picture: for the lab, and for a run that may never be looked at. */
const PICTURE_TERMS = { lab: 3e6, other: 2e5 };

export type Fields = Pick<MaxwellSystem, "space" | "magnetic" | "isInduction">;

export function checkHasUnknowns({ size }: Space): void {
  if (size === 0)
    throw InputError.at(
      ["solver", "resolution"],
      "Every edge of the mesh lies on metal. Raise the resolution.",
    );
}

/** The field's projection, in the inner product that the mass matrix stands for. */
export function projection(
  space: Space,
  mass: Mass,
  property: "epsilon" | "mu",
  field: (point: Vector) => Vector,
): Float64Array {
  const weight = propertyOf(space.scene, property);
  return solveMass(
    mass,
    loadOf(space, (point, cell) => applyTensor(weight.at(cell, point), field(point))),
  ).values;
}

export function discretiseInTime(
  scenario: Scenario,
  settings: Settings,
  system: MaxwellSystem,
  integrator: Integrator,
  initialU?: Float64Array,
): SolidDiscretisation<EdgeData> {
  const { space, mass } = system;
  checkHasUnknowns(space);
  const locate = locatorOf(space);
  const { loads, warnings } = sourceLoads(scenario, space, locate, settings.resolution);
  const electric = initialField(scenario, "E");
  const problem: Problem = {
    system,
    loads,
    initial: { u: initialU, v: electric && projection(space, mass, "epsilon", electric) },
    tolerance: 10 ** -(settings.options.digits ?? 6),
    chooseStep: (limit) => settings.options.courant * limit,
  };
  if (space.scene.connectivity.facesOn("open").length > 0)
    warnings.push(
      "Open sides absorb only to first order here, so a wave that meets one at 45° sends back 17% of its amplitude.",
    );
  const isCrystal = (cell: number): boolean => !!space.scene.fills[space.scene.mesh.regions[cell]].anisotropy;
  if (space.scene.connectivity.facesOn("open").some(([cell]) => isCrystal(cell)))
    warnings.push(
      "An open side is matched to ε and μ without their anisotropy, so it reflects more where a tensor meets it.",
    );
  const result = observed(scenario, settings, system, recordSteps(problem, integrator), locate);
  return { ...result, warnings: [...result.warnings, ...warnings] };
}

/** Adds the samples and the picture to a recorded program. */
export function observed(
  scenario: Scenario,
  { resolution, isEditable }: Pick<Settings, "resolution" | "isEditable">,
  { space, magnetic, isInduction }: Fields,
  { data, dt, stableDt, signals, drive, leads }: Omit<Stepping, "top">,
  locate: Locate = locatorOf(space),
): SolidDiscretisation<EdgeData> {
  const { scene, degree } = space;
  const inverseMu = isInduction ? propertyOf(scene, "mu", -1) : uniform(1);
  const termsOf = (component: number, place: Place, at: Vector): Sample["terms"] =>
    component < 3
      ? termsAt([space, "values"], place, axisVector(component), data.v.at)
      : termsAt(
          magnetic,
          place,
          applyTensor(inverseMu.at(place.cell, at), axisVector(component - 3)),
          data.u.at,
        );
  const sample = (component: SolidComponent, at: Vector): Sample => {
    const place = locate(at);
    return {
      terms: place ? termsOf(component, place, at) : [],
      timeOffset: component < 3 ? leads.v : leads.u,
    };
  };
  const voxels = PICTURE_TERMS[isEditable ? "lab" : "other"] / (6 * Math.max(space.unknowns[0].length, 25));
  const raster = voxelRaster(scenario.domain, 4 * resolution, voxels, leads.v - leads.u);

  const stretches = scene.fills.map(indexStretch);
  const indices = cellValues(
    scene,
    coefficientOf(scene, ({ epsilon, mu }) => Math.sqrt(epsilon * mu)),
  ).map((index, cell) => index * stretches[scene.mesh.regions[cell]]);
  const indexRange = indices.reduce<[number, number]>(
    ([low, high], index) => [Math.min(low, index), Math.max(high, index)],
    [Infinity, 0],
  );
  const middle = meanOf(REFERENCE_VERTICES[scene.mesh.shape]);
  // The side of the cube that each cell is a part of, in the light's own measure, averaged by volume.
  const volumes = space.geometries.map(({ frameAt }) => frameAt(middle).jacobian);
  const opticalSize =
    volumes.reduce((total, volume, cell) => total + volume * indices[cell] * Math.cbrt(volume), 0) /
    volumes.reduce((total, volume) => total + volume);
  const isFaceted =
    scene.mesh.shape === "tetrahedron" &&
    scenario.objects.some(({ shape }) => shape !== "box" && shape !== "polyhedron");
  return {
    program: {
      data: { ...data, picture: sampledFields(raster, sample) },
      dt,
      stableDt,
      cells: space.size,
      indexRange,
      sampling: {
        index: scenario.mesh ? (resolution * opticalSize) / degree : indexRange[0],
        fewest: degree === 1 ? 10 : 6,
      },
      signals,
      drive,
      raster,
      layoutKey: "",
    },
    warnings: [
      ...scene.warnings,
      ...(isFaceted ? ["Curved surfaces are faceted here, which limits the error to second order."] : []),
    ],
    sample,
    // The error in frequency falls as the power 2 · degree, until facets set a floor.
    splitting: (frequency) =>
      Math.max(
        ((TAU * frequency * opticalSize) / (2 * degree)) ** (2 * degree) / 16,
        isFaceted ? 3e-3 : 1e-4,
      ),
  };
}
