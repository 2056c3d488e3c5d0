/**
 * Makes a graph fit to triangulate: no edges cross, and no vertex lies within `gap` of an edge that it is not on.
 * Chords that clash only because they cut corners are split along their curves. What really is that close is joined.
 */
import { orient2d } from "robust-predicates";
import { distance, distanceToSegment, lerp, type Point } from "../../geometry/rings";
import { edgeKey } from "../triangles";
import {
  type Edge,
  fileEdges,
  type Graph,
  isOnSide,
  lengthOf,
  routeThrough,
  sagOf,
  sideAxisOf,
  splitEdge,
} from "./graph";

const MOST_PASSES = 200;

/** Thrown where outlines crowd too closely to be told apart. */
export class TangleError extends Error {
  constructor(readonly at: Point) {
    super("The outlines could not be untangled.");
  }
}

/** Returns the places where it closed a gap or dropped a detail. */
export function untangle(graph: Graph, gap: number): Point[] {
  const joins: Point[] = [];
  let clash: Point | undefined;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    clash = new Pass(graph, gap, joins).run() ?? matchPeriodicSides(graph, gap);
    if (!clash) return joins;
  }
  throw new TangleError(clash ?? graph.box.min);
}

/** One sweep over all pairs of nearby edges. What it has changed waits for the next sweep. */
class Pass {
  private readonly changedEdges = new Set<Edge>();
  private readonly movedVertices = new Set<number>();
  private readonly merged = new Map<number, number>();
  private clash: Point | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly gap: number,
    private readonly joins: Point[],
  ) {}

  /** Returns the place of some clash, if there was one. */
  run(): Point | undefined {
    const { graph } = this;
    this.dropRepeats();
    for (const edge of graph.edges) {
      if (lengthOf(graph, edge) >= this.gap || !this.isSettled(edge)) continue;
      this.clash = graph.points[edge.from];
      this.merge(edge.from, edge.to);
    }
    for (const group of fileEdges(graph, this.gap).groups()) {
      for (let i = 0; i < group.length; i++) {
        for (let j = 0; j < i; j++) this.compare(graph.edges[group[i]], graph.edges[group[j]]);
      }
    }
    for (const edge of graph.edges) {
      edge.from = this.merged.get(edge.from) ?? edge.from;
      edge.to = this.merged.get(edge.to) ?? edge.to;
    }
    return this.clash;
  }

  /** Two edges between the same vertices become one, unless their curves enclose something. */
  private dropRepeats(): void {
    const { graph } = this;
    const kept = new Map<number, Edge>();
    const bulging: Edge[] = [];
    for (const edge of graph.edges.filter(({ from, to }) => from !== to)) {
      const other = kept.get(edgeKey(edge.from, edge.to));
      if (!other) kept.set(edgeKey(edge.from, edge.to), edge);
      else if (this.bulges(edge) || this.bulges(other)) bulging.push(edge, other);
      else other.arc = undefined;
    }
    graph.edges = [...new Set([...kept.values(), ...bulging])];
    for (const edge of new Set(bulging)) if (this.bulges(edge)) splitEdge(graph, edge, 0.5);
  }

  private bulges(edge: Edge): boolean {
    return sagOf(edge) > this.gap / 2 && lengthOf(this.graph, edge) > 3 * this.gap;
  }

  private isSettled(edge: Edge): boolean {
    const { changedEdges, movedVertices } = this;
    return !changedEdges.has(edge) && !movedVertices.has(edge.from) && !movedVertices.has(edge.to);
  }

  private compare(first: Edge, second: Edge): void {
    if (this.clash && !(this.isSettled(first) && this.isSettled(second))) return;
    const isResolved =
      this.keepApart(first.from, second) ||
      this.keepApart(first.to, second) ||
      this.keepApart(second.from, first) ||
      this.keepApart(second.to, first);
    if (!isResolved) this.uncross(first, second);
  }

  private keepApart(vertex: number, edge: Edge): boolean {
    const { graph, gap } = this;
    const { points } = graph;
    if (vertex === edge.from || vertex === edge.to) return false;
    const [point, from, to] = [points[vertex], points[edge.from], points[edge.to]];
    const isFar = (axis: number): boolean =>
      point[axis] < Math.min(from[axis], to[axis]) - gap ||
      point[axis] > Math.max(from[axis], to[axis]) + gap;
    if (isFar(0) || isFar(1)) return false;
    const apart = distanceToSegment([from, to], point);
    if (apart >= gap) return false;

    this.clash = point;
    this.changedEdges.add(edge);
    const nearest = distance(point, from) < distance(point, to) ? edge.from : edge.to;
    // The wider reach keeps an edge from being led back and forth between two vertices.
    if (distance(point, points[nearest]) < 1.5 * gap) {
      this.merge(vertex, nearest);
    } else if (this.bulges(edge)) {
      splitEdge(graph, edge, 0.5);
    } else {
      const axis = sideAxisOf(graph, edge);
      if (axis !== undefined) this.move(vertex, axis === 0 ? [from[0], point[1]] : [point[0], from[1]]);
      if (apart > gap * 1e-3) this.joins.push(point);
      routeThrough(
        graph,
        edge,
        vertex,
        distance(from, point) / (distance(from, point) + distance(point, to)),
      );
    }
    return true;
  }

  /** The box's sides stay where they are. */
  private merge(first: number, second: number): void {
    const { points, box } = this.graph;
    const [kept, dropped] = [Math.min(first, second), Math.max(first, second)];
    const [x, y] = [0, 1].map((axis) => points[isOnSide(box, points[dropped], axis) ? dropped : kept][axis]);
    if (distance(points[kept], points[dropped]) > this.gap * 1e-3) this.joins.push([x, y]);
    this.move(kept, [x, y]);
    this.move(dropped, [x, y]);
    this.merged.set(dropped, kept);
  }

  private move(vertex: number, to: Point): void {
    this.graph.points[vertex] = to;
    this.movedVertices.add(vertex);
  }

  private uncross(first: Edge, second: Edge): void {
    const { graph } = this;
    const [a, b, c, d] = [first.from, first.to, second.from, second.to].map((vertex) => graph.points[vertex]);
    const offsets = (from: Point, to: Point, ends: Point[]): number[] =>
      ends.map((end) => orient2d(from[0], from[1], to[0], to[1], end[0], end[1]));
    const [atA, atB] = offsets(c, d, [a, b]);
    if (atA * atB >= 0) return;
    const [atC, atD] = offsets(a, b, [c, d]);
    if (atC * atD >= 0) return;

    const crossing = lerp(a, b, atA / (atA - atB));
    this.clash = crossing;
    this.changedEdges.add(first).add(second);
    const bulging = [first, second].filter((edge) => this.bulges(edge));
    for (const edge of bulging) splitEdge(graph, edge, 0.5);
    if (bulging.length > 0) return;
    const vertex = graph.points.push(crossing) - 1;
    routeThrough(graph, first, vertex, atA / (atA - atB));
    routeThrough(graph, second, vertex, atC / (atC - atD));
  }
}

