/** Bends the faces that lie on curved surfaces, and blends each bend smoothly into the tetrahedra at it (Szabó and Babuška). */
import { minus, plus, type Vector, vectorOf } from "../../../geometry/vectors";
import { compositions } from "../../reference";
import { edgesOf, type Tet } from "../editable";
import { barycentric, type CellMap, FACES, keyOf, signedVolume, TETRAHEDRON_EDGES, weighted } from "../mesh";
import type { Fitting } from "./fitting";

/** Bending may shrink no part of a tetrahedron below this share of its straight volume. */
const LEAST_JACOBIAN = 0.15;
const SAMPLES = compositions(3, 4).map((steps) => vectorOf((axis) => 0.002 + (0.992 * steps[axis + 1]) / 3));

/** The least volume of the map's image, over the straight tetrahedron's. */
function leastJacobian(map: CellMap, corners: readonly Vector[]): number {
  const STEP = 1e-3;
  const volumes = SAMPLES.map(([x, y, z]) =>
    signedVolume([map([x, y, z]), map([x + STEP, y, z]), map([x, y + STEP, z]), map([x, y, z + STEP])]),
  );
  return Math.min(...volumes) / STEP ** 3 / signedVolume(corners);
}

/** The maps of the curved tetrahedra, and those that had to stay straight. */
export function bend(fitting: Fitting): { maps: Map<Tet, CellMap>; straightened: Tet[] } {
  const { mesh, surfaces } = fitting;
  const isCurved = (labels: number[]): boolean => labels.some((label) => surfaces[label].radius < Infinity);
  const bentEdges = new Map<string, number[]>();
  const pending = new Set<Tet>();
  for (const tet of mesh.tets) {
    for (const edge of edgesOf(tet)) {
      const labels = isCurved(mesh.sharedLabels(edge))
        ? (bentEdges.get(keyOf(edge)) ?? fitting.labelsAlong(...edge))
        : [];
      if (!isCurved(labels)) continue;
      bentEdges.set(keyOf(edge), labels);
      pending.add(tet);
    }
  }

  const maps = new Map<Tet, CellMap>();
  const straightened: Tet[] = [];
  for (const tet of pending) {
    pending.delete(tet);
    maps.delete(tet);
    if (!edgesOf(tet).some((edge) => bentEdges.has(keyOf(edge)))) continue;
    const map = mapOf(fitting, tet, bentEdges);
    if (leastJacobian(map, mesh.corners(tet)) > LEAST_JACOBIAN) {
      maps.set(tet, map);
      continue;
    }
    straightened.push(tet);
    for (const edge of edgesOf(tet)) {
      if (bentEdges.delete(keyOf(edge))) for (const other of mesh.around(...edge)) pending.add(other);
    }
  }
  return { maps, straightened };
}

function mapOf(fitting: Fitting, tet: Tet, bentEdges: Map<string, number[]>): CellMap {
  const { mesh } = fitting;
  const corners = mesh.corners(tet);
  const size = mesh.length(mesh.longestEdge(tet));
  const verticesOf = (local: number[]): number[] => local.map((corner) => tet.vertices[corner]);
  const offsetOf = (labels: number[], point: Vector): Vector =>
    minus(fitting.onto(labels, point, size) ?? point, point);

  const edges = TETRAHEDRON_EDGES.map((ends) => ({
    ends,
    labels: bentEdges.get(keyOf(verticesOf(ends))) ?? [],
  })).filter(({ labels }) => labels.length > 0);
  const faces = FACES.tetrahedron.flatMap((face, opposite) => {
    const [a, b, c] = verticesOf(face);
    const isBent = edges.filter(({ ends }) => !ends.includes(opposite)).length === 3;
    return isBent && fitting.boundingFaces(a, b).includes(c)
      ? [{ face, opposite, labels: mesh.sharedLabels([a, b, c]) }]
      : [];
  });

  const withEdges = (weights: number[]): Vector =>
    edges.reduce(
      (point, { ends: [a, b], labels }) => {
        if (weights[a] * weights[b] <= 1e-14) return point;
        const t = (1 + weights[b] - weights[a]) / 2;
        const offset = offsetOf(labels, weighted([corners[a], corners[b]], [1 - t, t]));
        return plus(point, offset, (weights[a] * weights[b]) / (t * (1 - t)));
      },
      weighted(corners, weights),
    );

  return (reference) => {
    const weights = barycentric(reference);
    return faces.reduce((point, { face, opposite, labels }) => {
      if (face.some((corner) => weights[corner] <= 1e-14)) return point;
      const onFace = weights.map((weight, corner) =>
        corner === opposite ? 0 : weight + weights[opposite] / 3,
      );
      const share = face.reduce((product, corner) => (product * weights[corner]) / onFace[corner], 1);
      return plus(point, offsetOf(labels, withEdges(onFace)), share);
    }, withEdges(weights));
  };
}
