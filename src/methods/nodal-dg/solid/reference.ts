/**
 * The reference tetrahedron of nodal elements, with a vertex at the origin and one at 1 along each axis. After
 * Hesthaven and Warburton, "Nodal high-order methods on unstructured grids".
 */
import { inverse, Matrix } from "ml-matrix";
import { toVector, type Vector } from "../../../geometry/vectors";
import { compositions, simplexNodes, weightedProduct } from "../../../mesh/reference";
import { cellRule, faceRule, type Quadrature } from "../../../mesh/solid/quadrature";
import { jacobi, jacobiSlope } from "../../../numerics/jacobi";

/** tⁿ Pₙ(x / t), and its slopes along x and t. Only the value holds where t is 0. */
function scaledJacobi(n: number, alpha: number, x: number, t: number): Vector {
  const ratio = t > 1e-14 ? x / t : 0;
  const [value, slope] = [jacobi(n, alpha, 0, ratio), jacobiSlope(n, alpha, 0, ratio)];
  const lower = n > 0 ? t ** (n - 1) : 0;
  return [t ** n * value, lower * slope, lower * (n * value - ratio * slope)];
}

const normOf = (i: number, j: number, k: number): number =>
  Math.sqrt((2 * i + 1) * (2 * i + 2 * j + 2) * (2 * i + 2 * j + 2 * k + 3));

const scaledValue = (n: number, alpha: number, x: number, t: number): number =>
  n === 0 ? 1 : t ** n * jacobi(n, alpha, 0, Math.abs(t) > 1e-14 ? x / t : 0);

/** One of the orthonormal polynomials (A.1) at a point. */
const modeValue = ([, i, j, k]: number[], [x, y, z]: Vector): number =>
  normOf(i, j, k) *
  scaledValue(i, 0, 2 * x + y + z - 1, 1 - y - z) *
  scaledValue(j, 2 * i + 1, 2 * y + z - 1, 1 - z) *
  jacobi(k, 2 * i + 2 * j + 2, 0, 2 * z - 1);

/** Its value again, and its slopes along the three axes. */
function mode([, i, j, k]: number[], [x, y, z]: Vector): number[] {
  const norm = normOf(i, j, k);
  const [a, aByX, aByT] = scaledJacobi(i, 0, 2 * x + y + z - 1, 1 - y - z);
  const [b, bByX, bByT] = scaledJacobi(j, 2 * i + 1, 2 * y + z - 1, 1 - z);
  const [c, cByX] = scaledJacobi(k, 2 * i + 2 * j + 2, 2 * z - 1, 1);
  const aAside = aByX - aByT;
  return [
    a * b * c,
    2 * aByX * b * c,
    (aAside * b + 2 * a * bByX) * c,
    (aAside * b + a * (bByX - bByT)) * c + 2 * a * b * cByX,
  ].map((part) => norm * part);
}

export class ReferenceTetrahedron {
  readonly nodes: Vector[];
  /** Each node's steps towards the four vertices. They add up to the degree. */
  readonly steps: number[][];
  /** The nodes on the face opposite each vertex. */
  readonly faceNodes: number[][];
  readonly inverseMass: Matrix;
  /** The slopes at the nodes, along each axis. */
  readonly slopes: Matrix[];
  /** From the four faces' nodes in turn. */
  readonly lift: Matrix;
  readonly quadrature: Quadrature;
  /** From the nodes to the quadrature's points, and the least-squares way back. */
  readonly toPoints: Matrix;
  readonly fromPoints: Matrix;
  private readonly toModes: number[][];

  constructor(readonly degree: number) {
    this.steps = compositions(degree, 4);
    this.nodes = simplexNodes(degree, 3).map((weights) => toVector(weights.slice(1)));
    this.faceNodes = [0, 1, 2, 3].map((face) =>
      [...this.steps.keys()].filter((node) => this.steps[node][face] === 0),
    );
    const modesAt = (points: Vector[], part: number): Matrix =>
      new Matrix(points.map((point) => this.steps.map((orders) => mode(orders, point)[part])));
    const vandermonde = modesAt(this.nodes, 0);
    const toModes = inverse(vandermonde);
    this.toModes = toModes.to2DArray();
    this.inverseMass = vandermonde.mmul(vandermonde.transpose());

    const { points, weights } = (this.quadrature = cellRule("tetrahedron", 2 * degree));
    const modes = modesAt(points, 0);
    this.toPoints = modes.mmul(toModes);
    this.fromPoints = vandermonde.mmul(modes.transpose().mulRowVector(weights));
    // The collapsed coordinates are singular at some nodes, so slopes are taken inside and projected, which is exact.
    this.slopes = [1, 2, 3].map((part) => this.fromPoints.mmul(modesAt(points, part)).mmul(toModes));
    const columns = this.faceNodes.flatMap((nodes, face) => {
      const rule = faceRule("tetrahedron", face, 2 * degree);
      const values = modesAt(rule.points, 0).mmul(toModes);
      return this.inverseMass
        .mmul(weightedProduct(values, rule.weights, values.subMatrixColumn(nodes)))
        .transpose()
        .to2DArray();
    });
    this.lift = new Matrix(columns).transpose();
  }

  /** The nodes' Lagrange polynomials at a point. */
  basisAt(point: Vector): number[] {
    const basis = this.nodes.map(() => 0);
    this.steps.forEach((orders, m) => {
      const value = modeValue(orders, point);
      const row = this.toModes[m];
      for (let node = 0; node < basis.length; node++) basis[node] += value * row[node];
    });
    return basis;
  }
}

const references: ReferenceTetrahedron[] = [];

export const referenceTetrahedron = (degree: number): ReferenceTetrahedron =>
  (references[degree] ??= new ReferenceTetrahedron(degree));
