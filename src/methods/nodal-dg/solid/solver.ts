/** Sets nodal DG up on tetrahedra. */
import { axisVector, dot, toVector } from "../../../geometry/vectors";
import { meshSolidScene } from "../../../mesh/solid/scene";
import { clamp, roundTo, TAU } from "../../../numerics/scalar";
import { AXIS_NAMES, extentsOf } from "../../../scenario/domain";
import { InputError } from "../../../scenario/errors";
import { compileExpression } from "../../../scenario/expression";
import { solidFields } from "../../../scenario/fields";
import type { Scenario } from "../../../scenario/schema";
import type { Program, Settings } from "../../../solver/contract";
import { largestDrive } from "../../../solver/rows";
import type { SolidDiscretisation, SolidSolver } from "../../../solver/solid-contract";
import { voxelRaster } from "../../../solver/voxels";
import { headingOf } from "../../../sources/currents";
import { stepLimitOf } from "../stable-step";
import { SolidDgStepper, startKernels } from "./cpu-stepper";
import { type Operator, slotOf, type SolidDgData } from "./data";
import { Elements } from "./elements";
import { createGpuStepper } from "./gpu-stepper";
import { fieldTerms, openSides, pictureOf } from "./observers";
import { buildOperator, propertiesAt } from "./operator";
import { referenceTetrahedron } from "./reference";
import { rimOf, Sources } from "./sources";

/** The most numbers that the picture's voxels may hold. */
const PICTURE_VALUES = 2 ** 21;
/** Copies of an element's fields in the state, if it lies in an absorber. */
const COPIES = 5;

function stableStepOf(operator: Operator, stateSize: number): number {
  const { toResidual } = operator.shape;
  const { kernels, state } = startKernels(operator, stateSize);
  return stepLimitOf(toResidual, (vector) => {
    state.fill(0).set(vector);
    kernels.findCurls();
    kernels.finishStage(0, 0, 1);
    return state.slice(toResidual, 2 * toResidual);
  });
}

function initialFields({ initial = {}, physics }: Scenario, elements: Elements): Float64Array {
  const { nodes } = elements.reference;
  const formulas = solidFields(physics).map(({ name }) => ({
    name,
    at: compileExpression(String(initial[name] ?? 0), AXIS_NAMES),
  }));
  const fields = new Float64Array(6 * elements.count * nodes.length);
  for (let cell = 0; cell < elements.count; cell++) {
    (elements.isInside(cell) ? nodes : []).forEach((place, node) => {
      const basis = elements.basisAtNode(node);
      const point = elements.pointAt(cell, place, basis);
      const values = formulas.map(({ name, at }) => {
        const value = at([...point]);
        if (Number.isFinite(value)) return value;
        throw InputError.at(
          ["initial", name],
          `Is ${value} at (${point.map((part) => roundTo(part, 3)).join(", ")}). It must be finite all over the domain.`,
        );
      });
      elements.distortionAt(cell, basis).columns.forEach((column, axis) => {
        for (const first of [0, 3])
          fields[6 * (cell * nodes.length + node) + slotOf(first + axis)] = dot(
            column,
            toVector(values.slice(first)),
          );
      });
    });
  }
  return fields;
}

export function discretise(
  scenario: Scenario,
  { resolution, options, capacity }: Settings,
): SolidDiscretisation<SolidDgData> & { elements: Elements } {
  const { domain } = scenario;
  const { degree, upwind, courant, absorberLayers: layers } = options;
  const reference = referenceTetrahedron(degree);
  const nodes = reference.nodes.length;
  const size = Math.min(degree / resolution, Math.max(...extentsOf(domain)));
  const margin = { thickness: layers * size, layers };
  // An element's tensors, if it is curved, may outnumber its fields.
  const mostCells = capacity / Math.max(6.6 * COPIES * nodes, 4 * reference.quadrature.points.length);
  const scene = meshSolidScene(scenario, {
    shape: "tetrahedron",
    size,
    isCurved: degree > 1,
    margin,
    mostCells,
  });
  const elements = new Elements(scene, reference, domain);
  const operator = buildOperator(elements, upwind, margin);
  const regularSize = operator.shape.toCurl + 6 * elements.count * nodes;
  const stableDt = stableStepOf(operator, regularSize);

  const rim = rimOf(elements);
  const sources = new Sources(elements, operator, rim, courant * stableDt, regularSize);
  scenario.sources.forEach((source, number) =>
    source.kind === "plane"
      ? sources.addPlaneWave(source, number, headingOf(source))
      : sources.addDipoles(source, number, size / (2 * degree)),
  );
  if (Math.max(sources.stateSize, operator.reals.length) > capacity)
    throw InputError.at(
      ["solver", "resolution"],
      "This mesh has more curved elements than the back end can hold. Lower the resolution or the degree.",
    );
  const stages = sources.rows();
  const indices = [...scene.mesh.cells.keys()]
    .map((cell) => propertiesAt(elements, cell))
    .map(({ epsilon, mu }) => Math.sqrt(epsilon * mu));
  const [lowest, highest] = [Math.min, Math.max].map((pick) => indices.reduce((a, b) => pick(a, b)));
  const raster = voxelRaster(
    domain,
    Math.max(2 * resolution, 24 / Math.max(...extentsOf(domain))),
    PICTURE_VALUES / (9 + nodes),
    0,
  );
  const program: Program<SolidDgData> = {
    data: {
      ...operator,
      stateSize: sources.stateSize,
      stages,
      picture: pictureOf(elements, raster, sources.waves),
      initialFields: scenario.initial && initialFields(scenario, elements),
    },
    dt: sources.dt,
    stableDt,
    cells: elements.count * nodes,
    indexRange: [lowest, highest],
    sampling: { index: lowest, fewest: degree > 2 ? 6 : 10 },
    signals: sources.signals,
    drive:
      (sources.dt * largestDrive(stages[0].currents)) / Math.min(1, lowest ** 2) +
      largestDrive(stages[0].incident),
    raster,
    layoutKey: "tetrahedra",
  };
  return {
    program,
    elements,
    warnings: [...scene.warnings, ...sources.warnings],
    sample(component, at) {
      const place = elements.locate(at);
      const terms =
        place &&
        fieldTerms(
          elements,
          place.cell,
          reference.basisAt(place.reference),
          Math.floor(component / 3),
          axisVector(component % 3),
        );
      return { terms: terms ?? [], timeOffset: 0 };
    },
    open: openSides(elements, rim, sources.waves),
    // The phase error of degree n goes as (kh)²ⁿ.
    splitting: (frequency) =>
      clamp(((TAU * frequency * lowest * size) / (degree + 1)) ** (2 * degree) / 10, 1e-5, 1e-2),
  };
}

export const solver: SolidSolver<SolidDgData> = {
  discretise,
  createCpu: (program) => new SolidDgStepper(program),
  createGpu: createGpuStepper,
};
