/** Places the points that lie on no outline. */
import { distance, distanceToSegment, type Point } from "../../geometry/rings";
import { type Corners, cornersOf, nextSide, signedArea } from "../triangles";
import { fileEdges, type Graph } from "./graph";
import { largestSize, type Layout, sizeIn } from "./layout";
import type { Triangulation } from "./triangulation";

/** Seeds keep this share of their spacing clear of the outlines. */
const CLEARANCE = 0.6;

/** A lattice of equilateral triangles in each region. Refinement then has only the margins to mend. */
export function seedPoints(layout: Layout, graph: Graph, mesh: Triangulation): Point[] {
  const buckets = fileEdges(graph, CLEARANCE * largestSize(layout));
  const isClear = (point: Point, size: number): boolean =>
    buckets.at(point).every((edge) => {
      const { from, to } = graph.edges[edge];
      return distanceToSegment([graph.points[from], graph.points[to]], point) > CLEARANCE * size;
    });

  const seeds: Point[] = [];
  const [originX, originY] = layout.box.min;
  mesh.regions.forEach((region, triangle) => {
    const size = sizeIn(layout, region);
    if (size === Infinity) return;
    const corners = cornersOf(mesh, triangle);
    const pitch = (size * Math.sqrt(3)) / 2;
    const rows = corners.map(([, y]) => (y - originY) / pitch);
    for (let row = Math.floor(Math.min(...rows)); row <= Math.max(...rows); row++) {
      const y = originY + row * pitch;
      const [left, right] = spanAt(corners, y);
      const start = originX + ((row % 2) * size) / 2;
      for (let column = Math.ceil((left - start) / size); column < (right - start) / size; column++) {
        const seed: Point = [start + column * size, y];
        if (isClear(seed, size)) seeds.push(seed);
      }
    }
  });
  return seeds;
}

/** Where a level line lies in a triangle. Two neighbours get the very same number for their common side. */
function spanAt(corners: Corners, y: number): [number, number] {
  const crossings = corners.flatMap((corner, i) => {
    const [low, high] = [corner, corners[(i + 1) % 3]].sort((a, b) => a[1] - b[1]);
    return y >= low[1] && y < high[1]
      ? [low[0] + ((y - low[1]) * (high[0] - low[0])) / (high[1] - low[1])]
      : [];
  });
  return [Math.min(...crossings), Math.max(...crossings)];
}

/**
 * Moves each free point to the middle of its neighbours, where that makes its worst triangle stouter. The
 * thinnest triangle sets an explicit solver's time step.
 */
export function smoothedPoints({ points, triangles, firstFree }: Triangulation): Point[] {
  const opposite = Array.from({ length: points.length - firstFree }, (): number[] => []);
  triangles.forEach((point, side) => opposite[point - firstFree]?.push(nextSide(side)));
  const moved = points.slice();
  const worstWith = (point: Point, sides: number[]): number =>
    sides.reduce((worst, side) => {
      const [a, b] = [moved[triangles[side]], moved[triangles[nextSide(side)]]];
      const squares = distance(a, b) ** 2 + distance(a, point) ** 2 + distance(b, point) ** 2;
      return Math.min(worst, signedArea([point, a, b]) / squares);
    }, Infinity);

  const SWEEPS = 3;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    opposite.forEach((sides, free) => {
      const mean = (axis: number): number =>
        sides.reduce((total, side) => total + moved[triangles[side]][axis], 0) / sides.length;
      const middle: Point = [mean(0), mean(1)];
      const point = firstFree + free;
      if (worstWith(middle, sides) > worstWith(moved[point], sides)) moved[point] = middle;
    });
  }
  return moved.slice(firstFree);
}
