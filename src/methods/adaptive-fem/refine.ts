/** The marking rules of section 5.6, and bisection in place of the thesis's commercial mesher. */
import { blockAround, dot, minus, norm, type Vector, vectorOf } from "../../geometry/vectors";
import { Connectivity, type Wall } from "../../mesh/solid/connect";
import { EditableMesh } from "../../mesh/solid/editable";
import { dualBasis } from "../../mesh/solid/locate";
import {
  cornersOf,
  faceOf,
  FACES,
  keyOf,
  meanOf,
  signedVolume,
  type SolidMesh,
  straightPoint,
} from "../../mesh/solid/mesh";
import type { SolidScene } from "../../mesh/solid/scene";
import { maxAbs, sum } from "../../numerics/scalar";

/** From the squares of the estimates to the cells to refine. */
type Rule = (squares: number[], mesh: SolidMesh) => number[];

const worstFirst = (squares: number[]): number[] =>
  [...squares.keys()].sort((a, b) => squares[b] - squares[a]);
const above = (squares: number[], limit: (cell: number) => number): number[] =>
  [...squares.keys()].filter((cell) => squares[cell] > limit(cell));

/** Algorithm 1: up to 15 spheres round the worst hundredth of the cells. */
const spheres: Rule = (squares, mesh) => {
  const { min, max } = blockAround(mesh.points.flat());
  const centres = mesh.cells.map((_, cell) => meanOf(cornersOf(mesh, cell)));
  const made: { cell: number; radius: number }[] = [];
  const isInside = (cell: number): boolean =>
    made.some((sphere) => norm(minus(centres[cell], centres[sphere.cell])) <= sphere.radius);
  for (const cell of worstFirst(squares).slice(0, Math.ceil(squares.length / 100))) {
    const reach = Math.max(...cornersOf(mesh, cell).map((corner) => norm(minus(corner, centres[cell]))));
    if (made.length < 15 && !isInside(cell))
      made.push({ cell, radius: Math.max(0.08 * Math.max(...minus(max, min)), reach) });
  }
  return [...squares.keys()].filter(isInside);
};

/** The first two of the thesis's rules take the present estimate for their tolerance. */
export const MARKING: Record<string, Rule> = {
  mean(squares) {
    const mean = sum(squares) / squares.length;
    return above(squares, () => mean);
  },
  volume(squares, mesh) {
    const volumes = mesh.cells.map((_, cell) => signedVolume(cornersOf(mesh, cell)));
    const density = sum(squares) / sum(volumes);
    return above(squares, (cell) => density * volumes[cell]);
  },
  peak(squares) {
    const largest = maxAbs(squares);
    return above(squares, () => largest / 4);
  },
  worst: (squares) => worstFirst(squares).slice(0, Math.ceil(squares.length / 5)),
  spheres,
};

/** A cell may lose no more of its volume than down to this share as its vertices move onto a curve. */
const LEAST_VOLUME = 0.2;

/** Gives the parts their parents' regions and curves, and moves the new vertices onto those. `parts.regions` names the parents. */
function followCurves(parts: SolidMesh, parents: SolidMesh): SolidMesh {
  const regions = parts.regions.map((parent) => parents.regions[parent]);
  const mesh: SolidMesh = { ...parts, regions, points: [...parts.points], curves: new Map() };
  const moves = new Map<number, Vector>();
  parts.regions.forEach((parent, cell) => {
    const curve = parents.curves.get(parent);
    if (!curve) return;
    const [origin, ...others] = cornersOf(parents, parent);
    const gradients = dualBasis(others.map((corner) => minus(corner, origin)));
    const places = cornersOf(parts, cell).map((corner) =>
      vectorOf((axis) => dot(gradients[axis], minus(corner, origin))),
    );
    mesh.curves.set(cell, (reference) => curve(straightPoint(places, reference)));
    parts.cells[cell].forEach((vertex, corner) => {
      if (vertex >= parents.points.length) moves.set(vertex, curve(places[corner]));
    });
  });
  for (const [vertex, point] of moves) mesh.points[vertex] = point;

  const isCrushed = (cell: number): boolean =>
    signedVolume(cornersOf(mesh, cell)) < LEAST_VOLUME * signedVolume(cornersOf(parts, cell));
  // A vertex that would crush a cell stays put, and the cells round it are straight from then on.
  const held = new Set<number>();
  for (let before = -1; held.size > before;) {
    before = held.size;
    for (const vertex of mesh.cells.filter((_, cell) => isCrushed(cell)).flat()) {
      if (moves.has(vertex)) held.add(vertex);
      mesh.points[vertex] = parts.points[vertex];
    }
  }
  mesh.cells.forEach(
    (vertices, cell) => vertices.some((vertex) => held.has(vertex)) && mesh.curves.delete(cell),
  );
  return mesh;
}

/** Halves the marked cells, and as many others as keep the mesh conforming. Each part of a wall keeps its condition. */
export function refine(scene: SolidScene, marked: readonly number[]): SolidScene {
  const { domain } = scene.connectivity;
  // Each cell is a region of its own for now, so that its parts know their parent.
  const editable = new EditableMesh({ ...scene.mesh, regions: [...scene.mesh.cells.keys()] }, domain);
  const conditions = scene.connectivity.beyond.flatMap((faces, cell) =>
    faces.flatMap((beyond, face) =>
      typeof beyond === "string" ? { wall: beyond, vertices: faceOf(scene.mesh, cell, face) } : [],
    ),
  );
  conditions.forEach(({ vertices }, label) =>
    vertices.forEach((vertex) => editable.labels[vertex].push(label)),
  );
  const tets = [...editable.tets];
  for (const cell of marked) editable.bisect(tets[cell]);

  const mesh = followCurves(editable.toMesh(), scene.mesh);
  const walls = new Map<string, Wall>();
  for (const cell of mesh.cells.keys()) {
    for (const face of FACES.tetrahedron.keys()) {
      const vertices = faceOf(mesh, cell, face);
      for (const label of editable.sharedLabels(vertices)) walls.set(keyOf(vertices), conditions[label].wall);
    }
  }
  return { ...scene, mesh, connectivity: new Connectivity(mesh, domain, walls) };
}
