/** Edge elements on tetrahedra, whose tangential parts are continuous. */
import { cross, dot, minus, plus, type Vector } from "../../geometry/vectors";
import { gaussRule } from "../../numerics/jacobi";
import { FACES, TETRAHEDRON_EDGES, weighted } from "../../mesh/solid/mesh";
import type { SolidScene } from "../../mesh/solid/scene";
import {
  along,
  difference,
  type Dual,
  type Form,
  lambdasAt,
  mix,
  ONE,
  product,
  scaledJacobi,
  toShapes,
} from "./dual";
import {
  geometriesOf,
  mapEdgeShapes,
  numberUnknowns,
  type Shapes,
  type Slot,
  type Space,
  tabulated,
} from "./space";

/** `whitney` has one function an edge. A degree gives all vector polynomials up to it: Nédélec's second family. */
export type Family = "whitney" | 1 | 2 | 3;

interface Member extends Slot {
  at: (lambda: Dual[]) => Form;
}

/** Corners count in the order of their vertices' ranks, so neighbours agree on every shared function without signs. */
function membersOf(family: Family): Member[] {
  const degree = family === "whitney" ? 0 : family;
  const members: Member[] = [];
  const add = (corners: number[], at: Member["at"]): void => {
    members.push({ corners, at, name: members.filter((other) => other.corners === corners).length });
  };
  const bubble = (a: Dual, b: Dual, i: number): Dual =>
    product(a, b, scaledJacobi(i, 0, mix(-1, a, 1, b), ONE));

  for (const edge of TETRAHEDRON_EDGES) {
    const [a, b] = edge;
    add(edge, (l) => difference(along(l[a], l[b]), along(l[b], l[a])));
    for (let i = 0; i < degree; i++) add(edge, (l) => along(ONE, bubble(l[a], l[b], i)));
  }
  for (const face of FACES.tetrahedron) {
    const [a, b, c] = face;
    for (const [x, y, z] of [face, [a, c, b], [b, c, a]]) {
      for (let i = 0; i < degree - 1; i++) add(face, (l) => along(bubble(l[x], l[y], i), l[z]));
    }
    if (degree === 3) for (const z of [b, c]) add(face, (l) => along(product(l[a], l[b], l[c]), l[z]));
  }
  const cell = [0, 1, 2, 3];
  if (degree === 3) for (const z of cell) add(cell, (l) => along(product(...l.toSpliced(z, 1)), l[z]));
  return members;
}

export const cornersByRank = (
  { mesh: { cells }, connectivity: { ranks } }: SolidScene,
  cell: number,
): number[] => [0, 1, 2, 3].sort((a, b) => ranks[cells[cell][a]] - ranks[cells[cell][b]]);

/** Without `hasMetal`, the unknowns on metal are free too, as those of H must be. */
export const tetrahedralSpace = (scene: SolidScene, family: Family, hasMetal = true): Space =>
  spaceOf(scene, family, membersOf(family), hasMetal);

/** Whitney's face functions, whose normal parts are continuous. They map as curls do, and so are the space's `curls`. */
export function faceSpace(scene: SolidScene): Space {
  const members = FACES.tetrahedron.map((corners): Member => ({
    corners,
    name: 0,
    at(lambda) {
      const [i, j, k] = corners.map((corner) => lambda[corner]);
      const turns = [cross(j.slope, k.slope), cross(k.slope, i.slope), cross(i.slope, j.slope)];
      return { value: [0, 0, 0], curl: weighted(turns, [2 * i.value, 2 * j.value, 2 * k.value]) };
    },
  }));
  return spaceOf(scene, "whitney", members, false);
}

function spaceOf(scene: SolidScene, family: Family, members: Member[], hasMetal: boolean): Space {
  const { mesh } = scene;
  const orders = mesh.cells.map((_, cell) => cornersByRank(scene, cell));
  const variants = orders.map((order) => order.join(""));
  const tables = new Map<string, (reference: Vector) => Shapes>();
  variants.forEach((variant, cell) => {
    if (tables.has(variant)) return;
    const table = tabulated((reference) => {
      const lambdas = lambdasAt(reference);
      return toShapes(members.map(({ at }) => at(orders[cell].map((corner) => lambdas[corner]))));
    });
    tables.set(variant, table);
  });
  const tableOf = variants.flatMap((variant) => tables.get(variant) ?? []);

  const slotsOf = (cell: number): Slot[] =>
    members.map(({ corners, name }) => ({ corners: corners.map((corner) => orders[cell][corner]), name }));
  const numbering = numberUnknowns(scene, slotsOf, FACES.tetrahedron, hasMetal);
  const geometries = geometriesOf(mesh);
  return {
    scene,
    degree: family === "whitney" ? 1 : family,
    ...numbering,
    geometries,
    groups:
      family === "whitney"
        ? Array.from({ length: numbering.size }, (_, unknown) => [unknown])
        : numbering.unknowns,
    shapesAt: (cell, reference) =>
      mapEdgeShapes(tableOf[cell](reference), geometries[cell].frameAt(reference)),
    variantOf: (cell) => variants[cell],
  };
}

/** How many vector polynomials there are up to a degree. */
export const functionsPerCell = (degree: number): number => ((degree + 1) * (degree + 2) * (degree + 3)) / 2;

/** A field's integral along each edge: its degrees of freedom in the `whitney` family, for all `total` unknowns. */
export function edgeIntegrals(
  { scene, unknowns, total }: Space,
  field: (point: Vector) => Vector,
): Float64Array {
  const { mesh } = scene;
  const integrals = new Float64Array(total);
  mesh.cells.forEach((vertices, cell) => {
    const corners = cornersByRank(scene, cell).map((corner) => mesh.points[vertices[corner]]);
    TETRAHEDRON_EDGES.forEach(
      ([a, b], i) => (integrals[unknowns[cell][i]] ||= lineIntegral(field, corners[a], corners[b])),
    );
  });
  return integrals;
}

/** The points crowd towards the ends, where a field may be singular. */
export function lineIntegral(field: (point: Vector) => Vector, from: Vector, to: Vector): number {
  const { nodes, weights } = gaussRule(12);
  const span = minus(to, from);
  return nodes.reduce((total, x, q) => {
    const s = (1 + x) / 2;
    const [t, slope] = [s ** 3 * (10 - 15 * s + 6 * s * s), 30 * (s * (1 - s)) ** 2];
    return total + (weights[q] / 2) * slope * dot(field(plus(from, span, t)), span);
  }, 0);
}
