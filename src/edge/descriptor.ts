/** What the descriptors of the edge-element methods share. The page loads it at once, so it imports no numerics. */
import { materialNamed, namesInUse } from "../materials/fill";
import { roundBlocks } from "../mesh/solid/hexahedra/blocks";
import { roundTo } from "../numerics/scalar";
import { bandOfInterest } from "../scenario/band";
import { allBoundariesOf, extentsOf } from "../scenario/domain";
import { PEC } from "../scenario/rules";
import type { Scenario } from "../scenario/schema";
import type { ChoiceOption, MethodDescriptor, NumberOption } from "../solver/contract";

export function edgeObstacle(scenario: Scenario): string | undefined {
  const { physics, sources, monitors } = scenario;
  if (physics !== "maxwell3d") return "It solves Maxwell's equations in 3D.";
  if (namesInUse(scenario).some((name) => materialNamed(scenario, name).poles?.length))
    return "Its materials have no poles.";
  if (
    sources.some(
      (source) =>
        source.kind === "plane" || source.kind === "beam" || ("magnetic" in source && source.magnetic),
    )
  )
    return "Its sources are electric currents: points, lines and arrays.";
  const outward = monitors.find(({ kind }) => ["scattering", "transmission", "farfield"].includes(kind));
  return outward && `It has no absorbing layers, which the ${outward.kind} monitor needs.`;
}

export const potentialObstacle = (scenario: Scenario): string | undefined =>
  edgeObstacle(scenario) ??
  (Object.entries(scenario.initial ?? {}).some(([name, value]) => name.startsWith("H") && value !== 0)
    ? "It starts from an electric field only."
    : undefined);

export const tetrahedralObstacle = ({ mesh }: Scenario): string | undefined =>
  mesh?.element === "hexahedron" ? "It solves on tetrahedra, and this mesh has hexahedra." : undefined;

export function hexahedralObstacle({ mesh, domain, objects, background }: Scenario): string | undefined {
  if (mesh)
    return mesh.element === "hexahedron"
      ? undefined
      : "It solves on hexahedra, and this mesh has tetrahedra.";
  const blocks = roundBlocks(domain, objects, background === PEC);
  return typeof blocks === "string" ? blocks : undefined;
}

export function losslessObstacle(scenario: Scenario): string | undefined {
  const conducts = namesInUse(scenario).some((name) => materialNamed(scenario, name).conductivity !== 0);
  const { mesh, domain, background } = scenario;
  const hasOpenSide = background !== PEC && allBoundariesOf(domain).includes("open");
  const isOpen = hasOpenSide || mesh?.boundaries.some(({ condition }) => condition === "open");
  return conducts || isOpen
    ? "It solves closed cavities without loss: no conductivity, and no open side."
    : undefined;
}

export const degreeOption = (max: number): NumberOption => ({
  label: "Degree",
  help: "The degree of the polynomials. An element is this many times 1 / resolution wide.",
  default: 2,
  min: 1,
  max,
  whole: true,
});

export const STEP_OPTIONS = {
  courant: {
    label: "Time step",
    help: "The time step as a fraction of the mesh's stability limit. Above 1 the run may blow up.",
    default: 0.9,
    min: 0.01,
    max: 2,
  },
  digits: {
    label: "Solve digits",
    help: "How many digits each mass solve gains. The GPU stops at 6.",
    default: 6,
    min: 3,
    max: 14,
  },
} satisfies Record<string, NumberOption>;

export const INTEGRATOR_OPTION: ChoiceOption = {
  label: "Integrator",
  help: "CO2 is leapfrog, of order 2. SSPRK is of order 3, and the others of order 4.",
  default: "co2",
  choices: { co2: "CO2", co4: "CO4", gex4: "GEX4", lex4: "LEX4", ssprk: "SSPRK(4,3)" },
};

export const edgeDescriptor = {
  smallestFeature: 0,
  isMeshed: true,
  defaultResolution: (scenario) =>
    roundTo(
      Math.max(10 * (bandOfInterest(scenario)?.[1] ?? 0), 8 / Math.max(...extentsOf(scenario.domain))),
      2,
    ),
  // For lowest-order elements on cubes. Set-up finds the true limit of each mesh.
  stableStep: (spacings, speed) => Math.min(...spacings) / (3 * speed),
  load: () => Promise.reject(new Error("This method solves only 3D scenes.")),
} satisfies Partial<MethodDescriptor>;

export function harmonicObstacle(scenario: Scenario): string | undefined {
  const { sources, monitors, initial } = scenario;
  const isSteady =
    sources.length > 0 &&
    sources.every(
      ({ waveform }) =>
        waveform.kind === "continuous" && waveform.frequency === sources[0].waveform.frequency,
    );
  return (
    edgeObstacle(scenario) ??
    tetrahedralObstacle(scenario) ??
    losslessObstacle(scenario) ??
    (isSteady && !initial && monitors.every(({ kind }) => kind !== "resonances")
      ? undefined
      : "It finds the steady state at one frequency, so it needs continuous sources, no initial field and no resonances monitor.")
  );
}

export const RESIDUAL_OPTION: NumberOption = {
  label: "Solve digits",
  help: "How many digits the true residual must fall by.",
  default: 6,
  min: 2,
  max: 11,
};
