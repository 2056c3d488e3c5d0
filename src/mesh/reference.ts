/**
 * The reference triangle of nodal elements, with vertices (−1, −1), (1, −1) and (−1, 1) in (r, s). A point in it is
 * given by its barycentric weights. After Hesthaven and Warburton, "Nodal high-order methods on unstructured grids".
 */
import { inverse, Matrix } from "ml-matrix";
import { gaussRule, jacobi, jacobiSlope, lobattoNodes } from "../numerics/jacobi";
import { lagrangeValues } from "../numerics/lagrange";

export type Weights = readonly number[];

/** Every way to write `total` as an ordered sum of so many whole numbers. */
export function compositions(total: number, parts: number): number[][] {
  if (parts === 1) return [[total]];
  return Array.from({ length: total + 1 }, (_, last) =>
    compositions(total - last, parts - 1).map((rest) => [...rest, last]),
  ).flat();
}

/** Nodes for a simplex of any dimension that are the Lobatto points along each edge, so neighbours share them. */
export function simplexNodes(degree: number, dimension: number): Weights[] {
  const lobatto = lobattoNodes(degree).map((x) => (1 + x) / 2);
  return compositions(degree, dimension + 1).map((steps) => {
    const used = steps.filter((step) => step > 0);
    const spare = (1 - used.reduce((total, step) => total + lobatto[step], 0)) / used.length;
    return steps.map((step) => (step > 0 ? lobatto[step] + spare : 0));
  });
}

/** The orthonormal polynomials (A.1) at some points: their values, and their slopes along r and along s. */
function modesAt(degree: number, points: readonly Weights[]): Matrix[] {
  const rows = points.map(([, second, third]) => {
    const [s, shrink] = [2 * third - 1, 1 - third];
    const a = shrink > 1e-14 ? (2 * second) / shrink - 1 : -1;
    return compositions(degree, 3).map(([, i, j]) => {
      const norm = Math.sqrt(((2 * i + 1) * (i + j + 1)) / 2);
      const [across, acrossSlope] = [jacobi(i, 0, 0, a), jacobiSlope(i, 0, 0, a)];
      const [up, upSlope] = [jacobi(j, 2 * i + 1, 0, s), jacobiSlope(j, 2 * i + 1, 0, s)];
      const lower = i > 0 ? shrink ** (i - 1) : 0;
      const alongS = ((acrossSlope * (1 + a) - across * i) * lower * up) / 2 + across * shrink ** i * upSlope;
      return [norm * across * shrink ** i * up, norm * acrossSlope * lower * up, norm * alongS];
    });
  });
  return [0, 1, 2].map((part) => new Matrix(rows.map((row) => row.map((mode) => mode[part]))));
}

/** The nodes' Lagrange polynomials at some points, one row for each point. */
export interface Basis {
  values: Matrix;
  alongR: Matrix;
  alongS: Matrix;
}

export class ReferenceTriangle {
  readonly nodes: Weights[];
  /** For each side, its nodes from its first vertex to its second. */
  readonly sideNodes: number[][];
  /** Where those lie along the side, from −1 to 1. */
  readonly sidePlaces: number[];
  readonly mass: Matrix;
  readonly inverseMass: Matrix;
  /** The slopes at the nodes. */
  readonly slopes: Basis;
  /** From a side's nodes to as many Gauss points along it. */
  readonly toGauss: Matrix;
  /** ∫ ℓi ℓj along a side of length 2. */
  readonly sideMass: Matrix;
  /** From nodal values to the coefficients that `polynomialAt` takes. */
  readonly toPowers: Matrix;
  /** A collapsed Gauss rule, exact to degree 2 · degree + 4. */
  readonly quadrature: Basis & { weights: number[] };
  private readonly toModes: Matrix;

  constructor(readonly degree: number) {
    const steps = compositions(degree, 3);
    this.nodes = simplexNodes(degree, 2);
    this.sidePlaces = lobattoNodes(degree);
    this.sideNodes = [0, 1, 2].map((side) =>
      this.sidePlaces.map((_, k) =>
        steps.findIndex((step) => step[side] === degree - k && step[(side + 1) % 3] === k),
      ),
    );
    const [vandermonde] = modesAt(degree, this.nodes);
    this.toModes = inverse(vandermonde);
    this.inverseMass = vandermonde.mmul(vandermonde.transpose());
    this.mass = this.toModes.transpose().mmul(this.toModes);
    this.slopes = this.basisAt(this.nodes);

    const line = gaussRule(degree + 1);
    this.toGauss = new Matrix(line.nodes.map((x) => lagrangeValues(this.sidePlaces, x)));
    this.sideMass = weightedProduct(this.toGauss, line.weights, this.toGauss);
    this.toPowers = inverse(
      new Matrix(
        this.nodes.map((node) => steps.map(([i, j, k]) => node[0] ** i * node[1] ** j * node[2] ** k)),
      ),
    );

    const { nodes, weights } = gaussRule(degree + 3);
    const points = nodes.flatMap((s) =>
      nodes.map((a) => [((1 - a) * (1 - s)) / 4, ((1 + a) * (1 - s)) / 4, (1 + s) / 2]),
    );
    this.quadrature = {
      ...this.basisAt(points),
      weights: nodes.flatMap((s, j) => weights.map((weight) => (weight * weights[j] * (1 - s)) / 2)),
    };
  }

  basisAt(points: readonly Weights[]): Basis {
    const [values, alongR, alongS] = modesAt(this.degree, points).map((modes) => modes.mmul(this.toModes));
    return { values, alongR, alongS };
  }
}

const references: ReferenceTriangle[] = [];

export const referenceTriangle = (degree: number): ReferenceTriangle =>
  (references[degree] ??= new ReferenceTriangle(degree));

/** leftᵀ · diag(weights) · right: the integrals of products of two sets of functions. */
export const weightedProduct = (left: Matrix, weights: number[], right: Matrix): Matrix =>
  left.transpose().mulRowVector(weights).mmul(right);

export const applyTo = (matrix: Matrix, vector: number[]): number[] =>
  Array.from({ length: matrix.rows }, (_, i) =>
    vector.reduce((total, value, j) => total + matrix.get(i, j) * value, 0),
  );

/** Σ c · λ0^i λ1^j λ2^k over i + j + k = degree, by Horner's rule. The coefficients begin at `start`. */
export function polynomialAt(
  powers: ArrayLike<number>,
  start: number,
  degree: number,
  second: number,
  third: number,
): number {
  const first = 1 - second - third;
  let [total, thirdPower, at] = [0, 1, start];
  for (let k = 0; k <= degree; k++) {
    let row = 0;
    let secondPower = 1;
    for (let j = 0; j + k <= degree; j++) {
      row = row * first + powers[at++] * secondPower;
      secondPower *= second;
    }
    total += row * thirdPower;
    thirdPower *= third;
  }
  return total;
}
