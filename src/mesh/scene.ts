/** A scenario's mesh: the one that it carries, or else one made from its drawing. */
import { tileLayers } from "../geometry/layers";
import { outlineOf } from "../geometry/outline";
import {
  type Box,
  boundsOf,
  lerp,
  mapRings,
  type Point,
  type Ring,
  ringsContain,
  toPoint,
} from "../geometry/rings";
import { bandSamples, indexOf } from "../materials/dispersion";
import { type Fill, fillsOf, materialNamed } from "../materials/fill";
import { abs } from "../numerics/complex";
import { clamp, linspace, roundTo, toRadians } from "../numerics/scalar";
import { allBoundariesOf, boundariesOf, extentsOf } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import { metalPinsScalar } from "../scenario/fields";
import type { Boundary, Scenario } from "../scenario/schema";
import { embeddedMesh } from "./embedded";
import { formatPoint, generateMesh } from "./generate";
import type { MeshRegion } from "./generate/layout";
import { endsOf, regularMesh, sideKey, type TriangleMesh } from "./triangles";

export interface SceneMesh {
  mesh: TriangleMesh;
  /** What fills each region. Metal is not meshed. */
  fills: Fill[];
  /** The length of edge wanted in each region. */
  sizes: number[];
  /** The conditions that an imported mesh gives its own boundary edges, by `edgeKey`. */
  conditions?: Map<number, Boundary>;
  /** Set if the mesh is a `regularMesh` of so many rectangles. */
  cells?: [columns: number, rows: number];
  /** Where the mesh departs from the drawing. */
  joins?: { message: string; at: Point[] };
}

export interface Sizing {
  /** The length of an edge in the least dense material. It shrinks with the wavelength in the others. */
  size: number;
  /** How many times edges halve towards the sharpest corners. */
  grading: number;
  /** Whether the elements can follow curves. If not, curves get shorter edges. */
  isCurved: boolean;
  mostTriangles: number;
}

/** Outlines are rounded to this many steps across the domain. */
const LATTICE = 2 ** 26;
/** Edges shrink by at most this factor for a short wavelength or a thin skin. */
const MOST_SHRINKING = 8;
const MOST_JOINS_MARKED = 100;

export const boxOf = ({ domain }: Scenario): Box => ({ min: toPoint(domain.min), max: toPoint(domain.max) });

export const liesOnLine = (mesh: TriangleMesh, side: number, axis: number, coordinate: number): boolean =>
  endsOf(mesh, side).every((point) => point[axis] === coordinate);

export interface BoxSide {
  axis: number;
  outward: number;
  coordinate: number;
  boundary: Boundary;
}

export const boxSidesOf = ({ domain }: Scenario): BoxSide[] =>
  [0, 1].flatMap((axis) =>
    boundariesOf(domain, axis).map((boundary, end) => ({
      axis,
      outward: 2 * end - 1,
      coordinate: (end === 0 ? domain.min : domain.max)[axis],
      boundary,
    })),
  );

/** Gives the condition on a side that has no neighbour: its own, or that of the domain's side along it, or else metal. */
export function conditionFinder(
  scenario: Scenario,
  { mesh, conditions }: SceneMesh,
): (side: number) => Boundary {
  const boxSides = boxSidesOf(scenario);
  return (side) =>
    conditions?.get(sideKey(mesh, side)) ??
    boxSides.find(({ axis, coordinate }) => liesOnLine(mesh, side, axis, coordinate))?.boundary ??
    "pec";
}

