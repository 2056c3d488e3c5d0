/** An imported mesh's regions as ordinary shapes. */
import { areaOf, piecesOf, type Point, type Ring } from "../geometry/rings";
import { PEC } from "../scenario/rules";
import type { EmbeddedMesh, Scenario, SceneObject } from "../scenario/schema";

/** The sides that only one of the triangles has, joined into rings. A curved side passes through its own nodes. */
function outlineOfRegion({ order, nodes }: EmbeddedMesh, elements: number[]): Ring[] {
  const pointOf = (node: number): Point => [nodes[2 * node], nodes[2 * node + 1]];
  const sides = new Map<string, number[]>();
  for (let start = 0; start < elements.length; start += ((order + 1) * (order + 2)) / 2) {
    const vertices = elements.slice(start, start + 3);
    const isClockwise = areaOf([vertices.map(pointOf)]) < 0;
    vertices.forEach((vertex, side) => {
      const inner = start + 3 + side * (order - 1);
      const path = [vertex, ...elements.slice(inner, inner + order - 1), vertices[(side + 1) % 3]];
      if (isClockwise) path.reverse();
      if (!sides.delete(`${path[order]} ${path[0]}`)) sides.set(`${path[0]} ${path[order]}`, path);
    });
  }
  const leaving = new Map<number, number[][]>();
  for (const path of sides.values()) leaving.set(path[0], [...(leaving.get(path[0]) ?? []), path]);
  return [...leaving.values()].flatMap((paths) => {
    const ring: Point[] = [];
    for (let path = paths.pop(); path; path = leaving.get(path[order])?.pop())
      ring.push(...path.slice(0, order).map(pointOf));
    return ring.length > 0 ? [ring] : [];
  });
}

const known = new WeakMap<EmbeddedMesh, SceneObject[]>();

function shapesOf(mesh: EmbeddedMesh): SceneObject[] {
  const toLists = (ring: Ring): number[][] => ring.map((point) => [...point]);
  const shapes =
    known.get(mesh) ??
    mesh.regions.flatMap(({ material, elements }) =>
      piecesOf(outlineOfRegion(mesh, elements)).map(([outer, ...holes]): SceneObject => ({
        shape: "polygon",
        points: toLists(outer),
        holes: holes.map(toLists),
        material,
      })),
    );
  known.set(mesh, shapes);
  return shapes;
}

/** The scene with polygons in place of its mesh, if it has one. What the mesh leaves out is metal. */
export const asDrawing = (scenario: Scenario): Scenario =>
  scenario.mesh
    ? { ...scenario, mesh: undefined, background: PEC, objects: shapesOf(scenario.mesh) }
    : scenario;
