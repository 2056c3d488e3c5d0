/** The triangle mesher: fits outlines, then refines until every triangle is small and stout enough. */
import { areaOf, lerp, type Point } from "../../geometry/rings";
import { atLeast, roundTo, sum } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import { edgeKey, nextSide, reversed, type TriangleMesh } from "../triangles";
import { bendOfArc, sagOf } from "./graph";
import { seedPoints, smoothedPoints } from "./interior";
import { type Layout, regionFinder, sizeIn } from "./layout";
import { outlineGraph } from "./outlines";
import { bendShare, Round } from "./refine";
import { triangulate, type Triangulation } from "./triangulation";
import { TangleError, untangle } from "./untangle";

const MOST_ROUNDS = 120;
/** A side that would take more of its triangle's angle than this stays straight. */
const FOLDING_SHARE = 0.75;

export interface Generated {
  mesh: TriangleMesh;
  /** Where a gap or a detail narrower than the layout's `gap` was closed up, or the edge of a cusp left straight. */
  joins: Point[];
}

/** Both coordinates to the same place, so that round-off does not show in the smaller. */
export function formatPoint(point: Point): string {
  const unit = 10 ** (Math.floor(Math.log10(Math.max(...point.map(Math.abs), 1e-6))) - 3);
  return `(${point.map((value) => roundTo(Math.round(value / unit) * unit, 4)).join(", ")})`;
}

export function generateMesh(layout: Layout): Generated {
  const EQUILATERAL = Math.sqrt(3) / 4;
  checkCount(
    layout,
    sum(layout.regions.map(({ rings, size }) => (size ? areaOf(rings) / (EQUILATERAL * size ** 2) : 0))),
  );
  try {
    return refineLayout(layout);
  } catch (error) {
    if (!(error instanceof TangleError)) throw error;
    throw InputError.at(
      ["objects"],
      `Too many outlines crowd together near ${formatPoint(error.at)} to be meshed. Move them apart, or raise the resolution.`,
    );
  }
}

function checkCount({ mostTriangles }: Layout, count: number): void {
  if (count <= mostTriangles) return;
  throw InputError.at(
    ["solver", "resolution"],
    `The mesh would have ${roundTo(count, 2)} triangles or more, and at most ${roundTo(mostTriangles, 2)} fit. ` +
      `Divide the resolution by ${atLeast(Math.sqrt(count / mostTriangles))} or more, or simplify the finest shapes.`,
  );
}

function refineLayout(layout: Layout): Generated {
  const { graph, corners } = outlineGraph(layout);
  const regionAt = regionFinder(layout);
  const joins: Point[] = [];
  const build = (free: Point[]): Triangulation => {
    for (const join of untangle(graph, layout.gap)) joins.push(join);
    const built = triangulate(graph, free, regionAt);
    checkCount(layout, built.regions.length);
    return built;
  };
  const refine = (start: Point[]): Triangulation => {
    let mesh = build(start);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const free = new Round({ layout, graph, corners }, mesh).run();
      if (!free) break;
      mesh = build(free);
    }
    return mesh;
  };
  const rough = refine(seedPoints(layout, graph, build([])));
  const { mesh, straightened } = extractMesh(layout, refine(smoothedPoints(rough)));
  return { mesh, joins: [...joins, ...straightened] };
}

/** Drops the holes, and gives the edges along curves their bends. */
function extractMesh(
  layout: Layout,
  triangulation: Triangulation,
): { mesh: TriangleMesh; straightened: Point[] } {
  const { points, triangles, edges, regions, vertices } = triangulation;
  const mesh: TriangleMesh = { points: [], triangles: [], regions: [], bends: new Map() };
  const numbers = new Int32Array(points.length).fill(-1);
  const renumber = (point: number): number =>
    numbers[point] >= 0 ? numbers[point] : (numbers[point] = mesh.points.push(points[point]) - 1);
  const folding = new Map<number, Point>();

  regions.forEach((region, triangle) => {
    if (sizeIn(layout, region) === Infinity) return;
    mesh.regions.push(region);
    const sides = [0, 1, 2].map((side) => 3 * triangle + side);
    const shares = sides.map((side) => Math.max(0, bendShare(triangulation, side)));
    for (const side of sides) {
      const [from, to] = [renumber(triangles[side]), renumber(triangles[nextSide(side)])];
      mesh.triangles.push(from);
      const edge = edges[side];
      if (!edge?.arc || sagOf(edge) < 4 * layout.roundOff) continue;
      const bend = bendOfArc(edge.arc);
      const isForward = vertices[triangles[side]] === edge.from;
      mesh.bends.set(edgeKey(from, to), isForward === from < to ? bend : reversed(bend));
      if (sum(shares) > FOLDING_SHARE)
        folding.set(edgeKey(from, to), lerp(mesh.points[from], mesh.points[to], 0.5));
    }
  });
  for (const key of folding.keys()) mesh.bends.delete(key);
  return { mesh, straightened: [...folding.values()] };
}
