import { materialNamed, namesInUse } from "../../materials/fill";
import { roundTo } from "../../numerics/scalar";
import { bandOfInterest } from "../../scenario/band";
import { dimensionOf, extentsOf, isInSpace } from "../../scenario/domain";
import { PEC } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor, Refinement } from "../../solver/contract";

const DEFAULT_DEGREE = 4;
const HIGHEST_DEGREE = 12;
const HIGHEST_SOLID_DEGREE = 10;

function obstacle(scenario: Scenario): string | undefined {
  if (scenario.physics === "heat") return "It solves waves, not heat flow.";
  if (isInSpace(scenario)) return solidObstacle(scenario);
  return dimensionOf(scenario.domain) === 2 ? undefined : "It solves 2D and 3D scenes, and this one is 1D.";
}

function solidObstacle(scenario: Scenario): string | undefined {
  const { physics, mesh, solver } = scenario;
  if (physics !== "maxwell3d") return 'In 3D it solves "maxwell3d", not scalar waves.';
  if (mesh?.element === "hexahedron") return "It solves on tetrahedra, and this mesh has hexahedra.";
  for (const name of namesInUse(scenario)) {
    const { poles, conductivity } = materialNamed(scenario, name);
    if (poles?.length) return `In 3D it has no dispersive materials, and "${name}" has poles.`;
    if (typeof conductivity === "string")
      return `In 3D its conductivities are uniform, and that of "${name}" is graded.`;
  }
  if (solver.method !== nodalDg.id) return undefined;
  if (Number(solver.options.degree) > HIGHEST_SOLID_DEGREE)
    return `In 3D its degree is at most ${HIGHEST_SOLID_DEGREE}.`;
  return solver.options.form === "scattered" ? "In 3D its unknowns are the total field." : undefined;
}

/** The shortest wavelength in the least dense material, which is where the resolution counts. */
function longWavelength(scenario: Scenario): number {
  const indices = namesInUse(scenario)
    .filter((name) => name !== PEC)
    .map((name) => materialNamed(scenario, name))
    .map(({ epsilon, mu }) => Math.sqrt((Number(epsilon) || 1) * (Number(mu) || 1)));
  const wavelength = 1 / ((bandOfInterest(scenario)?.[1] ?? 0) * Math.min(...indices));
  // Initial fields name no frequency, so a few waves are taken to span the domain.
  return Math.min(
    wavelength || Infinity,
    Math.max(...extentsOf(scenario.domain)) / (scenario.initial ? 5 : 2),
  );
}

/** The elements keep their size while the degree rises, and with it the grading at corners and the absorbers' depth. */
const refinement: Refinement = {
  order: HIGHEST_DEGREE,
  gain: 5,
  rung(scenario, level) {
    const degree = 3 + level;
    if (degree > (isInSpace(scenario) ? HIGHEST_SOLID_DEGREE : HIGHEST_DEGREE)) return undefined;
    const options = {
      degree,
      cornerGrading: Math.min(1 + level, 10),
      absorberLayers: isInSpace(scenario) ? 1 + (level >> 1) : 2 + level,
    };
    return { resolution: roundTo(degree / (0.4 * longWavelength(scenario)), 6), options };
  },
};

export const nodalDg: MethodDescriptor = {
  id: "nodal-dg",
  title: "Nodal DG",
  summary:
    "Polynomials on triangles or tetrahedra that follow every outline. Each degree more gains about a digit.",
  options: {
    degree: {
      label: "Degree",
      help: "The degree of the polynomials. An element is this many times 1 / resolution wide.",
      default: DEFAULT_DEGREE,
      solidDefault: 3,
      min: 1,
      max: HIGHEST_DEGREE,
      whole: true,
    },
    upwind: {
      label: "Upwinding",
      help: "1 is the upwind flux, which damps what the mesh cannot carry. 0 is the central flux, which keeps all energy.",
      default: 1,
      min: 0,
      max: 1,
    },
    form: {
      label: "Unknowns",
      help: "Under a plane wave, whether the elements carry the whole field or only what is scattered.",
      default: "total",
      choices: { total: "Total field", scattered: "Scattered field" },
    },
    cornerGrading: {
      label: "Corner grading",
      help: "How many times the elements halve towards a metal corner. Each halving also halves the time step.",
      default: 2,
      min: 0,
      max: 10,
    },
    courant: {
      label: "Time step",
      help: "The time step as a fraction of the mesh's stability limit. Above 1 the run may blow up.",
      default: 0.9,
      min: 0.01,
      max: 2,
    },
    absorberLayers: {
      label: "Absorber layers",
      help: "The layers of elements outside each open side. With 0 the side itself absorbs, to first order.",
      default: 3,
      solidDefault: 1,
      min: 0,
      max: 40,
      whole: true,
    },
  },
  smallestFeature: 0,
  isMeshed: true,
  defaultResolution: (scenario) => roundTo((isInSpace(scenario) ? 8 : 10) / longWavelength(scenario), 2),
  refinement,
  obstacle,
  // For right triangles of the default degree. Set-up finds the true limit of each mesh.
  stableStep: (spacings, speed) =>
    (DEFAULT_DEGREE * Math.min(...spacings)) / (Math.SQRT2 * speed * (DEFAULT_DEGREE + 1) ** 1.5),
  schemes: [1, 2, 3].map((degree) => ({
    title: `Nodal DG, degree ${degree}`,
    options: { degree },
    span: degree,
  })),
  load: async () => (await import("./solver")).solver,
  loadSolid: async () => (await import("./solid/solver")).solver,
  about: async () => (await import("./about")).about,
};
