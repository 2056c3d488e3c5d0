/** A mesh's triangles as images of the reference triangle. A curved one is a polynomial of the elements' own degree. */
import { type Box, boundsOf, distance, type Point } from "../geometry/rings";
import { gaussRule } from "../numerics/jacobi";
import { lagrangeSlopes } from "../numerics/lagrange";
import { Buckets } from "./buckets";
import { applyTo, polynomialAt, type ReferenceTriangle, type Weights } from "./reference";
import {
  cornersOf,
  isCurved,
  longestSide,
  pointInTriangle,
  signedArea,
  type TriangleMesh,
  triangleOf,
} from "./triangles";

export interface Location {
  triangle: number;
  weights: Weights;
}

/** A Gauss point on a side. `length` is the share of the side that it stands for. */
export interface SidePoint {
  at: Point;
  normal: Point;
  length: number;
}

/** A point this far outside a triangle, in barycentric weight, still counts as in it. */
const SLACK = 1e-6;

export class Elements {
  private readonly curvedMaps = new Map<number, number[][]>();
  private buckets: Buckets | undefined;

  /** Points are looked for only in the first `searched` triangles. */
  constructor(
    readonly mesh: TriangleMesh,
    readonly reference: ReferenceTriangle,
    private readonly searched = mesh.regions.length,
  ) {}

  isCurved(triangle: number): boolean {
    return this.reference.degree > 1 && isCurved(this.mesh, triangle);
  }

  nodesOf(triangle: number): Point[] {
    return this.reference.nodes.map((node) => pointInTriangle(this.mesh, triangle, node));
  }

  nodesOnSide(side: number): Point[] {
    const { nodes, sideNodes } = this.reference;
    return sideNodes[side % 3].map((node) => pointInTriangle(this.mesh, triangleOf(side), nodes[node]));
  }

  /** As many as the side has nodes. The normals point out of its triangle. */
  pointsOnSide(side: number): SidePoint[] {
    const { sidePlaces, toGauss } = this.reference;
    const nodes = this.nodesOnSide(side);
    const combine = (weights: number[]): Point => [
      weights.reduce((total, weight, k) => total + weight * nodes[k][0], 0),
      weights.reduce((total, weight, k) => total + weight * nodes[k][1], 0),
    ];
    const rule = gaussRule(nodes.length);
    const [first, last] = [nodes[0], nodes[nodes.length - 1]];
    const chord: Point = [(last[0] - first[0]) / 2, (last[1] - first[1]) / 2];
    return rule.nodes.map((place, i) => {
      const [dx, dy] = this.isCurved(triangleOf(side)) ? combine(lagrangeSlopes(sidePlaces, place)) : chord;
      const speed = Math.hypot(dx, dy);
      return {
        at: combine(toGauss.getRow(i)),
        normal: [dy / speed, -dx / speed],
        length: speed * rule.weights[i],
      };
    });
  }

  /** Every triangle that holds the point: several on an edge, and none in a hole. */
  locate(point: Point): Location[] {
    const found: Location[] = [];
    for (const triangle of (this.buckets ??= this.fileTriangles()).at(point)) {
      const weights = this.inverseMap(triangle)(point);
      if (Math.min(...weights) > -SLACK) found.push({ triangle, weights });
    }
    return found;
  }

  /** Visits the middle of each cell of a grid over `box` that lies in a triangle. Cells are numbered row by row. */
  coverGrid(
    { min, max }: Box,
    width: number,
    height: number,
    visit: (cell: number, triangle: number, second: number, third: number) => void,
  ): void {
    const [dx, dy] = [(max[0] - min[0]) / width, (max[1] - min[1]) / height];
    for (let triangle = 0; triangle < this.searched; triangle++) {
      const bounds = this.boundsOf(triangle);
      const span = (axis: number, step: number, count: number): number[] => [
        Math.max(0, Math.ceil((bounds.min[axis] - min[axis]) / step - 0.5)),
        Math.min(count - 1, Math.floor((bounds.max[axis] - min[axis]) / step - 0.5)),
      ];
      const [[left, right], [bottom, top]] = [span(0, dx, width), span(1, dy, height)];
      const weightsOf = this.inverseMap(triangle);
      for (let j = bottom; j <= top; j++) {
        for (let i = left; i <= right; i++) {
          const [first, second, third] = weightsOf([min[0] + (i + 0.5) * dx, min[1] + (j + 0.5) * dy]);
          if (Math.min(first, second, third) > -SLACK) visit(j * width + i, triangle, second, third);
        }
      }
    }
  }

  private boundsOf(triangle: number): Box {
    const corners = cornersOf(this.mesh, triangle);
    const bulges = this.isCurved(triangle);
    const { min, max } = boundsOf([bulges ? this.nodesOf(triangle) : corners]);
    const margin = (bulges ? 0.05 : SLACK) * longestSide(corners);
    return { min: [min[0] - margin, min[1] - margin], max: [max[0] + margin, max[1] + margin] };
  }

  private fileTriangles(): Buckets {
    const triangles = Array.from({ length: this.searched }, (_, triangle) => triangle);
    const area = triangles.reduce((total, triangle) => total + signedArea(cornersOf(this.mesh, triangle)), 0);
    const buckets = new Buckets(Math.sqrt(area / triangles.length));
    for (const triangle of triangles) buckets.addBox(triangle, this.boundsOf(triangle));
    return buckets;
  }

  /** Gives a point's weights. Some are negative if it lies outside the triangle. */
  private inverseMap(triangle: number): (point: Point) => Weights {
    const [a, b, c] = cornersOf(this.mesh, triangle);
    const area = signedArea([a, b, c]);
    const map = this.isCurved(triangle) ? this.curvedMap(triangle) : undefined;
    return (point) => {
      let second = signedArea([a, point, c]) / area;
      let third = signedArea([a, b, point]) / area;
      if (!map || Math.min(second, third, 1 - second - third) < -0.4)
        return [1 - second - third, second, third];

      // Newton's method, from the straight triangle's answer.
      const STEP = 1e-6;
      for (let round = 0; round < 12; round++) {
        const here = map(second, third);
        if (distance(here, point) < 1e-9 * Math.sqrt(area)) return [1 - second - third, second, third];
        const [east, north] = [map(second + STEP, third), map(second, third + STEP)];
        const scale = STEP / signedArea([here, east, north]);
        second += scale * signedArea([here, point, north]);
        third += scale * signedArea([here, east, point]);
      }
      return [-1, 1, 1];
    };
  }

  private curvedMap(triangle: number): (second: number, third: number) => Point {
    const { toPowers, degree } = this.reference;
    const [x0, y0] = cornersOf(this.mesh, triangle)[0];
    let powers = this.curvedMaps.get(triangle);
    if (!powers) {
      const nodes = this.nodesOf(triangle);
      powers = [nodes.map(([x]) => x - x0), nodes.map(([, y]) => y - y0)].map((values) =>
        applyTo(toPowers, values),
      );
      this.curvedMaps.set(triangle, powers);
    }
    const [xs, ys] = powers;
    return (second, third) => [
      x0 + polynomialAt(xs, 0, degree, second, third),
      y0 + polynomialAt(ys, 0, degree, second, third),
    ];
  }
}
