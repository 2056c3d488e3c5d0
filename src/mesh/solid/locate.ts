/** Finds the cell that holds a point, and the point's place in it. */
import { type BlockTree, buildTree } from "../../geometry/block-tree";
import {
  axisVector,
  type Block,
  blockAround,
  cross,
  dot,
  minus,
  norm,
  plus,
  scaled,
  type Vector,
  vectorOf,
} from "../../geometry/vectors";
import {
  barycentric,
  type CellMap,
  cornersOf,
  meanOf,
  pointIn,
  REFERENCE_VERTICES,
  type SolidMesh,
} from "./mesh";

export interface Place {
  cell: number;
  reference: Vector;
}

/** How far outside the reference cell a point may be found, since a face may be the chord of a curved wall. */
const SLACK = 0.1;

/** The rows of the inverse of the matrix whose columns are these. */
export function dualBasis([a, b, c]: readonly Vector[]): Vector[] {
  const volume = dot(a, cross(b, c));
  return [cross(b, c), cross(c, a), cross(a, b)].map((normal) => scaled(normal, 1 / volume));
}

const holds = ({ min, max }: Block, [x, y, z]: Vector): boolean =>
  x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1] && z >= min[2] && z <= max[2];

/** Newton's method, from the cell's middle. */
function invert(map: CellMap, point: Vector, middle: Vector): Vector | undefined {
  const STEP = 1e-4;
  let reference = middle;
  for (let pass = 0; pass < 12 && norm(minus(reference, middle)) < (pass < 2 ? 4 : 1.2); pass++) {
    const here = map(reference);
    const slopes = dualBasis(
      [0, 1, 2].map((axis) => minus(map(plus(reference, axisVector(axis, STEP))), here)),
    );
    const move = vectorOf((axis) => STEP * dot(slopes[axis], minus(point, here)));
    reference = plus(reference, move);
    if (norm(move) < 1e-6) return reference;
  }
  return undefined;
}

/** `mapOf` gives the cells' maps, if they are not the mesh's own. The result is undefined for a point in no cell. */
export function locator(
  mesh: SolidMesh,
  mapOf = (cell: number): CellMap =>
    (reference) =>
      pointIn(mesh, cell, reference),
): (point: Vector, slack?: number) => Place | undefined {
  const blocks = mesh.cells.map((_, cell) => {
    const { min, max } = blockAround(cornersOf(mesh, cell).flat());
    const room = (mesh.curves.has(cell) ? 0.15 : 1e-6) * norm(minus(max, min));
    return { min: plus(min, [1, 1, 1], -room), max: plus(max, [1, 1, 1], room) };
  });
  const tree = buildTree(blocks);
  const middle = meanOf(REFERENCE_VERTICES[mesh.shape]);
  const excessOf = (at: Vector): number =>
    -Math.min(...(mesh.shape === "tetrahedron" ? barycentric(at) : [...at, ...minus([1, 1, 1], at)]));
  const candidates = (node: BlockTree, point: Vector, found: number[] = []): number[] => {
    if (!holds(node, point)) return found;
    for (const item of node.items) if (holds(blocks[item], point)) found.push(item);
    for (const half of node.halves) candidates(half, point, found);
    return found;
  };
  const centres = mesh.cells.map((_, cell) => meanOf(cornersOf(mesh, cell)));

  return (point, slack = SLACK) => {
    let best: (Place & { excess: number }) | undefined;
    const gap = (cell: number): number => norm(minus(centres[cell], point));
    for (const cell of candidates(tree, point).sort((a, b) => gap(a) - gap(b))) {
      const reference = invert(mapOf(cell), point, middle);
      const excess = reference ? excessOf(reference) : Infinity;
      if (reference && excess < (best?.excess ?? slack)) best = { cell, reference, excess };
      if (excess < 1e-9) break;
    }
    return best;
  };
}
