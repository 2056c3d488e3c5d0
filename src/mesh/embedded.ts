/** The mesh that a scenario carries, checked and turned into triangles. */
import { boundsOf, boxCentre, distance, lerp, type Point } from "../geometry/rings";
import { createFill, materialNamed } from "../materials/fill";
import { lagrangeValues } from "../numerics/lagrange";
import { linspace } from "../numerics/scalar";
import { contains, extentsOf } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import { PEC } from "../scenario/rules";
import type { Boundary, EmbeddedMesh, Scenario } from "../scenario/schema";
import { formatPoint } from "./generate";
import type { SceneMesh } from "./scene";
import {
  type Bend,
  centroidOf,
  type Corners,
  edgeKey,
  longestSide,
  reversed,
  signedArea,
  type TriangleMesh,
} from "./triangles";

/** Relative to the domain or to an element, anything smaller is a file's rounding. */
const ROUNDING = 1e-9;

/** The curve through an edge's evenly spaced nodes. Undefined if it is straight. */
function bendThrough(nodes: Point[]): Bend | undefined {
  const [first, last] = [nodes[0], nodes[nodes.length - 1]];
  const places = linspace(0, 1, nodes.length);
  const offsets = nodes.map(([x, y], i): Point => {
    const chord = lerp(first, last, places[i]);
    return [x - chord[0], y - chord[1]];
  });
  if (offsets.every((offset) => Math.hypot(...offset) < ROUNDING * distance(first, last))) return undefined;
  return (t) => {
    const weights = lagrangeValues(places, t);
    const along = (axis: number): number =>
      weights.reduce((total, weight, i) => total + weight * offsets[i][axis], 0);
    return [along(0), along(1)];
  };
}

/** Nodes that all but lie on the domain's sides are put there, which is how a side is recognised. */
function pointsOf({ domain }: Scenario, nodes: number[]): Point[] {
  const slack = ROUNDING * Math.max(...extentsOf(domain));
  const snap = (value: number, axis: number): number =>
    [domain.min[axis], domain.max[axis]].find((side) => Math.abs(value - side) < slack) ?? value;
  return Array.from({ length: nodes.length / 2 }, (_, i) => [
    snap(nodes[2 * i], 0),
    snap(nodes[2 * i + 1], 1),
  ]);
}

export function embeddedMesh(
  scenario: Scenario,
  { order, nodes, regions, boundaries }: EmbeddedMesh,
): SceneMesh {
  const points = pointsOf(scenario, nodes);
  const mesh: TriangleMesh = { points, triangles: [], regions: [], bends: new Map() };
  const perElement = ((order + 1) * (order + 2)) / 2;
  const directedEdges = new Set<string>();
  const sizes = regions.map(() => 0);

  regions.forEach(({ material, elements }, region) => {
    for (let start = 0; start < elements.length && material !== PEC; start += perElement) {
      const vertices = elements.slice(start, start + 3);
      const corners = vertices.map((vertex) => points[vertex]) as Corners;
      const fault = (problem: string): InputError =>
        InputError.at(
          ["mesh", "regions", region, "elements", start],
          `The triangle at ${formatPoint(centroidOf(corners))} ${problem}`,
        );
      const area = signedArea(corners);
      if (Math.abs(area) <= ROUNDING * longestSide(corners) ** 2) throw fault("has no area.");
      if (!corners.every((corner) => contains(scenario.domain, corner)))
        throw fault("lies outside the domain. Enlarge the domain to hold the whole mesh.");

      vertices.forEach((from, side) => {
        const to = vertices[(side + 1) % 3];
        const directed = String(area > 0 ? [from, to] : [to, from]);
        if (directedEdges.has(directed)) throw fault("overlaps its neighbour, so one of them is inverted.");
        directedEdges.add(directed);
        const inner = elements.slice(start + 3 + side * (order - 1), start + 3 + (side + 1) * (order - 1));
        const bend = bendThrough([from, ...inner, to].map((node) => points[node]));
        if (bend) mesh.bends.set(edgeKey(from, to), from < to ? bend : reversed(bend));
      });
      mesh.triangles.push(...(area > 0 ? vertices : vertices.reverse()));
      mesh.regions.push(region);
      sizes[region] = Math.max(sizes[region], Math.sqrt((4 * Math.abs(area)) / Math.sqrt(3)));
    }
  });
  if (mesh.regions.length === 0)
    throw InputError.at(["mesh", "regions"], "Every region is metal or empty, so there is nothing to solve.");

  const conditions = new Map<number, Boundary>();
  for (const { condition, edges } of boundaries) {
    for (let i = 0; i < edges.length; i += 2) conditions.set(edgeKey(edges[i], edges[i + 1]), condition);
  }
  const fills = regions.map(({ material, elements }) =>
    createFill(
      material,
      materialNamed(scenario, material),
      boxCentre(boundsOf([elements.map((node) => points[node])])),
    ),
  );
  return { mesh, fills, sizes, conditions };
}
