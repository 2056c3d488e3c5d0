/** Set-up: meshes the scene, builds the operator, finds the time step, and adds the sources. */
import type { Point } from "../../geometry/rings";
import { formatPoint } from "../../mesh/generate";
import { meshScene, type SceneMesh } from "../../mesh/scene";
import { centroidOf, cornersOf, edgeSegments, lowestAltitude } from "../../mesh/triangles";
import { STAGES } from "../../numerics/low-storage-rk";
import { roundTo, TAU } from "../../numerics/scalar";
import { AXIS_NAMES } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { compileExpression } from "../../scenario/expression";
import { type Component, planarFields } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import type { Discretisation, Lattice, Program, Settings } from "../../solver/contract";
import { paintedWave } from "../../solver/painted-wave";
import { largestDrive } from "../../solver/rows";
import type { Spots } from "../../solver/structure";
import type { DgData, Operator } from "./data";
import { createDomain, type Domain } from "./domain";
import { addCurrents, Drives } from "./drives";
import { type Illumination, illuminate, surroundingMedium } from "./illumination";
import { Observer, rasterFor } from "./observers";
import { OperatorBuilder } from "./operator";
import { stableStepOf } from "./stable-step";

/** What a test problem may give that a scenario cannot. */
export interface Extras {
  /** u, wx and wy at time 0, at a point of a triangle. */
  initial?: (point: Point, triangle: number, domain: Domain) => number[];
  /** The time step, given the largest stable one. */
  chooseStep?: (stableDt: number) => number;
  /** Adds sources, such as a field beyond the boundary. */
  drive?: (drives: Drives) => void;
}

/** Set-up holds this many values for each node: the state, its residual, and the vectors that find the time step. */
const VALUES_PER_NODE = 40;
/** A step this many times shorter than the elements' size would give is worth a warning. */
const SLOW_STEP = 8;

export function discretise(
  scenario: Scenario,
  settings: Settings,
  extras: Extras = {},
): Discretisation<DgData> & { domain: Domain } {
  const { degree, upwind, absorberLayers, cornerGrading, courant } = settings.options;
  const isScattered =
    settings.choices.form === "scattered" && scenario.sources.some(({ kind }) => kind === "plane");
  const mostTriangles = settings.capacity / ((VALUES_PER_NODE * (degree + 1) * (degree + 2)) / 2);
  const meshed = meshScene(scenario, {
    size: degree / settings.resolution,
    grading: cornerGrading,
    isCurved: degree > 1,
    mostTriangles,
  });
  const lines = edgeSegments(meshed.mesh);
  const domain = createDomain(scenario, meshed, degree, absorberLayers);
  const { mesh, warnings } = domain;
  if (mesh.regions.length > 2 * mostTriangles) {
    throw InputError.at(
      ["solver", "options", "degree"],
      `${mesh.regions.length} triangles of degree ${degree} do not fit in memory. Lower the degree, or use a coarser mesh.`,
    );
  }

  const builder = new OperatorBuilder(domain, upwind);
  const operator = builder.build();
  const stableDt = stableStepOf(operator, builder.stateSize);
  const finest = Math.min(...[...new Set(mesh.regions)].map((region) => meshed.sizes[region]));
  const slowness = checkStep(
    domain,
    stableDt,
    (finest * builder.indexRange[0]) / (2 ** cornerGrading * (degree + 1) ** 1.5),
  );

  const drives = new Drives(builder, operator, extras.chooseStep?.(stableDt) ?? courant * stableDt);
  const lights: Illumination[] = [];
  scenario.sources.forEach((source, number) => {
    if (source.kind === "plane") lights.push(illuminate(drives, source, number, isScattered));
    else if (!addCurrents(drives, source, number, finest / (8 * degree)))
      warnings.push(`sources[${number}] lies inside metal, so it radiates nothing.`);
  });
  extras.drive?.(drives);

  const { raster, pixels } = rasterFor(domain, degree / finest);
  const stages = drives.build();
  const opticalSize = largestOpticalSize(domain, meshed);
  const program: Program<DgData> = {
    data: {
      ...operator,
      stateSize: builder.stateSize,
      drives: stages,
      initial: initialState(builder, extras.initial ?? initialFieldsOf(scenario)),
      pixels,
      waves: lights.map(({ wave }) => paintedWave(wave, raster)),
      isScattered,
    },
    dt: drives.dt,
    stableDt,
    cells: mesh.regions.length * operator.shape.nodes,
    indexRange: builder.indexRange,
    sampling: { index: (settings.resolution * opticalSize) / degree, fewest: 4 + 6 / degree },
    signals: drives.signals,
    drive: STAGES.length * Math.max(...stages.map(largestDrive)),
    raster,
    planeLead: lights.length > 0 ? 0 : undefined,
    layoutKey: layoutKeyOf(domain, operator, isScattered),
    lattice: meshed.cells && latticeOf(builder, meshed.cells),
  };

  const observer = new Observer(builder, lights, isScattered);
  return {
    program,
    domain,
    warnings,
    spots: [meshed.joins, slowness].filter((spots) => spots !== undefined),
    sample: (component, at) => observer.sample(component, at),
    sampleIncident: (at) => ({
      sample: { terms: lights[0].wave.sample(0, at), timeOffset: 0 },
      medium: lights[0].wave.medium,
    }),
    edge: () => observer.edge(),
    surrounding: () => surroundingMedium(domain),
    // The error in frequency falls as the power 2 · degree, until corners set a floor.
    splitting: (frequency) =>
      Math.max(((TAU * frequency * opticalSize) / (2 * degree)) ** (2 * degree) / 4, 1e-4),
    structure: () => ({ lines, nodes: [] }),
  };
}

