/** The constrained Delaunay triangulation of a graph and some free points, with each triangle's region. */
import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import type { Point } from "../../geometry/rings";
import { centroidOf, cornersOf, edgeKey, lowestAltitude, nextSide, triangleOf } from "../triangles";
import { bendOfArc, type Edge, type Graph } from "./graph";

export interface Triangulation {
  /** The graph's vertices in use, and from `firstFree` on the free points. */
  points: Point[];
  firstFree: number;
  /** For each point before `firstFree`, its vertex in the graph. */
  vertices: number[];
  /** Anticlockwise. */
  triangles: Uint32Array;
  /** For each side, the neighbour's side along it, or −1. */
  twins: Int32Array;
  /** For each side, the graph's edge along it. */
  edges: (Edge | undefined)[];
  regions: Int32Array;
}

export function triangulate(
  graph: Graph,
  free: readonly Point[],
  regionAt: (point: Point) => number,
): Triangulation {
  const vertices = [...new Set(graph.edges.flatMap(({ from, to }) => [from, to]))];
  const numbers = new Int32Array(graph.points.length);
  vertices.forEach((vertex, point) => (numbers[vertex] = point));
  const points = vertices.map((vertex) => graph.points[vertex]).concat(free);

  // Delaunator's triangles run anticlockwise when y points down.
  const coordinates = new Float64Array(2 * points.length);
  points.forEach(([x, y], i) => {
    coordinates[2 * i] = x;
    coordinates[2 * i + 1] = -y;
  });
  const delaunay = new Delaunator(coordinates);
  new Constrainautor(
    delaunay,
    graph.edges.map(({ from, to }) => [numbers[from], numbers[to]]),
  );
  const { triangles, halfedges: twins } = delaunay;

  const firstFree = vertices.length;
  const byKey = new Map(graph.edges.map((edge) => [edgeKey(numbers[edge.from], numbers[edge.to]), edge]));
  const edges = new Array<Edge | undefined>(triangles.length).fill(undefined);
  triangles.forEach((from, side) => {
    const to = triangles[nextSide(side)];
    if (from < firstFree && to < firstFree) edges[side] = byKey.get(edgeKey(from, to));
  });
  const regions = new Int32Array(triangles.length / 3);
  const triangulation = { points, firstFree, vertices, triangles, twins, edges, regions };
  label(triangulation, regionAt);
  return triangulation;
}

/** Triangles that no edge of the graph parts are of one region. The stoutest of them says which. */
function label(triangulation: Triangulation, regionAt: (point: Point) => number): void {
  const { twins, edges, regions } = triangulation;
  const isSeen = new Uint8Array(regions.length);
  for (let seed = 0; seed < regions.length; seed++) {
    if (isSeen[seed]) continue;
    isSeen[seed] = 1;
    const members = [seed];
    let stoutest = { triangle: seed, altitude: 0 };
    for (const triangle of members) {
      const altitude = lowestAltitude(cornersOf(triangulation, triangle));
      if (altitude > stoutest.altitude) stoutest = { triangle, altitude };
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const neighbour = triangleOf(twins[side]);
        if (edges[side] || neighbour < 0 || isSeen[neighbour]) continue;
        isSeen[neighbour] = 1;
        members.push(neighbour);
      }
    }
    const region = regionAt(curvedCentre(triangulation, stoutest.triangle));
    for (const triangle of members) regions[triangle] = region;
  }
}

/** In a thin curved layer, the straight triangle's centre may lie in the next region. */
function curvedCentre(triangulation: Triangulation, triangle: number): Point {
  let [x, y] = centroidOf(cornersOf(triangulation, triangle));
  for (const edge of triangulation.edges.slice(3 * triangle, 3 * triangle + 3)) {
    const [dx, dy] = edge?.arc ? bendOfArc(edge.arc)(0.5) : [0, 0];
    x += (4 / 9) * dx;
    y += (4 / 9) * dy;
  }
  return [x, y];
}
