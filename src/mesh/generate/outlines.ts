/** Turns the regions' fine outlines into edges of the size that the mesh wants. */
import { boxRing, distance, lerp, type Point } from "../../geometry/rings";
import { clamp, TAU, toRadians } from "../../numerics/scalar";
import { Curve, turnAt } from "./curve";
import { type Edge, type Graph, isOnSide, sideAxisOf } from "./graph";
import { largestSize, type Layout, OUTSIDE, regionFinder, sizeIn } from "./layout";
import { untangle } from "./untangle";

/** A vertex is a corner if the outline turns by more than this, or if rounding it off would move it by this share of an edge. */
const SHARP_TURN = toRadians(25);
const VISIBLE_SAG = 2e-3;
/** How fast edges may lengthen with distance from a short one. */
const GROWTH = 0.7;

/** Edges follow every outline and the box's sides. `corners` gives the size wanted at each vertex where curves end. */
export function outlineGraph(layout: Layout): { graph: Graph; corners: Map<number, number> } {
  const fine = fineGraph(layout);
  const neighbours = new Map<number, number[]>();
  for (const { from, to } of fine.edges) {
    neighbours.set(from, [...(neighbours.get(from) ?? []), to]);
    neighbours.set(to, [...(neighbours.get(to) ?? []), from]);
  }
  const regionAt = regionFinder(layout);
  const graph: Graph = { ...fine, points: [], edges: [] };
  const ends = new Map<number, { vertex: number; size: number }>();
  const endAt = (vertex: number): { vertex: number; size: number } => {
    const around = (neighbours.get(vertex) ?? []).map((other) => fine.points[other]);
    const end = ends.get(vertex) ?? {
      vertex: graph.points.push(fine.points[vertex]) - 1,
      size: sizeAtCorner(layout, regionAt, fine.points[vertex], around),
    };
    ends.set(vertex, end);
    return end;
  };

  const chains = traceChains(fine, neighbours, VISIBLE_SAG * largestSize(layout)).map((chain) => ({
    curve: new Curve(
      chain.map((vertex) => fine.points[vertex]),
      layout.tolerance,
    ),
    first: endAt(chain[0]),
    last: endAt(chain[chain.length - 1]),
  }));
  // A short curve sets the size at its ends for the long ones that meet it there.
  for (const { curve, first, last } of chains) {
    for (const end of [first, last])
      end.size = Math.min(end.size, Math.max(1.3 * curve.length, 2 * layout.gap));
  }
  for (const { curve, first, last } of chains) {
    const whole: Edge = { from: first.vertex, to: last.vertex };
    const axis = curve.points.length === 2 ? sideAxisOf(graph, whole) : undefined;
    // The far one of two periodic sides copies its vertices from the near one.
    const isCopy =
      axis !== undefined && layout.periodic[axis] && curve.points[0][axis] === layout.box.max[axis];
    const size = isCopy ? Infinity : sizeBeside(layout, regionAt, curve);
    const cuts = size < Infinity ? cutsAlong(curve, size, [first.size, last.size], layout) : [];
    const places = [0, ...cuts, curve.length];
    const vertices = [whole.from, ...cuts.map((cut) => graph.points.push(curve.at(cut)) - 1), whole.to];
    for (let i = 0; i <= cuts.length; i++) {
      const arc = { curve, start: places[i], end: places[i + 1] };
      graph.edges.push({ from: vertices[i], to: vertices[i + 1], arc });
    }
  }
  return { graph, corners: new Map([...ends.values()].map(({ vertex, size }) => [vertex, size])) };
}

/** Each outline once. Two regions may have rounded their common outline differently. */
function fineGraph({ box, periodic, regions, roundOff }: Layout): Graph {
  const graph: Graph = { box, periodic, points: [], edges: [] };
  const numbers = new Map<string, number>();
  const vertexAt = (point: Point): number => {
    const key = point.join();
    const vertex = numbers.get(key) ?? graph.points.push(point) - 1;
    numbers.set(key, vertex);
    return vertex;
  };
  for (const ring of [boxRing(box), ...regions.flatMap(({ rings }) => rings)]) {
    const vertices = ring.map(vertexAt);
    vertices.forEach((from, i) => graph.edges.push({ from, to: vertices[(i + 1) % vertices.length] }));
  }
  untangle(graph, 3 * roundOff);
  return graph;
}

