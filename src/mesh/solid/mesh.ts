/** A mesh of tetrahedra or of hexahedra. */
import { cross, dot, minus, plus, type Vector } from "../../geometry/vectors";

export type CellShape = "tetrahedron" | "hexahedron";

/**
 * From the reference cell to space. The reference tetrahedron has vertex 0 at the origin and vertices 1 to 3 at 1 along
 * the axes. The reference hexahedron is the unit cube.
 */
export type CellMap = (reference: Vector) => Vector;

export interface SolidMesh {
  shape: CellShape;
  points: Vector[];
  /** Each cell's vertices, right-handed. A hexahedron's vertex number has x, y and z as its bits, from the lowest. */
  cells: number[][];
  regions: number[];
  /** The maps of the curved cells. Neighbours agree on the faces that they share. */
  curves: Map<number, CellMap>;
}

/** A tetrahedron's face k lies opposite its vertex k. A hexahedron's faces 2a and 2a + 1 are low and high along axis a. */
// prettier-ignore
export const FACES: Record<CellShape, number[][]> = {
  tetrahedron: [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]],
  hexahedron: [[0, 2, 4, 6], [1, 3, 5, 7], [0, 1, 4, 5], [2, 3, 6, 7], [0, 1, 2, 3], [4, 5, 6, 7]],
};

// prettier-ignore
export const TETRAHEDRON_EDGES = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

// prettier-ignore
export const REFERENCE_VERTICES: Record<CellShape, Vector[]> = {
  tetrahedron: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
  hexahedron: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]],
};

/** Names an edge or a face, whatever the order of its vertices. */
export const keyOf = (vertices: readonly number[]): string => vertices.toSorted((a, b) => a - b).join();

export const cornersOf = ({ points, cells }: SolidMesh, cell: number): Vector[] =>
  cells[cell].map((vertex) => points[vertex]);

export const faceOf = ({ shape, cells }: SolidMesh, cell: number, face: number): number[] =>
  FACES[shape][face].map((corner) => cells[cell][corner]);

export const weighted = (points: readonly Vector[], weights: readonly number[]): Vector =>
  points.reduce((total, point, i) => plus(total, point, weights[i]), [0, 0, 0]);

export const meanOf = (points: readonly Vector[]): Vector =>
  points.reduce((total, point) => plus(total, point, 1 / points.length), [0, 0, 0]);

export const barycentric = ([x, y, z]: Vector): number[] => [1 - x - y - z, x, y, z];

/** The weight of each of a straight cell's 4 or 8 vertices at a point. */
export function vertexShares(count: number, reference: Vector): number[] {
  if (count === 4) return barycentric(reference);
  return REFERENCE_VERTICES.hexahedron.map((corner) =>
    reference.reduce((product, t, axis) => product * (corner[axis] ? t : 1 - t), 1),
  );
}

/** Where a point of the reference cell would lie if the cell were not curved. */
export const straightPoint = (corners: readonly Vector[], reference: Vector): Vector =>
  weighted(corners, vertexShares(corners.length, reference));

export const pointIn = (mesh: SolidMesh, cell: number, reference: Vector): Vector =>
  mesh.curves.get(cell)?.(reference) ?? straightPoint(cornersOf(mesh, cell), reference);

export const centreOfCell = (mesh: SolidMesh, cell: number): Vector =>
  pointIn(mesh, cell, meanOf(REFERENCE_VERTICES[mesh.shape]));

export const signedVolume = ([a, b, c, d]: readonly Vector[]): number =>
  dot(cross(minus(b, a), minus(c, a)), minus(d, a)) / 6;

/** A tetrahedron's volume over that of the regular one with the same mean square edge: 1 at best, and 0 if flat. */
export function qualityOf(corners: readonly Vector[]): number {
  let squares = 0;
  for (const [from, to] of TETRAHEDRON_EDGES) {
    for (let axis = 0; axis < 3; axis++) squares += (corners[to][axis] - corners[from][axis]) ** 2;
  }
  return (6 * Math.SQRT2 * signedVolume(corners)) / ((squares / 6) * Math.sqrt(squares / 6));
}

/** Keeps some of the cells, and only the points that they use. */
export function keepCells(mesh: SolidMesh, keeps: (cell: number) => boolean): SolidMesh {
  const kept = [...mesh.cells.keys()].filter(keeps);
  const used = [...new Set(kept.flatMap((cell) => mesh.cells[cell]))].sort((a, b) => a - b);
  const numbers = new Int32Array(mesh.points.length);
  used.forEach((vertex, number) => (numbers[vertex] = number));
  const curves = kept.flatMap((cell, number): [number, CellMap][] => {
    const curve = mesh.curves.get(cell);
    return curve ? [[number, curve]] : [];
  });
  return {
    shape: mesh.shape,
    points: used.map((vertex) => mesh.points[vertex]),
    cells: kept.map((cell) => mesh.cells[cell].map((vertex) => numbers[vertex])),
    regions: kept.map((cell) => mesh.regions[cell]),
    curves: new Map(curves),
  };
}
