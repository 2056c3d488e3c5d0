/** Finds elements that are flat, folded or turned inside out. */
import { determinant } from "ml-matrix";
import { binomial } from "../../numerics/lagrange";
import { type ElementType, triangleSteps } from "../mesh";
import { compositions } from "../reference";

type Vector = number[];

/** An element whose volume is under this share of its size, squared or cubed, is flat. */
const FLAT = 1e-10;
/** Each corner of a hexahedron, and its three neighbours in right-handed order. */
// prettier-ignore
const HEXAHEDRON_CORNERS = [
  [0, 1, 3, 4], [1, 2, 0, 5], [2, 3, 1, 6], [3, 0, 2, 7], [4, 7, 5, 0], [5, 4, 6, 1], [6, 5, 7, 2], [7, 6, 4, 3],
];

/** The signed volume at a corner, relative to the longest edge from it. */
function stoutness([origin, ...others]: Vector[]): number {
  const edges = others.map((point) => others.map((_, axis) => point[axis] - origin[axis]));
  return determinant(edges) / Math.max(...edges.map((edge) => Math.hypot(...edge))) ** edges.length || 0;
}

/** The same all over a curved triangle. */
function curvedStoutness(points: Vector[], order: number): number[] {
  const steps = triangleSteps(order);
  const at = (weights: number[]): Vector => {
    const basis = steps.map((step) =>
      step.reduce((value, count, i) => value * binomial(order * weights[i], count), 1),
    );
    return [0, 1].map((axis) =>
      basis.reduce((total, value, node) => total + value * (points[node][axis] - points[0][axis]), 0),
    );
  };
  const [SAMPLES, STEP] = [4, 1e-5];
  return compositions(SAMPLES, 3).map((sample) => {
    const [a, b, c] = sample.map((count) => count / SAMPLES);
    return stoutness([at([a, b, c]), at([a - STEP, b + STEP, c]), at([a - STEP, b, c + STEP])]);
  });
}

/** 1 or −1 by the sense in which the nodes run, or else what is wrong. */
export function orientationOf({ shape, order, dimension }: ElementType, points: Vector[]): number | string {
  const corners = shape === "hexahedron" ? HEXAHEDRON_CORNERS : [[0, 1, 2, 3].slice(0, dimension + 1)];
  const straight = corners.map((nodes) => stoutness(nodes.map((node) => points[node])));
  if (straight.some((value) => Math.abs(value) < FLAT))
    return `is degenerate: it has no ${dimension === 2 ? "area" : "volume"}.`;
  const all = shape === "triangle" && order > 1 ? [...straight, ...curvedStoutness(points, order)] : straight;
  const sign = Math.sign(straight[0]);
  return all.every((value) => sign * value > 0) ? sign : "is partly inverted: it folds over itself.";
}

/**
 * Each face of a simplex, named with the sense in which it is seen from inside. Neighbours see their common face in
 * opposite senses, unless one of them lies over the other.
 */
export function orientedFaces(vertices: number[], orientation: number): string[] {
  return vertices.map((_, left) => {
    const face = vertices.filter((_vertex, i) => i !== left);
    const swaps = face.reduce(
      (total, vertex, i) => total + face.slice(i).filter((later) => later < vertex).length,
      left,
    );
    return `${face.toSorted((a, b) => a - b).join()} ${orientation * (-1) ** swaps}`;
  });
}