/** Gives every vertex on a periodic side its partner on the other. Returns the place of some change. */
function matchPeriodicSides(graph: Graph, gap: number): Point | undefined {
  const { box, points } = graph;
  let change: Point | undefined;
  for (const axis of [0, 1].filter((candidate) => graph.periodic[candidate])) {
    const along = (vertex: number): number => points[vertex][1 - axis];
    const edgesOn = (side: number): Edge[] =>
      graph.edges.filter(({ from, to }) => points[from][axis] === side && points[to][axis] === side);
    const [low, high] = [box.min[axis], box.max[axis]];
    for (const [source, target] of [
      [low, high],
      [high, low],
    ]) {
      const edges = edgesOn(target);
      for (const place of new Set(edgesOn(source).flatMap(({ from, to }) => [along(from), along(to)]))) {
        const edge = edges.find(({ from, to }) => (along(from) - place) * (along(to) - place) <= 0);
        if (!edge || along(edge.from) === place || along(edge.to) === place) continue;
        change = axis === 0 ? [target, place] : [place, target];
        const near = [edge.from, edge.to].find((vertex) => Math.abs(along(vertex) - place) < gap);
        if (near !== undefined) {
          points[near] = change;
          continue;
        }
        const share = (place - along(edge.from)) / (along(edge.to) - along(edge.from));
        routeThrough(graph, edge, points.push(change) - 1, share);
        edges.push(graph.edges[graph.edges.length - 1]);
      }
    }
  }
  return change;
}