/** The largest of the elements' sizes times their refractive indices. */
function largestOpticalSize(domain: Domain, { sizes }: SceneMesh): number {
  const { mesh } = domain;
  return mesh.regions.reduce((largest, region, triangle) => {
    const { a, b } = domain.coefficientsAt(triangle, centroidOf(cornersOf(mesh, triangle)));
    return Math.max(largest, sizes[region] * Math.sqrt(a * b));
  }, 0);
}

function checkStep({ mesh }: Domain, stableDt: number, usualDt: number): Spots | undefined {
  const slowdown = usualDt / stableDt;
  if (slowdown < SLOW_STEP) return undefined;
  const altitudes = mesh.regions.map((_, triangle) => lowestAltitude(cornersOf(mesh, triangle)));
  const thinnest = altitudes.reduce(
    (best, altitude, triangle) => (altitude < altitudes[best] ? triangle : best),
    0,
  );
  const place = centroidOf(cornersOf(mesh, thinnest));
  const effect = `The run is about ${roundTo(slowdown, 1)} times slower than usual, because its time step is set by`;
  return altitudes[thinnest] < 200 * stableDt
    ? {
        message: `${effect} a thin triangle near ${formatPoint(place)}. Widen the gap or blunt the corner there.`,
        at: [place],
      }
    : {
        message: `${effect} a very high conductivity or a very fast pole. "pec" may serve for such a metal.`,
        at: [],
      };
}

function initialFieldsOf({ physics, initial }: Scenario): Extras["initial"] {
  if (!initial) return undefined;
  const fields = planarFields(physics)
    .toSorted((a, b) => a.component - b.component)
    .map((field) => ({
      ...field,
      expression: compileExpression(String(initial[field.name] ?? 0), AXIS_NAMES),
    }));
  return (point, triangle, { firstAbsorber }) =>
    fields.map(({ name, sign, expression }) => {
      const value = expression([...point, 0]);
      if (Number.isFinite(value)) return sign * value;
      if (triangle >= firstAbsorber) return 0;
      throw InputError.at(
        ["initial", name],
        `Is ${value} at ${formatPoint(point)}. It must be finite all over the domain.`,
      );
    });
}

function initialState(builder: OperatorBuilder, fieldsAt: Extras["initial"]): Float64Array | undefined {
  if (!fieldsAt) return undefined;
  const { domain } = builder;
  const state = new Float64Array(builder.fieldStart(domain.mesh.regions.length, 0));
  domain.mesh.regions.forEach((_, triangle) =>
    domain.elements
      .nodesOf(triangle)
      .forEach((point, node) =>
        fieldsAt(point, triangle, domain).forEach(
          (value, component) => (state[builder.fieldStart(triangle, component) + node] = value),
        ),
      ),
  );
  return state;
}

/** Fields carry over only to the same mesh, which a checksum of its vertices stands for. */
function layoutKeyOf({ mesh, scenario }: Domain, { shape }: Operator, isScattered: boolean): string {
  const checksum = mesh.triangles.reduce(
    (total, vertex, side) =>
      total + Math.sin(side) * mesh.points[vertex][0] + Math.cos(side) * mesh.points[vertex][1],
    0,
  );
  return JSON.stringify([
    "nodal-dg",
    scenario.physics,
    shape.degree,
    shape.toResidual,
    isScattered,
    checksum,
  ]);
}

/** Each site is a rectangle of two triangles. */
function latticeOf(builder: OperatorBuilder, [width, height]: [number, number]): Lattice {
  const { elements, mesh } = builder.domain;
  const { degree, nodes } = elements.reference;
  const [origin, , far] = cornersOf(mesh, 0);
  const unknowns = [0, 1].flatMap((triangle) =>
    ([0, 1, 2] as Component[]).flatMap((component) =>
      elements.nodesOf(triangle).map(([x, y], node) => ({
        start: builder.fieldStart(triangle, component) + node,
        component,
        at: [(x - origin[0]) / (far[0] - origin[0]), (y - origin[1]) / (far[1] - origin[1])] as Point,
      })),
    ),
  );
  const perStage = nodes.length * (6 * nodes.length + 12 * (degree + 1));
  return {
    width,
    height,
    unknowns: unknowns.map(({ start }) => [start]),
    elements: {
      stride: builder.fieldStart(2, 0),
      nodes: unknowns.map(({ component, at }) => ({ component, at })),
    },
    work: (2 * STAGES.length * perStage) / degree ** 2,
  };
}
