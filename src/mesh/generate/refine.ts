/**
 * One round of Delaunay refinement (Ruppert, "A Delaunay refinement algorithm for quality 2-dimensional mesh
 * generation"). A poor triangle gets a point at its circumcentre, unless that crowds an outline, which is then
 * split instead. A round takes only changes that leave each other's triangles alone.
 */
import { incircle } from "robust-predicates";
import { distance, type Point } from "../../geometry/rings";
import { toRadians } from "../../numerics/scalar";
import { angleAt, type Corners, cornersOf, nextSide, signedArea, triangleOf } from "../triangles";
import type { Curve } from "./curve";
import { bendOfArc, type Edge, type Graph, lengthOf, splitEdge } from "./graph";
import { type Layout, sizeIn } from "./layout";
import type { Triangulation } from "./triangulation";

const SMALLEST_ANGLE = toRadians(27);
/** The largest circumradius, in wanted edge lengths. An equilateral triangle's is 0.58. */
const LARGEST_RADIUS = 0.8;
/** The triangles round a corner may be this much larger than the edges that leave it. */
const CORNER_ROOM = 1.25;
/** Between outlines that meet more sharply than this, thin triangles cannot be avoided. */
const ACUTE = toRadians(50);
/** A curved side may take up this share of a triangle's angle. */
const BEND_SHARE = 0.6;

export interface Work {
  layout: Layout;
  graph: Graph;
  /** The size wanted at each of the graph's vertices where curves end. */
  corners: Map<number, number>;
}

function circumcentre([a, b, c]: Corners): Point {
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const [b2, c2, twice] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
  return [a[0] + (cy * b2 - by * c2) / twice, a[1] + (bx * c2 - cx * b2) / twice];
}

/** The larger share of the angle at either end of a side that the side's curve takes from its triangle. */
export function bendShare({ points, triangles, edges, vertices }: Triangulation, side: number): number {
  const edge = edges[side];
  if (!edge?.arc || edge.arc.curve.points.length === 2) return 0;
  const [from, to, apex] = [side, nextSide(side), nextSide(nextSide(side))].map(
    (at) => points[triangles[at]],
  );
  const bend = bendOfArc(edge.arc);
  const isForward = vertices[triangles[side]] === edge.from;
  const NEAR = 0.1;
  const shares = [angleAt(from, to, apex), angleAt(to, from, apex)].map((angle, end) => {
    const [dx, dy] = bend(isForward === (end === 0) ? NEAR : 1 - NEAR);
    const inward = (dy * (to[0] - from[0]) - dx * (to[1] - from[1])) / distance(from, to) ** 2;
    return Math.atan(inward / (NEAR * (1 - NEAR))) / angle;
  });
  return Math.max(...shares);
}

export class Round {
  private readonly isClaimed: Uint8Array;
  private readonly splits = new Set<Edge>();
  private readonly removed = new Set<number>();
  private readonly added: Point[] = [];
  /** For each point, the curves that it lies on. */
  private readonly curves = new Map<number, Curve[]>();

  constructor(
    private readonly work: Work,
    private readonly mesh: Triangulation,
  ) {
    this.isClaimed = new Uint8Array(mesh.regions.length);
    mesh.edges.forEach((edge, side) => {
      if (!edge?.arc) return;
      for (const point of [mesh.triangles[side], mesh.triangles[nextSide(side)]])
        this.curves.set(point, [...(this.curves.get(point) ?? []), edge.arc.curve]);
    });
  }

  /** Splits the graph's edges, and returns the new set of free points. Undefined if nothing needed doing. */
  run(): Point[] | undefined {
    const { mesh, work } = this;
    const poor: { triangle: number; urgency: number }[] = [];
    mesh.regions.forEach((region, triangle) => {
      let size = sizeIn(work.layout, region);
      if (size === Infinity) return;
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        if (mesh.edges[side] && this.isCrowded(side)) this.split(side);
        const atCorner = work.corners.get(mesh.vertices[mesh.triangles[side]]) ?? Infinity;
        size = Math.min(size, CORNER_ROOM * atCorner);
      }
      const urgency = this.urgencyOf(triangle, size);
      if (urgency > 1) poor.push({ triangle, urgency });
    });
    for (const { triangle } of poor.sort((a, b) => b.urgency - a.urgency)) this.improve(triangle);
    if (this.splits.size + this.added.length + this.removed.size === 0) return undefined;

