/** Quadrature on the reference cells and their faces, from products of Gauss rules. */
import type { Vector } from "../../geometry/vectors";
import { gaussRule } from "../../numerics/jacobi";
import { indicesBelow } from "./lattice";
import { type CellShape, FACES, REFERENCE_VERTICES, weighted } from "./mesh";

export interface Quadrature {
  points: Vector[];
  weights: number[];
}

/** On the unit cube, with so many points along each axis. */
function productRule(counts: number[]): Quadrature {
  const rules = counts.map(gaussRule);
  const indices = [...indicesBelow(counts)];
  return {
    points: indices.map(([i, j, k]) => [
      (1 + rules[0].nodes[i]) / 2,
      (1 + rules[1].nodes[j]) / 2,
      (1 + rules[2].nodes[k]) / 2,
    ]),
    weights: indices.map((index) =>
      index.reduce((product, i, axis) => (product * rules[axis].weights[i]) / 2, 1),
    ),
  };
}

const pointsFor = (degree: number): number => Math.ceil((degree + 1) / 2);

/** Exact to a total degree on the tetrahedron, and to that degree along each axis on the cube. No point is on the boundary. */
export function cellRule(shape: CellShape, degree: number): Quadrature {
  if (shape === "hexahedron") return productRule([degree, degree, degree].map(pointsFor));
  const { points, weights } = productRule([degree, degree + 1, degree + 2].map(pointsFor));
  return {
    points: points.map(([u, v, w]) => [u * (1 - v) * (1 - w), v * (1 - w), w]),
    weights: points.map(([, v, w], q) => weights[q] * (1 - v) * (1 - w) ** 2),
  };
}

/** The points are in the cell's reference coordinates. The weights go with the area that the face's first two edges span. */
export function faceRule(shape: CellShape, face: number, degree: number): Quadrature {
  const corners = FACES[shape][face].slice(0, 3).map((corner) => REFERENCE_VERTICES[shape][corner]);
  const squeeze = shape === "tetrahedron" ? 1 : 0;
  const { points, weights } = productRule([degree, degree + squeeze, 0].map(pointsFor));
  return {
    points: points.map(([s, v]) => {
      const u = s * (1 - squeeze * v);
      return weighted(corners, [1 - u - v, u, v]);
    }),
    weights: points.map(([, v], q) => weights[q] * (1 - squeeze * v)),
  };
}