/** The runs of vertices from corner to corner. A smooth loop starts and ends at any one of its own. */
function traceChains(
  { points, box }: Graph,
  neighbours: Map<number, number[]>,
  visibleSag: number,
): number[][] {
  const isCorner = (vertex: number, around: number[]): boolean => {
    const at = points[vertex];
    if (around.length !== 2 || isOnSide(box, at, 0) || isOnSide(box, at, 1)) return true;
    const [before, after] = around.map((other) => points[other]);
    const turn = Math.abs(turnAt(before, at, after));
    return turn > SHARP_TURN || (turn * Math.max(distance(before, at), distance(at, after))) / 8 > visibleSag;
  };
  const corners = new Set(
    [...neighbours].filter(([vertex, around]) => isCorner(vertex, around)).map(([v]) => v),
  );
  const passed = new Set<number>();
  const chains: number[][] = [];
  const follow = (start: number): void => {
    for (const second of neighbours.get(start) ?? []) {
      if (corners.has(second) ? second < start : passed.has(second)) continue;
      const chain = [start, second];
      for (let at = second; !corners.has(at); at = chain[chain.length - 1]) {
        passed.add(at);
        const [one, other] = neighbours.get(at) ?? [];
        chain.push(one === chain[chain.length - 2] ? other : one);
      }
      chains.push(chain);
    }
  };
  [...corners].forEach(follow);
  for (const vertex of neighbours.keys()) {
    if (corners.has(vertex) || passed.has(vertex)) continue;
    corners.add(vertex);
    follow(vertex);
  }
  return chains;
}

type RegionAt = (point: Point) => number;

function sizeBeside(layout: Layout, regionAt: RegionAt, curve: Curve): number {
  const piece = curve.pieceAt(curve.length / 2);
  const [from, to] = [curve.points[piece], curve.points[piece + 1]];
  const [x, y] = lerp(from, to, 0.5);
  const reach = (8 * layout.roundOff) / distance(from, to);
  const [dx, dy] = [reach * (from[1] - to[1]), reach * (to[0] - from[0])];
  const size = Math.min(...[1, -1].map((side) => sizeIn(layout, regionAt([x + side * dx, y + side * dy]))));
  return Math.min(size, largestSize(layout));
}

/** Fields are singular where they wrap round a hole's corner, and less so where materials meet at an angle. */
function sizeAtCorner(layout: Layout, regionAt: RegionAt, at: Point, around: Point[]): number {
  const angles = around.map(([x, y]) => Math.atan2(y - at[1], x - at[0])).sort((a, b) => a - b);
  const reach = Math.min(layout.gap, ...around.map((other) => distance(at, other) / 2));
  const sectors = angles.map((angle, i) => {
    const width = (angles[i + 1] ?? angles[0] + TAU) - angle;
    const middle = angle + width / 2;
    return { width, region: regionAt([at[0] + reach * Math.cos(middle), at[1] + reach * Math.sin(middle)]) };
  });
  const meshed = sectors.filter(({ region }) => sizeIn(layout, region) < Infinity);
  const size = Math.min(...meshed.map(({ region }) => sizeIn(layout, region)));
  if (sectors.some(({ region }) => region === OUTSIDE)) return size;

  const QUARTER = TAU / 4;
  const opening = meshed.reduce((total, { width }) => total + width, 0);
  const wrapping = meshed.length < sectors.length ? clamp(opening / QUARTER - 2, 0, 1) : 0;
  const hasContrast = new Set(meshed.map(({ region }) => layout.regions[region].contrast)).size > 1;
  const kink = Math.max(...sectors.map(({ width }) => Math.abs(width / QUARTER - 2)));
  const strength = Math.max(wrapping, hasContrast ? Math.min(kink, 1) / 2 : 0);
  return size / 2 ** (layout.grading * strength);
}

/** The places that cut a curve into edges no longer than `size`, shorter on bends and towards its ends. */
function cutsAlong(curve: Curve, size: number, endSizes: number[], { gap, widestTurn }: Layout): number[] {
  const places = [0];
  const sizes: number[] = [];
  for (let place = 0; ; place = places[places.length - 1]) {
    const piece = curve.pieceAt(place);
    const curvature = Math.abs(curve.curvatures[piece] + curve.curvatures[piece + 1]) / 2;
    // The first edge of a geometric series is longer than the size at its start.
    const fromEnds = [place, curve.length - place].map((away, end) => 0.7 * endSizes[end] + GROWTH * away);
    const wanted = Math.max(Math.min(size, widestTurn / curvature, ...fromEnds), 2 * gap);
    sizes.push(wanted);
    if (place === curve.length) break;
    const nextPoint = Math.max(curve.places[piece + 1], place + gap / 4);
    places.push(Math.min(place + wanted / 8, nextPoint, curve.length));
  }
  const steps = places.slice(1).map((place, i) => place - places[i]);
  steps.forEach((step, i) => (sizes[i + 1] = Math.min(sizes[i + 1], sizes[i] + GROWTH * step)));
  for (let i = steps.length - 1; i >= 0; i--) sizes[i] = Math.min(sizes[i], sizes[i + 1] + GROWTH * steps[i]);

  const counts = [0];
  steps.forEach((step, i) => counts.push(counts[i] + (2 * step) / (sizes[i] + sizes[i + 1])));
  const total = counts[counts.length - 1];
  const isLoop = distance(curve.points[0], curve.points[curve.points.length - 1]) === 0;
  const edges = Math.max(Math.ceil(total - 0.3), isLoop ? 3 : 1);
  let sample = 0;
  return Array.from({ length: edges - 1 }, (_, i) => {
    const count = (total * (i + 1)) / edges;
    while (counts[sample + 1] < count) sample++;
    return (
      places[sample] + (steps[sample] * (count - counts[sample])) / (counts[sample + 1] - counts[sample])
    );
  });
}
