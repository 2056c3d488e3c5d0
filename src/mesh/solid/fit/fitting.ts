/** Makes a mesh follow a surface: vertices close to it are drawn onto it, and the edges that still cross it are split. */
import { dot, minus, norm, plus, unit, type Vector } from "../../../geometry/vectors";
import { edgesOf, type EditableMesh, type Tet } from "../editable";
import { keyOf, meanOf, qualityOf } from "../mesh";
import { project, slopeOf, type Surface } from "./surfaces";

/** A vertex is drawn onto a surface that crosses one of its edges within this share of the edge. */
const REACH = 0.42;
/** Drawing a vertex may not bring any quality below this, unless a split would be worse still. */
const TOLERABLE = 0.22;
const FOLDED = 0.05;

export class Fitting {
  private readonly normals = new WeakMap<Vector, Vector[]>();

  constructor(
    readonly mesh: EditableMesh,
    readonly surfaces: readonly Surface[],
  ) {}

  worst(tets: readonly Tet[]): number {
    let least = Infinity;
    for (const tet of tets) least = Math.min(least, this.quality(tet));
    return least;
  }

  /** The lesser of the quality as it stands, and at any corner once the edges there follow their surfaces. */
  private quality(tet: Tet): number {
    const { mesh, surfaces } = this;
    const corners = mesh.corners(tet);
    let least = qualityOf(corners);
    for (const [corner, vertex] of tet.vertices.entries()) {
      for (const label of mesh.labels[vertex]) {
        if (surfaces[label].radius === Infinity) continue;
        const isOn = tet.vertices.map((other) => mesh.labels[other].includes(label));
        if (isOn.every(Boolean)) return 0;
        const normal = this.normalAt(corners[corner], label);
        const bent = qualityOf(
          corners.map((point, i) =>
            isOn[i] ? plus(point, normal, dot(normal, minus(corners[corner], point))) : point,
          ),
        );
        // A corner that would fold stays just above 0, so that changes which unfold it still count as gains.
        least = Math.min(least, bent > FOLDED ? bent : FOLDED ** 2 / (2 * FOLDED - bent));
      }
    }
    return least;
  }

  private normalAt(point: Vector, label: number): Vector {
    const { level, radius } = this.surfaces[label];
    const known = this.normals.get(point) ?? [];
    this.normals.set(point, known);
    return (known[label] ??= unit(slopeOf(level, point, 1e-5 * radius)));
  }

  onto(labels: readonly number[], point: Vector, size: number): Vector | undefined {
    return project(
      labels.map((label) => this.surfaces[label]),
      point,
      size,
    );
  }

  /** Moves a vertex, with its periodic copies, to the nearest place on its surfaces, if the quality there is above `floor`. */
  tryMove(vertex: number, wanted: Vector, size: number, floor: number, joining?: number): boolean {
    const { points, labels, stars, copies } = this.mesh;
    const labelsOf = (own: number): number[] =>
      joining === undefined ? labels[own] : [...labels[own], joining];
    const target = this.onto(labelsOf(vertex), wanted, size);
    if (!target || norm(minus(target, points[vertex])) > size) return false;
    const group = copies.get(vertex) ?? [vertex];
    const shift = minus(target, points[vertex]);
    const before = group.map((own) => [points[own], labels[own]] as const);
    for (const own of group)
      [points[own], labels[own]] = [own === vertex ? target : plus(points[own], shift), labelsOf(own)];
    const staysOn = (own: number): boolean =>
      own === vertex ||
      labels[own].every((label) => Math.abs(this.surfaces[label].level(points[own])) < 1e-7 * size);
    if (group.every((own) => staysOn(own) && this.worst(stars[own]) > floor)) return true;
    group.forEach((own, i) => ([points[own], labels[own]] = before[i]));
    return false;
  }

