/** Signed distances, negative inside, to the shapes that have no closed form for one. */
import { orient2d } from "robust-predicates";
import { buildTree, nearestSquared, sumAlongRay } from "./block-tree";
import type { Segment } from "./rings";
import { blockAround, cross, dot, minus, plus, toVector, type Vector } from "./vectors";

export type Distance = (x: number, y: number, z: number) => number;

/** To the region that the segments enclose. A side that faces −x from the far left may be left out. */
export function outlineDistance(segments: readonly Segment[]): (x: number, y: number) => number {
  const tree = buildTree(segments.map(([a, b]) => blockAround([...a, 0, ...b, 0])));
  return (x, y) => {
    const squared = nearestSquared(tree, x, y, 0, (item) => {
      const [a, b] = segments[item];
      const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
      const along = Math.min(Math.max(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      return (x - a[0] - along * dx) ** 2 + (y - a[1] - along * dy) ** 2;
    });
    const crossings = sumAlongRay(tree, x, y, 0, (item) => {
      const [a, b] = segments[item];
      return a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]) ? 1 : 0;
    });
    return (crossings % 2 ? -1 : 1) * Math.sqrt(squared);
  };
}

/**
 * The nearest point of an ellipsoid is aᵢ² pᵢ / (t + aᵢ²), for the t that puts it on the surface. That condition is
 * convex in t, so Newton's method climbs to it from below.
 */
export function ellipsoidDistance(radii: Vector): Distance {
  const shortest = Math.min(...radii);
  const excess = radii.map((radius) => radius * radius - shortest * shortest);
  return (x, y, z) => {
    // On a plane of symmetry the root would meet a pole.
    const p = [x, y, z].map((part) => Math.max(Math.abs(part), 1e-13 * shortest));
    let shifted = Math.max(...radii.map((radius, i) => radius * p[i] - excess[i]));
    for (let iteration = 0; iteration < 200; iteration++) {
      let [level, slope] = [-1, 0];
      for (let i = 0; i < 3; i++) {
        const term = ((radii[i] * p[i]) / (shifted + excess[i])) ** 2;
        level += term;
        slope += (2 * term) / (shifted + excess[i]);
      }
      if (level < 1e-15) break;
      shifted += level / slope;
    }
    const outward = toVector(p.map((part, i) => part / (shifted + excess[i])));
    return (shifted - shortest * shortest) * Math.sqrt(dot(outward, outward));
  };
}

type Triangle = [Vector, Vector, Vector];

function squaredToTriangle(corners: Triangle, normal: Vector, point: Vector): number {
  let least = Infinity;
  for (let i = 0; i < 3; i++) {
    const side = minus(corners[(i + 1) % 3], corners[i]);
    const offset = minus(point, corners[i]);
    if (dot(cross(side, offset), normal) > 0) continue;
    const gap = plus(offset, side, -Math.min(Math.max(dot(offset, side) / dot(side, side) || 0, 0), 1));
    least = Math.min(least, dot(gap, gap));
  }
  return least < Infinity ? least : dot(minus(point, corners[0]), normal) ** 2 / dot(normal, normal);
}

/** Which side of an edge a ray along x passes. One that meets it is nudged, the same way for both its triangles. */
const sideOf = (a: Vector, b: Vector, y: number, z: number): number =>
  Math.sign(-orient2d(a[1], a[2], b[1], b[2], y, z) || a[2] - b[2] || b[1] - a[1]);

/** Whether the triangles all face one way, so that every edge is run along as often forwards as backwards. */
function isOriented(triangles: readonly number[], vertexCount: number): boolean {
  const balance = new Map<number, number>();
  triangles.forEach((from, corner) => {
    const to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const edge = Math.min(from, to) * vertexCount + Math.max(from, to);
    balance.set(edge, (balance.get(edge) ?? 0) + Math.sign(to - from));
  });
  return [...balance.values()].every((net) => net === 0);
}

/** To a closed surface. If its triangles agree on which way is out, shells that overlap are united. */
export function polyhedronDistance(vertices: readonly number[], triangles: readonly number[]): Distance {
  const faces = Array.from(
    { length: triangles.length / 3 },
    (_, face) =>
      triangles
        .slice(3 * face, 3 * face + 3)
        .map((v) => toVector(vertices.slice(3 * v, 3 * v + 3))) as Triangle,
  );
  const normals = faces.map(([a, b, c]) => cross(minus(b, a), minus(c, a)));
  const tree = buildTree(faces.map((corners) => blockAround(corners.flat())));
  const countsWindings = isOriented(triangles, vertices.length);
  return (x, y, z) => {
    const point: Vector = [x, y, z];
    const squared = nearestSquared(tree, x, y, z, (face) =>
      squaredToTriangle(faces[face], normals[face], point),
    );
    const winding = sumAlongRay(tree, x, y, z, (face) => {
      const [a, b, c] = faces[face];
      const side = sideOf(a, b, y, z);
      if (side !== sideOf(b, c, y, z) || side !== sideOf(c, a, y, z)) return 0;
      return side * dot(minus(a, point), normals[face]) > 0 ? side : 0;
    });
    return ((countsWindings ? winding : winding % 2) ? -1 : 1) * Math.sqrt(squared);
  };
}
