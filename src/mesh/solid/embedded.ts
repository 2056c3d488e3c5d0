/** The 3D mesh that a scenario carries. */
import { axisVector, minus, norm, plus, toVector, type Vector } from "../../geometry/vectors";
import { binomial, lagrangeValues } from "../../numerics/lagrange";
import { linspace, roundTo } from "../../numerics/scalar";
import { contains } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import type { Domain, EmbeddedMesh } from "../../scenario/schema";
import type { Wall } from "./connect";
import {
  barycentric,
  type CellMap,
  type CellShape,
  FACES,
  keyOf,
  meanOf,
  REFERENCE_VERTICES,
  signedVolume,
  type SolidMesh,
  straightPoint,
  weighted,
} from "./mesh";

/** Gmsh's edges and faces, in its own numbering of the vertices, and where ours are in that. */
// prettier-ignore
const GMSH = {
  tetrahedron: {
    vertices: [0, 1, 2, 3],
    edges: [[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]],
    faces: [[0, 2, 1], [0, 1, 3], [0, 3, 2], [3, 1, 2]],
  },
  hexahedron: {
    vertices: [0, 1, 3, 2, 4, 5, 7, 6],
    edges: [[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]],
    faces: [[0, 3, 2, 1], [0, 1, 5, 4], [0, 4, 7, 3], [1, 2, 6, 5], [2, 3, 7, 6], [4, 5, 6, 7]],
  },
};

/** Where Gmsh's nodes lie in the reference cell, for orders 1 to 3. */
export function gmshNodes(shape: CellShape, order: number): Vector[] {
  const { vertices, edges, faces } = GMSH[shape];
  const corners = vertices.map((vertex) => REFERENCE_VERTICES[shape][vertex]);
  const inside = (part: number[]): Vector[] => {
    const own = part.map((vertex) => corners[vertex]);
    if (order === 1) return [];
    if (shape === "tetrahedron" && own.length > 2) return order === own.length ? [meanOf(own)] : [];
    return order === 2 ? [meanOf(own)] : own.map((corner) => weighted([corner, meanOf(own)], [1 / 3, 2 / 3]));
  };
  return [...corners, ...[...edges, ...faces, [...corners.keys()]].flatMap(inside)];
}

/** The polynomial through nodes at these places. */
function mapThrough(shape: CellShape, order: number, places: Vector[], nodes: Vector[]): CellMap {
  const coordinates = (at: Vector): readonly number[] => (shape === "tetrahedron" ? barycentric(at) : at);
  const steps = places.map((place) => coordinates(place).map((value) => Math.round(order * value)));
  return (reference) => {
    const factors = coordinates(reference).map((t) =>
      shape === "tetrahedron"
        ? Array.from({ length: order + 1 }, (_, count) => binomial(order * t, count))
        : lagrangeValues(linspace(0, 1, order + 1), t),
    );
    return weighted(
      nodes,
      steps.map((step) => step.reduce((product, count, k) => product * factors[k][count], 1)),
    );
  };
}

/** Each of the scenario's regions is a region of the mesh. Left-handed cells are turned round. */
export function embeddedSolid(
  embedded: EmbeddedMesh,
  domain: Domain,
): { mesh: SolidMesh; walls: Map<string, Wall> } {
  const { order, nodes, element: shape = "tetrahedron" } = embedded;
  const points = Array.from({ length: nodes.length / 3 }, (_, i) => toVector(nodes.slice(3 * i, 3 * i + 3)));
  const mesh: SolidMesh = { shape, points, cells: [], regions: [], curves: new Map() };
  const places = gmshNodes(shape, order);
  const mirrored = places.map(([x, y, z]): Vector => [y, x, z]);
  const seen = new Map<string, number>();

  embedded.regions.forEach(({ elements }, region) => {
    for (let start = 0; start < elements.length; start += places.length) {
      const numbers = elements.slice(start, start + places.length);
      const own = numbers.map((node) => points[node]);
      const fault = (problem: string): InputError =>
        InputError.at(
          ["mesh", "regions", region, "elements", start],
          `The ${shape} at (${meanOf(own)
            .map((value) => roundTo(value, 4))
            .join(", ")}) ${problem}`,
        );
      const frame =
        signedVolume(shape === "tetrahedron" ? own : [0, 1, 3, 4].map((i) => own[i])) > 0 ? places : mirrored;
      const vertices = REFERENCE_VERTICES[shape].map(
        (corner) => numbers[frame.findIndex((place) => norm(minus(place, corner)) === 0)],
      );
      const corners = vertices.map((vertex) => points[vertex]);
      const size = Math.max(...corners.map((corner) => norm(minus(corner, corners[0]))));
      const straight: CellMap = (at) => straightPoint(corners, at);
      const isCurved = frame.some((place, i) => norm(minus(straight(place), own[i])) > 1e-9 * size);
      const map = isCurved ? mapThrough(shape, order, frame, own) : straight;

      const STEP = 1e-4;
      const volumeAt = (at: Vector): number =>
        signedVolume([at, ...[0, 1, 2].map((axis) => plus(at, axisVector(axis, STEP)))].map(map)) /
        (STEP * size) ** 3;
      if (!places.every((place) => volumeAt(place) > 1e-9)) throw fault("is flat, or folds over itself.");
      if (!corners.every((corner) => contains(domain, corner)))
        throw fault("lies outside the domain. Enlarge the domain to hold the whole mesh.");
      for (const face of FACES[shape]) {
        const key = keyOf(face.map((corner) => vertices[corner]));
        seen.set(key, (seen.get(key) ?? 0) + 1);
        if (seen.get(key) === 3) throw fault("shares a face with two others, so they overlap.");
      }
      if (isCurved) mesh.curves.set(mesh.cells.length, map);
      mesh.cells.push(vertices);
      mesh.regions.push(region);
    }
  });

  const walls = new Map<string, Wall>();
  const perFace = FACES[shape][0].length;
  for (const { condition, faces = [] } of embedded.boundaries) {
    for (let i = 0; i < faces.length; i += perFace) walls.set(keyOf(faces.slice(i, i + perFace)), condition);
  }
  return { mesh, walls };
}
