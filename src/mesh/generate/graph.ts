/** The points of a mesh in the making, and the edges that it must contain. */
import { type Box, distance, lerp, type Point } from "../../geometry/rings";
import { Buckets } from "../buckets";
import type { Bend } from "../triangles";
import type { Curve } from "./curve";

/** The part of a curve that an edge stands for. */
export interface Arc {
  curve: Curve;
  start: number;
  end: number;
}

export interface Edge {
  from: number;
  to: number;
  arc?: Arc;
}

export interface Graph {
  box: Box;
  periodic: readonly boolean[];
  /** A point that no edge uses is ignored. */
  points: Point[];
  edges: Edge[];
}

export const lengthOf = ({ points }: Graph, { from, to }: Edge): number => distance(points[from], points[to]);

export function bendOfArc({ curve, start, end }: Arc): Bend {
  const [first, last] = [curve.at(start), curve.at(end)];
  return (t) => {
    const [point, chord] = [curve.at(start + t * (end - start)), lerp(first, last, t)];
    return [point[0] - chord[0], point[1] - chord[1]];
  };
}

/** How far an edge strays from its chord. */
export function sagOf({ arc }: Edge): number {
  if (!arc || arc.curve.points.length === 2) return 0;
  const bend = bendOfArc(arc);
  return Math.max(...[0.25, 0.5, 0.75].map((t) => Math.hypot(...bend(t))));
}

/** Cuts an edge at a new vertex, the share `t` of the way along its curve. The edge becomes the first part. */
export function splitEdge(graph: Graph, edge: Edge, t: number): void {
  const { points } = graph;
  const [x, y] = lerp(points[edge.from], points[edge.to], t);
  const [dx, dy] = edge.arc && edge.arc.curve.points.length > 2 ? bendOfArc(edge.arc)(t) : [0, 0];
  routeThrough(graph, edge, points.push([x + dx, y + dy]) - 1, t);
}

/** Makes an edge pass through a vertex that lies near the share `t` of the way along it. */
export function routeThrough(graph: Graph, edge: Edge, vertex: number, t: number): void {
  const { arc, to } = edge;
  const middle = arc ? arc.start + t * (arc.end - arc.start) : 0;
  graph.edges.push({ from: vertex, to, arc: arc && { ...arc, start: middle } });
  edge.to = vertex;
  edge.arc = arc && { ...arc, end: middle };
}

export const isOnSide = ({ min, max }: Box, point: Point, axis: number): boolean =>
  point[axis] === min[axis] || point[axis] === max[axis];

/** The axis across which an edge bounds the box, or undefined if it lies inside. */
export const sideAxisOf = ({ box, points }: Graph, { from, to }: Edge): number | undefined =>
  [0, 1].find((axis) => isOnSide(box, points[from], axis) && points[from][axis] === points[to][axis]);

/** The edges, filed under the cells within `margin` of them. */
export function fileEdges(graph: Graph, margin: number): Buckets {
  const { points, edges } = graph;
  const total = edges.reduce((length, edge) => length + lengthOf(graph, edge), 0);
  const buckets = new Buckets(Math.max((2 * total) / edges.length, 2 * margin));
  edges.forEach(({ from, to }, edge) => buckets.addSegment(edge, points[from], points[to], margin));
  return buckets;
}