  follow(label: number): void {
    const { mesh } = this;
    const { level, gap } = this.surfaces[label];
    const near = [...mesh.tets].filter((tet) => {
      const corners = mesh.corners(tet);
      const centre = meanOf(corners);
      return gap(centre) < 1.3 * Math.max(...corners.map((corner) => norm(minus(corner, centre))));
    });
    const edges = [...new Map(near.flatMap(edgesOf).map((edge) => [keyOf(edge), edge])).values()];
    const levelOf = (vertex: number): number =>
      mesh.labels[vertex].includes(label) ? 0 : level(mesh.points[vertex]);
    const adopt = (vertex: number, size: number): void => {
      if (!mesh.labels[vertex].includes(label) && Math.abs(levelOf(vertex)) < 1e-6 * size)
        mesh.labels[vertex] = [...mesh.labels[vertex], label];
    };
    const crosses = ([a, b]: number[]): boolean => levelOf(a) * levelOf(b) < 0;
    for (const edge of edges) for (const end of edge) adopt(end, mesh.length(edge));

    const crossing = edges.filter(crosses);
    const pulls = crossing
      .flatMap(([a, b]) => [
        [a, b],
        [b, a],
      ])
      .map((edge) => ({ edge, share: levelOf(edge[0]) / (levelOf(edge[0]) - levelOf(edge[1])) }))
      .filter(({ share }) => share < REACH)
      .sort((a, b) => a.share - b.share);
    for (const { edge, share } of pulls) {
      if (!crosses(edge)) continue;
      const [vertex, size] = [edge[0], mesh.length(edge)];
      const floor = Math.min(TOLERABLE, share, 0.8 * this.worst(mesh.stars[vertex]));
      if (!this.tryMove(vertex, mesh.points[vertex], size, floor, label))
        this.tryMove(vertex, this.crossingOn(edge, level), size, floor, label);
    }

    // The longest go first, which leaves the shorter diagonal in each quadrilateral.
    for (const edge of crossing.sort((a, b) => mesh.length(b) - mesh.length(a))) {
      if (!crosses(edge) || mesh.around(...edge).length === 0) continue;
      const size = mesh.length(edge);
      const added = mesh.split(...edge, this.crossingOn(edge, level));
      for (const vertex of added) adopt(vertex, size);
      // An edge on a curved surface is only its chord.
      if (mesh.labels[added[0]].length > 1) this.tryMove(added[0], mesh.points[added[0]], size, 0);
    }
  }

  private crossingOn([a, b]: readonly number[], level: Surface["level"]): Vector {
    let [inner, outer] = [this.mesh.points[a], this.mesh.points[b]];
    const sign = Math.sign(level(inner));
    for (let round = 0; round < 48; round++) {
      const middle = meanOf([inner, outer]);
      if (sign * level(middle) > 0) inner = middle;
      else outer = middle;
    }
    return inner;
  }

  /** A point that lies on the same side of each curved surface as the tetrahedron will, once it is bent. */
  insideOf(tet: Tet): Vector {
    const corners = this.mesh.corners(tet);
    const touched = new Set(tet.vertices.flatMap((vertex) => this.mesh.labels[vertex]));
    return [...touched].reduce((point, label) => {
      const { level } = this.surfaces[label];
      const mean = corners.reduce((total, corner) => total + level(corner) / 4, 0);
      if (mean * level(point) >= 0) return point;
      return project([{ level: (at) => level(at) - mean }], point, this.mesh.length(tet.vertices)) ?? point;
    }, meanOf(corners));
  }

  /** The faces at an edge that bound a region, each given by its third vertex. */
  boundingFaces(a: number, b: number): number[] {
    const regions = new Map<number, number>();
    for (const { vertices, region } of this.mesh.around(a, b)) {
      for (const third of vertices) {
        if (third === a || third === b) continue;
        if (regions.get(third) === region) regions.delete(third);
        else regions.set(third, region);
      }
    }
    return [...regions.keys()];
  }

  /** The surfaces that an edge must follow. */
  labelsAlong(a: number, b: number): number[] {
    if (this.mesh.sharedLabels([a, b]).length === 0) return [];
    return [...new Set(this.boundingFaces(a, b).flatMap((third) => this.mesh.sharedLabels([a, b, third])))];
  }

  neighbours(vertex: number): number[] {
    return [...new Set(this.mesh.stars[vertex].flatMap(({ vertices }) => vertices))].filter(
      (other) => other !== vertex,
    );
  }

  /** Frees each vertex from the surfaces that bound no region there, such as those that a later object covers. */
  release(): void {
    const { labels } = this.mesh;
    const needed = labels.map((own, vertex) =>
      own.length === 0
        ? own
        : [...new Set(this.neighbours(vertex).flatMap((other) => this.labelsAlong(vertex, other)))],
    );
    needed.forEach((own, vertex) => (labels[vertex] = own));
  }
}
