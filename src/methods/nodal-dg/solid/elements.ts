/**
 * A mesh of tetrahedra as nodal elements. Maxwell's equations keep their form under any change of coordinates, so a
 * curved element is solved as the straight one on its vertices. With G the slope of the map from that one to it,
 * the unknowns are GᵀE and GᵀH, and ε and μ are multiplied by the tensor det G · (GᵀG)⁻¹.
 */
import { cross, dot, minus, plus, scaled, type Vector, vectorOf } from "../../../geometry/vectors";
import type { Fill } from "../../../materials/fill";
import { dualBasis, locator, type Place } from "../../../mesh/solid/locate";
import { cornersOf, meanOf, pointIn, straightPoint, weighted } from "../../../mesh/solid/mesh";
import type { SolidScene } from "../../../mesh/solid/scene";
import { contains } from "../../../scenario/domain";
import type { Domain } from "../../../scenario/schema";
import type { ReferenceTetrahedron } from "./reference";

export interface Distortion {
  /** The columns of G. A field's unknowns are its products with these. */
  columns: Vector[];
  /** The rows of G⁻¹. The field is their sum, weighted by the unknowns. */
  duals: Vector[];
  determinant: number;
}

const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const UNDISTORTED: Distortion = { columns: AXES, duals: AXES, determinant: 1 };

export const tripleProduct = ([a, b, c]: Vector[]): number => dot(a, cross(b, c));

export class Elements {
  readonly count: number;
  /** Undefined for a point in metal. */
  readonly locate: (point: Vector) => Place | undefined;
  /** For each curved element, its nodes, and the map's slopes there along each reference axis. */
  private readonly curved = new Map<number, { nodes: Vector[]; slopes: Vector[][] }>();

  constructor(
    readonly scene: SolidScene,
    readonly reference: ReferenceTetrahedron,
    readonly domain: Domain,
  ) {
    const { mesh } = scene;
    this.count = mesh.cells.length;
    const slopes = reference.slopes.map((matrix) => matrix.to2DArray());
    for (const cell of reference.degree > 1 ? mesh.curves.keys() : []) {
      const nodes = reference.nodes.map((node) => pointIn(mesh, cell, node));
      this.curved.set(cell, { nodes, slopes: slopes.map((rows) => rows.map((row) => weighted(nodes, row))) });
    }
    this.locate = locator(mesh, (cell) => (place) => this.pointAt(cell, place));
  }

  isCurved(cell: number): boolean {
    return this.curved.has(cell);
  }

  fillOf(cell: number): Fill {
    return this.scene.fills[this.scene.mesh.regions[cell]];
  }

  cornersOf(cell: number): Vector[] {
    return cornersOf(this.scene.mesh, cell);
  }

  /** Whether it lies in the domain, as opposed to an absorber. */
  isInside(cell: number): boolean {
    return contains(this.domain, meanOf(this.cornersOf(cell)));
  }

  /** From the first vertex to the other three. */
  edgesOf(cell: number): Vector[] {
    const [first, ...others] = this.cornersOf(cell);
    return others.map((corner) => minus(corner, first));
  }

  pointAt(cell: number, place: Vector, basis?: number[]): Vector {
    const curve = this.curved.get(cell);
    return curve
      ? weighted(curve.nodes, basis ?? this.reference.basisAt(place))
      : straightPoint(this.cornersOf(cell), place);
  }

  /** At the point where the nodes' polynomials have these values. */
  distortionAt(cell: number, basis: number[]): Distortion {
    const curve = this.curved.get(cell);
    if (!curve) return UNDISTORTED;
    const slopes = curve.slopes.map((atNodes) => weighted(atNodes, basis));
    const gradients = dualBasis(this.edgesOf(cell));
    const columns = AXES.map((_, axis) =>
      weighted(
        slopes,
        gradients.map((gradient) => gradient[axis]),
      ),
    );
    return { columns, duals: dualBasis(columns), determinant: tripleProduct(columns) };
  }

  /** The values of the nodes' polynomials at one of the nodes. */
  basisAtNode(node: number): number[] {
    return this.reference.nodes.map((_, other) => (other === node ? 1 : 0));
  }

  /** A face's outward normal, times twice its area. */
  normalOf(cell: number, face: number): Vector {
    const edges = this.edgesOf(cell);
    const gradients = dualBasis(edges);
    const inward =
      face > 0
        ? gradients[face - 1]
        : scaled(
            gradients.reduce((a, b) => plus(a, b)),
            -1,
          );
    return scaled(inward, -tripleProduct(edges));
  }

  /** For each vertex of the neighbour beyond a face, which of this element's it is. The far one is −1. */
  sharedVertices(cell: number, face: number): number[] {
    const beyond = this.scene.connectivity.beyond[cell][face];
    if (typeof beyond === "string") return [];
    const own = this.cornersOf(cell);
    return this.cornersOf(beyond.cell).map((corner, vertex) => {
      const gaps = own.map((other) =>
        Math.hypot(...vectorOf((axis) => corner[axis] + beyond.shift[axis] - other[axis])),
      );
      return vertex === beyond.face ? -1 : gaps.indexOf(Math.min(...gaps));
    });
  }
}
