/** The mesh with its absorbing layers, and what lies beyond each face. */
import { distance, type Point } from "../../geometry/rings";
import type { Fill } from "../../materials/fill";
import { Elements } from "../../mesh/elements";
import { formatPoint } from "../../mesh/generate";
import { referenceTriangle } from "../../mesh/reference";
import {
  boxOf,
  type BoxSide,
  boxSidesOf,
  conditionFinder,
  liesOnLine,
  type SceneMesh,
} from "../../mesh/scene";
import {
  endsOf,
  nextSide,
  NO_SIDE,
  sideKey,
  type TriangleMesh,
  triangleOf,
  twinSides,
} from "../../mesh/triangles";
import { clamp, sum } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import { metalPinsScalar } from "../../scenario/fields";
import type { Boundary, Scenario } from "../../scenario/schema";
import type { WaveMedium } from "../../sources/currents";

export type Wall = Exclude<Boundary, "periodic">;

export interface Coefficients extends WaveMedium {
  /** It acts on u where metal pins u, and otherwise on w. */
  conductivity: number;
}

export interface Domain {
  scenario: Scenario;
  mesh: TriangleMesh;
  elements: Elements;
  fills: Fill[];
  /** The triangles before this one are the scene's, and the rest are the absorbers'. */
  firstAbsorber: number;
  /** For each triangle, how deep in the absorber it lies along x and along y, in layers. 0 is not in it. */
  depths: Point[];
  layerThickness: number;
  /** For each side, the neighbour's, across periodic boundaries too. */
  twins: Int32Array;
  /** For each side that has no twin. */
  walls: Map<number, Wall>;
  /** The scene's sides through which waves leave. */
  rim: number[];
  coefficientsAt(triangle: number, point: Point): Coefficients;
  warnings: string[];
}

export const lengthOfSide = (mesh: TriangleMesh, side: number): number => distance(...endsOf(mesh, side));

const looseSides = (twins: Int32Array): number[] =>
  [...twins.keys()].filter((side) => twins[side] === NO_SIDE);

export function createDomain(scenario: Scenario, meshed: SceneMesh, degree: number, layers: number): Domain {
  const { mesh, fills, conditions } = meshed;
  const box = boxOf(scenario);
  const boxSides = boxSidesOf(scenario);
  const boxSideOf = (side: number): BoxSide | undefined =>
    boxSides.find(({ axis, coordinate }) => liesOnLine(mesh, side, axis, coordinate));
  const sceneCondition = conditionFinder(scenario, meshed);
  const outermost: BoxSide[] = [];
  const isOutermost = (side: number): boolean =>
    outermost.some(({ axis, coordinate }) => liesOnLine(mesh, side, axis, coordinate));
  const conditionOf = (side: number): Boundary => (isOutermost(side) ? "open" : sceneCondition(side));

  const warnings: string[] = [];
  const firstAbsorber = mesh.regions.length;
  const depths = mesh.regions.map((): Point => [0, 0]);
  const rim = looseSides(twinSides(mesh)).filter((side) => conditionOf(side) === "open");
  const layerThickness = rim.reduce(
    (least, side) => Math.min(least, meshed.sizes[mesh.regions[triangleOf(side)]]),
    Infinity,
  );
  const stray = rim.find((side) => !boxSideOf(side));
  if (stray !== undefined && layers > 0) {
    warnings.push(
      `The open boundary near ${formatPoint(endsOf(mesh, stray)[0])} is not a side of the domain's box, so it gets no ` +
        "absorbing layers. It lets head-on waves out, but reflects some of any that meet it at a slant.",
    );
  }
  // The second axis extrudes the first one's layers too, which fills the corners.
  for (const boxSide of stray === undefined && layers > 0 && rim.length > 0 ? boxSides : []) {
    const { axis, outward, coordinate } = boxSide;
    const step = outward * layerThickness;
    const sides = looseSides(twinSides(mesh)).filter(
      (side) => liesOnLine(mesh, side, axis, coordinate) && conditionOf(side) === "open",
    );
    extrude(mesh, depths, sides, axis, step, layers);
    outermost.push({ ...boxSide, coordinate: coordinate + layers * step });
  }

  const twins = twinSides(mesh);
  const walls = new Map<number, Wall>();
  // An imported mesh may mark a sheet of metal between two of its triangles.
  twins.forEach((_, side) => {
    const condition = conditions?.get(sideKey(mesh, side));
    if (condition === "pec" || condition === "pmc") twins[side] = NO_SIDE;
  });
  for (const axis of [0, 1]) {
    const periodic = looseSides(twins).filter(
      (side) => conditionOf(side) === "periodic" && boxSideOf(side)?.axis === axis,
    );
    joinPeriodic(scenario, mesh, twins, periodic, axis);
  }
  for (const side of looseSides(twins)) {
    const condition = conditionOf(side);
    // What has no partner across a periodic side faces metal there.
    walls.set(side, condition === "periodic" ? "pec" : condition);
  }

  const pins = metalPinsScalar(scenario.physics);
  const coefficientsAt = (triangle: number, point: Point): Coefficients => {
    const region = mesh.regions[triangle];
    // A graded profile stays in the absorber as it is at the side.
    const inside: Point = [clamp(point[0], box.min[0], box.max[0]), clamp(point[1], box.min[1], box.max[1])];
    const { epsilon, mu, conductivity } = fills[region].at(inside, meshed.sizes[region] / 10);
    return pins ? { a: epsilon, b: mu, conductivity } : { a: mu, b: epsilon, conductivity };
  };
  const elements = new Elements(mesh, referenceTriangle(degree), firstAbsorber);
  return {
    scenario,
    mesh,
    elements,
    fills,
    firstAbsorber,
    depths,
    layerThickness,
    twins,
    walls,
    rim,
    coefficientsAt,
    warnings,
  };
}

