/** The temperature and its slopes anywhere in the conductor, as weights on nodes that no wall hides from the place. */
import { distance, type Point, ringsContain } from "../../geometry/rings";
import { invertByLu } from "../../numerics/dense-inverse";
import { derivativeTable } from "../../numerics/lagrange";
import { sum } from "../../numerics/scalar";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Body } from "./body";
import { nodeAt, stridesOf } from "./box";

/** u, ∂u/∂x and ∂u/∂y, with lengths in cells. */
export type Jet = [Terms, Terms, Terms];

const BLOCK = 6;
/** In cells. */
const FIT_RADIUS = 4.2;
const ON_THE_WALL = 1e-3;
/** The powers of x and y in a cubic, with the value and the slopes first. */
const POWERS = [0, 1, 2, 3].flatMap((degree) =>
  Array.from({ length: degree + 1 }, (_, k) => [degree - k, k]),
);
/** Sets to zero the terms that too few nodes leave open, the highest first. */
const RIDGES = [0, 1e-12, 1e-9, 1e-7];

/** All three are empty inside a wall. */
export function jetAt(body: Body, at: Point): Jet {
  const block = interpolate(body, at);
  if (block) return block;
  const nodes = nodesNear(body, at);
  return nodes.length > 0 ? fit(body, nodes, at) : [[], [], []];
}

/** How a unit of heat at a place is shared among nodes. Near a wall the shares are bilinear, and so positive. */
export function sharesAt(body: Body, at: Point): Terms {
  const block = interpolate(body, at);
  if (block) return block[0];
  const hats = nodesNear(body, at).map((node, rank): Terms[number] => {
    const [x, y] = nodeAt(body.box, node).map((place, axis) => Math.max(0, 1 - Math.abs(place - at[axis])));
    return [node, x * y + (rank === 0 ? 1e-9 : 0)];
  });
  return scaleTerms(hats, 1 / sum(hats.map(([, hat]) => hat)));
}

function interpolate({ box, isLinked }: Body, at: Point): Jet | undefined {
  const [, up] = stridesOf(box);
  const corner = at.map((coordinate) => Math.floor(coordinate) - BLOCK / 2 + 1);
  const steps = Array.from({ length: BLOCK }, (_, k) => k);
  const block = steps.flatMap((j) =>
    steps.map((i) => ({ i, j, node: (corner[1] + j) * up + corner[0] + i })),
  );
  const isWhole = block.every(
    ({ i, j, node }) => (i === BLOCK - 1 || isLinked[0][node]) && (j === BLOCK - 1 || isLinked[1][node]),
  );
  if (!isWhole) return undefined;
  const [x, y] = corner.map((first, axis) => derivativeTable(steps.map((k) => first + k - at[axis])));
  const part = ([p, q]: number[]): Terms => block.map(({ i, j, node }) => [node, x[p][i] * y[q][j]]);
  return [part(POWERS[0]), part(POWERS[1]), part(POWERS[2])];
}

/** Spreads from the nearest node in plain sight, along unbroken grid lines. */
function nodesNear({ box, boundary, rings, isInside, isLinked }: Body, at: Point): number[] {
  if (!boundary.nearest(at, ON_THE_WALL) && !ringsContain(rings, at)) return [];
  const strides = stridesOf(box);
  const gapTo = (node: number): number => distance(nodeAt(box, node), at);
  const isInSight = (node: number): boolean => {
    const [[x, y], gap] = [nodeAt(box, node), gapTo(node)];
    const way: Point = [(at[0] - x) / gap, (at[1] - y) / gap];
    return gap < ON_THE_WALL || boundary.clearance([x, y], way, gap) > gap - 2 * ON_THE_WALL;
  };
  const corner = Math.floor(at[1]) * strides[1] + Math.floor(at[0]);
  const seed = [-1, 0, 1, 2]
    .flatMap((j) => [-1, 0, 1, 2].map((i) => corner + j * strides[1] + i))
    .filter((node) => isInside[node])
    .sort((a, b) => gapTo(a) - gapTo(b))
    .find(isInSight);
  const found = new Set(seed === undefined ? [] : [seed]);
  for (const node of found) {
    strides.forEach((stride, axis) => {
      if (isLinked[axis][node] && gapTo(node + stride) < FIT_RADIUS) found.add(node + stride);
      if (isLinked[axis][node - stride] && gapTo(node - stride) < FIT_RADIUS) found.add(node - stride);
    });
  }
  return [...found];
}

/** A cubic by least squares, in which nearer nodes count more. */
function fit({ box }: Body, nodes: number[], at: Point): Jet {
  const size = POWERS.length;
  const rows = nodes.map((node) => {
    const [x, y] = nodeAt(box, node).map((coordinate, axis) => coordinate - at[axis]);
    return { node, importance: 1 / (1 + x * x + y * y) ** 3, basis: POWERS.map(([p, q]) => x ** p * y ** q) };
  });
  const normal = Float64Array.from({ length: size * size }, (_, k) => {
    const [a, b] = [Math.floor(k / size), k % size];
    const ridge = a === b ? RIDGES[sum(POWERS[a])] : 0;
    return ridge + sum(rows.map(({ importance, basis }) => importance * basis[a] * basis[b]));
  });
  const inverse = invertByLu(normal, size);
  const part = (a: number): Terms =>
    rows.map(({ node, importance, basis }) => [
      node,
      importance * sum(basis.map((value, b) => inverse[a * size + b] * value)),
    ]);
  return [part(0), part(1), part(2)];
}