export function meshScene(scenario: Scenario, sizing: Sizing): SceneMesh {
  if (scenario.mesh) return embeddedMesh(scenario, scenario.mesh);
  const { domain, objects } = scenario;
  const box = boxOf(scenario);
  const extents = extentsOf(domain);
  const size = Math.min(sizing.size, Math.max(...extents));
  const periodic = [0, 1].map((axis) => boundariesOf(domain, axis)[0] === "periodic");
  const tolerance = 1e-4 * size;
  const layers = visibleLayers(scenario, periodic, tolerance);
  const fills = layers.map(({ fill }) => fill);
  if (fills.every(({ isMetal }) => isMetal))
    throw InputError.at(["objects"], "Metal fills the whole domain, so there is nothing to mesh.");

  const cells = extents.map((extent) => Math.max(1, Math.round(extent / size))) as [number, number];
  const isEmptyBox = objects.length === 0 && !allBoundariesOf(domain).includes("open");
  if (isEmptyBox && 2 * cells[0] * cells[1] <= sizing.mostTriangles)
    return { mesh: regularMesh(box, ...cells), fills, sizes: [size], cells };

  const densities = layers.map(({ fill, rings }) =>
    fill.isMetal ? Infinity : densityOf(scenario, fill, rings, size),
  );
  const lowest = Math.min(...densities);
  const regions = layers.map(({ fill, rings }, i): MeshRegion => {
    if (fill.isMetal) return { rings, contrast: 0 };
    return {
      rings,
      size: size / clamp(densities[i] / lowest, 1, MOST_SHRINKING),
      contrast: bendsFlux(scenario, fill) ? i + 1 : 0,
    };
  });
  const roundOff = Math.max(...extents) / LATTICE;
  const sizes = regions.map((region) => region.size ?? size);
  const finest = Math.min(...sizes, ...extents);
  const gap = Math.max(finest / (16 * 2 ** sizing.grading), 16 * roundOff);
  const { grading, mostTriangles } = sizing;
  const widestTurn = toRadians(sizing.isCurved ? 36 : 15);
  const layout = { box, periodic, regions, tolerance, roundOff, gap, grading, widestTurn, mostTriangles };
  const { mesh, joins } = generateMesh(layout);
  if (joins.length === 0) return { mesh, fills, sizes };
  const message =
    `The mesh simplifies the drawing near ${formatPoint(joins[0])}, where it has a cusp, or a gap or detail under ${roundTo(gap, 2)} wide. ` +
    "If it matters, raise the resolution or the corner grading.";
  return { mesh, fills, sizes, joins: { message, at: joins.slice(0, MOST_JOINS_MARKED) } };
}

/** The regions that show. They are cut on a lattice that has the domain's sides among its lines. */
function visibleLayers(
  scenario: Scenario,
  periodic: boolean[],
  tolerance: number,
): { fill: Fill; rings: Ring[] }[] {
  const { min, max } = boxOf(scenario);
  const extents = extentsOf(scenario.domain);
  const steps = toPoint(extents.map((extent) => Math.ceil((LATTICE * extent) / Math.max(...extents))));
  const toLattice = (point: Point): Point =>
    toPoint(point.map((value, axis) => ((value - min[axis]) / extents[axis]) * steps[axis]));
  const toScene = (point: Point): Point =>
    toPoint(
      point.map((value, axis) =>
        value === steps[axis] ? max[axis] : min[axis] + (value / steps[axis]) * extents[axis],
      ),
    );

  const fills = fillsOf(scenario);
  const layers = scenario.objects.map((object, i) => ({
    fill: fills.objects[i],
    rings: mapRings(outlineOf(object, tolerance), toLattice),
  }));
  const domain: Box = { min: [0, 0], max: steps };
  return tileLayers(fills.background, layers, { domain, reach: domain, periodic, quantum: 1 }).map(
    ({ fill, rings }) => ({ fill, rings: mapRings(rings, toScene) }),
  );
}

/** How many times faster than in vacuum, at the top of the band, a field can vary in a material. */
function densityOf(scenario: Scenario, fill: Fill, rings: Ring[], reach: number): number {
  if (fill.isGraded) {
    const { min, max } = boundsOf(rings);
    const shares = linspace(0.02, 0.98, 17);
    const inside = shares
      .flatMap((s) => shares.map((t): Point => [lerp(min, max, s)[0], lerp(min, max, t)[1]]))
      .filter((point) => ringsContain(rings, point));
    const samples = [rings[0][0], ...inside].map((point) => fill.at(point, reach));
    return Math.max(...samples.map(({ epsilon, mu }) => Math.sqrt(epsilon * mu)));
  }
  const material = materialNamed(scenario, fill.name);
  const band = bandSamples(scenario);
  const { epsilon, mu } = fill.at([0, 0], 0);
  const instant = Math.sqrt(epsilon * mu);
  if (band.length === 0) return instant;
  const fastest = Math.max(...band.map((frequency) => frequency * abs(indexOf(material, frequency))));
  return Number.isFinite(fastest) ? Math.max(instant, fastest / Math.max(...band)) : MOST_SHRINKING * instant;
}

/** Whether the material acts on the in-plane field, which is what makes that field singular at corners. */
function bendsFlux(scenario: Scenario, fill: Fill): boolean {
  const { epsilon, mu, conductivity } = materialNamed(scenario, fill.name);
  return metalPinsScalar(scenario.physics)
    ? mu !== 1
    : epsilon !== 1 || conductivity !== 0 || fill.poles.length > 0;
}