/** Adds layers of right triangles beyond some sides, each `step` thick. */
function extrude(
  mesh: TriangleMesh,
  depths: Point[],
  sides: number[],
  axis: number,
  step: number,
  layers: number,
): void {
  const columns = new Map<number, number[]>();
  const columnFrom = (vertex: number): number[] => {
    const [x, y] = mesh.points[vertex];
    const column =
      columns.get(vertex) ??
      Array.from({ length: layers + 1 }, (_, layer) =>
        layer === 0
          ? vertex
          : mesh.points.push(axis === 0 ? [x + layer * step, y] : [x, y + layer * step]) - 1,
      );
    columns.set(vertex, column);
    return column;
  };
  for (const side of sides) {
    const [from, to] = [side, nextSide(side)].map((at) => columnFrom(mesh.triangles[at]));
    const inner = triangleOf(side);
    for (let layer = 1; layer <= layers; layer++) {
      mesh.triangles.push(to[layer - 1], from[layer - 1], from[layer], to[layer - 1], from[layer], to[layer]);
      const depth: Point = axis === 0 ? [layer, depths[inner][1]] : [depths[inner][0], layer];
      mesh.regions.push(mesh.regions[inner], mesh.regions[inner]);
      depths.push(depth, depth);
    }
  }
}

function joinPeriodic(
  scenario: Scenario,
  mesh: TriangleMesh,
  twins: Int32Array,
  sides: number[],
  axis: number,
): void {
  const { min } = boxOf(scenario);
  const [low, high] = [true, false].map((isLow) =>
    sides.filter((side) => liesOnLine(mesh, side, axis, min[axis]) === isLow),
  );
  const spanOf = (side: number): number[] =>
    endsOf(mesh, side)
      .map((point) => point[1 - axis])
      .sort((a, b) => a - b);
  const spans = high.map(spanOf);
  for (const side of low) {
    const [start, end] = spanOf(side);
    const slack = 1e-6 * (end - start);
    const facing = spans.findIndex(([from, to]) => from < end - slack && to > start + slack);
    if (facing < 0) continue;
    if (sum([start - spans[facing][0], end - spans[facing][1]].map(Math.abs)) > 2 * slack) {
      throw InputError.at(
        ["domain", "boundary"],
        `The mesh's nodes near ${formatPoint(endsOf(mesh, side)[0])} do not match those on the opposite side, so it cannot be periodic.`,
      );
    }
    [twins[side], twins[high[facing]]] = [high[facing], side];
  }
}