    for (const edge of this.splits) splitEdge(work.graph, edge, this.splitShare(edge));
    return mesh.points.filter((_, i) => i >= mesh.firstFree && !this.removed.has(i)).concat(this.added);
  }

  private isCrowded(side: number): boolean {
    const { points, triangles, edges } = this.mesh;
    const [second, third] = [nextSide(side), nextSide(nextSide(side))];
    const [from, to, apex] = [side, second, third].map((at) => points[triangles[at]]);
    if (angleAt(apex, from, to) > Math.PI - 2 * SMALLEST_ANGLE) return true;
    // In a cusp no length of edge would help.
    const isCusp =
      (edges[second] && angleAt(to, from, apex) < ACUTE) || (edges[third] && angleAt(from, to, apex) < ACUTE);
    return !isCusp && bendShare(this.mesh, side) > BEND_SHARE;
  }

  /** Above 1 for a triangle that is too large or too thin. */
  private urgencyOf(triangle: number, size: number): number {
    const corners = cornersOf(this.mesh, triangle);
    const lengths = corners.map((corner, i) => distance(corner, corners[(i + 1) % 3]));
    const radius = (lengths[0] * lengths[1] * lengths[2]) / (4 * signedArea(corners));
    const shortest = Math.min(...lengths);
    const largeness = radius / (LARGEST_RADIUS * size);
    const thinness = (2 * radius * Math.sin(SMALLEST_ANGLE)) / shortest;
    if (thinness <= 1) return largeness;
    const isHopeless =
      radius < 2 * this.work.layout.gap || this.spansWedge(3 * triangle + lengths.indexOf(shortest));
    return isHopeless ? Math.max(...lengths) / (2 * LARGEST_RADIUS * size) : Math.max(thinness, largeness);
  }

  /** Whether a side joins two outlines that meet at an acute angle, at like distances from their corner. */
  private spansWedge(side: number): boolean {
    const { points, triangles, edges } = this.mesh;
    const [first, second] = [triangles[side], triangles[nextSide(side)]];
    const endsFor = (point: number): Point[] =>
      (this.curves.get(point) ?? []).flatMap((curve) => [
        curve.points[0],
        curve.points[curve.points.length - 1],
      ]);
    const apex = points[triangles[nextSide(nextSide(side))]];
    const isTip = edges[nextSide(side)] && edges[nextSide(nextSide(side))];
    if (isTip && angleAt(apex, points[first], points[second]) < ACUTE) return true;
    if (edges[side]) return false;
    const others = endsFor(second);
    return endsFor(first).some((corner) => {
      const ratio = distance(corner, points[first]) / distance(corner, points[second]);
      const isLevel = ratio > 0.8 && ratio < 1.25;
      return isLevel && others.includes(corner) && angleAt(corner, points[first], points[second]) < ACUTE;
    });
  }

  private improve(triangle: number): void {
    const { mesh, isClaimed } = this;
    const { points, triangles, twins, edges } = mesh;
    const centre = circumcentre(cornersOf(mesh, triangle));
    const cavity = [triangle];
    for (const member of cavity) {
      if (isClaimed[member]) return;
      for (let side = 3 * member; side < 3 * member + 3; side++) {
        const neighbour = triangleOf(twins[side]);
        if (edges[side] || neighbour < 0) {
          const [from, to] = [points[triangles[side]], points[triangles[nextSide(side)]]];
          const isBeyond = signedArea([from, to, centre]) <= 0;
          if (isBeyond || angleAt(centre, from, to) > Math.PI - 2.5 * SMALLEST_ANGLE) return this.split(side);
        } else if (!cavity.includes(neighbour)) {
          const [a, b, c] = cornersOf(mesh, neighbour);
          if (incircle(...a, ...b, ...c, ...centre) > 0) cavity.push(neighbour);
        }
      }
    }
    for (const member of cavity) isClaimed[member] = 1;
    this.added.push(centre);
  }

  /** Free points that would crowd the new vertex make way for it, as in Chew's second algorithm. */
  private split(side: number): void {
    const { points, triangles, twins, edges, firstFree } = this.mesh;
    const edge = edges[side];
    if (!edge || lengthOf(this.work.graph, edge) < 4 * this.work.layout.gap) return;
    this.splits.add(edge);
    for (const half of [side, twins[side]].filter((candidate) => candidate >= 0)) {
      const [from, to, apex] = [half, nextSide(half), nextSide(nextSide(half))].map((at) => triangles[at]);
      this.isClaimed[triangleOf(half)] = 1;
      if (apex >= firstFree && angleAt(points[apex], points[from], points[to]) > Math.PI / 2)
        this.removed.add(apex);
    }
  }

  /** Edges that leave a corner are cut at a power of two from it, so that they stop crowding each other. */
  private splitShare(edge: Edge): number {
    const { graph, corners } = this.work;
    if (corners.has(edge.from) === corners.has(edge.to)) return 0.5;
    const length = lengthOf(graph, edge);
    const share = 2 ** Math.round(Math.log2(length / 2)) / length;
    return corners.has(edge.from) ? share : 1 - share;
  }
}
