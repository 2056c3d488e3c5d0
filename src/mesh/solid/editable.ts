/** Tetrahedra that can be split, moved and replaced, and that stay conforming. */
import { minus, norm, plus, type Vector } from "../../geometry/vectors";
import type { Domain } from "../../scenario/schema";
import { periodicAxes, roundedPlace, sideOf } from "./connect";
import { meanOf, type SolidMesh, TETRAHEDRON_EDGES } from "./mesh";

export interface Tet {
  vertices: number[];
  region: number;
}

export const edgesOf = ({ vertices }: Tet): [number, number][] =>
  TETRAHEDRON_EDGES.map(([from, to]) => [vertices[from], vertices[to]]);

export const withVertex = ({ vertices, region }: Tet, old: number, replacement: number): Tet => ({
  vertices: vertices.map((vertex) => (vertex === old ? replacement : vertex)),
  region,
});

export class EditableMesh {
  readonly points: Vector[];
  readonly tets = new Set<Tet>();
  /** The tetrahedra at each vertex. */
  readonly stars: Tet[][];
  /** The numbers of the surfaces that each vertex lies on, and must stay on. */
  readonly labels: number[][];
  /** For a vertex on periodic sides, all of its copies, itself among them. */
  readonly copies = new Map<number, number[]>();

  constructor({ points, cells, regions }: SolidMesh, domain?: Domain) {
    this.points = [...points];
    this.stars = points.map(() => []);
    this.labels = points.map(() => []);
    this.replace(
      [],
      cells.map((vertices, cell) => ({ vertices, region: regions[cell] })),
    );
    if (domain) this.findCopies(domain);
  }

  corners({ vertices }: Tet): Vector[] {
    return vertices.map((vertex) => this.points[vertex]);
  }

  around(a: number, b: number): Tet[] {
    return this.stars[a].filter(({ vertices }) => vertices.includes(b));
  }

  length([a, b]: readonly number[]): number {
    return norm(minus(this.points[a], this.points[b]));
  }

  sharedLabels([first, ...others]: readonly number[]): number[] {
    return this.labels[first].filter((label) =>
      others.every((vertex) => this.labels[vertex].includes(label)),
    );
  }

  replace(old: readonly Tet[], fresh: readonly Tet[]): void {
    for (const tet of old) {
      this.tets.delete(tet);
      for (const vertex of tet.vertices) this.stars[vertex].splice(this.stars[vertex].indexOf(tet), 1);
    }
    for (const tet of fresh) {
      this.tets.add(tet);
      for (const vertex of tet.vertices) this.stars[vertex].push(tet);
    }
  }

  /** Puts a vertex on an edge, and on its copies on periodic sides. Returns the new vertices, this edge's first. */
  split(a: number, b: number, point: Vector): number[] {
    const { points } = this;
    const along = minus(points[b], points[a]);
    const isAlike = ([from, to]: number[]): boolean =>
      from !== a && norm(minus(minus(points[to], points[from]), along)) < 1e-6 * norm(along);
    const pairs = (this.copies.get(a) ?? []).flatMap((from) =>
      (this.copies.get(b) ?? []).map((to) => [from, to]),
    );
    const edges = [[a, b], ...pairs.filter(isAlike).filter(([from, to]) => this.around(from, to).length > 0)];

    const added = edges.map(([from, to]) => {
      const middle = points.push(from === a ? point : plus(point, minus(points[from], points[a]))) - 1;
      this.stars.push([]);
      this.labels.push(this.sharedLabels([from, to]));
      const old = this.around(from, to);
      this.replace(
        old,
        old.flatMap((tet) => [withVertex(tet, from, middle), withVertex(tet, to, middle)]),
      );
      return middle;
    });
    if (added.length > 1) for (const vertex of added) this.copies.set(vertex, added);
    return added;
  }

  /**
   * Halves a tetrahedron at its longest edge. A neighbour there with a longer edge is halved first (Rivara's rule), which
   * keeps the angles from shrinking. `place` may move the new vertex off the edge's middle, onto a curved wall.
   */
  bisect(tet: Tet, place?: (a: number, b: number) => Vector): void {
    for (const path = [tet]; path.length > 0;) {
      const last = path[path.length - 1];
      if (!this.tets.has(last)) {
        path.pop();
        continue;
      }
      const [a, b] = this.longestEdge(last);
      const blocker = this.around(a, b).find((other) =>
        this.longestEdge(other).some((end) => end !== a && end !== b),
      );
      if (blocker && !path.includes(blocker)) path.push(blocker);
      else this.split(a, b, place?.(a, b) ?? meanOf([this.points[a], this.points[b]]));
    }
  }

  /** Ties go to the edge with the higher vertex numbers, so that neighbours agree. */
  longestEdge(tet: Tet): [number, number] {
    const rank = ([a, b]: number[]): number => Math.max(a, b) * this.points.length + Math.min(a, b);
    return edgesOf(tet).reduce((best, edge) => {
      const excess = this.length(edge) / this.length(best) - 1;
      return excess > 1e-9 || (excess > -1e-9 && rank(edge) > rank(best)) ? edge : best;
    });
  }

  /** Straight-sided, and with every point, used or not. */
  toMesh(): SolidMesh {
    const tets = [...this.tets];
    return {
      shape: "tetrahedron",
      points: [...this.points],
      cells: tets.map(({ vertices }) => vertices),
      regions: tets.map(({ region }) => region),
      curves: new Map(),
    };
  }

  private findCopies(domain: Domain): void {
    const axes = periodicAxes(domain);
    const groups = new Map<string, number[]>();
    this.points.forEach((point, vertex) => {
      const wrapped = axes.filter((axis) => sideOf(domain, point, axis) >= 0);
      if (wrapped.length === 0) return;
      const key = roundedPlace(domain, point)
        .map((value, axis) => (wrapped.includes(axis) ? 0 : value))
        .join();
      const group = groups.get(key) ?? [];
      groups.set(key, group);
      group.push(vertex);
      this.copies.set(vertex, group);
    });
  }
}
