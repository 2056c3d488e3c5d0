/** Between 3D mesh files and the parts of a scenario. */
import { blockAround, cross, dot, minus, norm, toVector, type Vector } from "../../geometry/vectors";
import { roundTo } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import { parseScenario } from "../../scenario/parse";
import type { Scenario } from "../../scenario/schema";
import { elementsOf, type Group, type Mesh, namedGroups } from "../mesh";
import { gmshNodes } from "./embedded";
import { type CellShape, FACES, meanOf, pointIn, REFERENCE_VERTICES, vertexShares, weighted } from "./mesh";
import type { SolidScene } from "./scene";

const pointOf = ({ points }: Mesh, node: number): Vector => toVector(points.slice(3 * node, 3 * node + 3));

export function shapeOf({ regions }: Mesh): CellShape {
  if (regions.some(({ type }) => type.shape !== regions[0].type.shape))
    throw new InputError("The mesh has both tetrahedra and hexahedra. Every method takes one kind only.");
  return regions[0].type.shape === "hexahedron" ? "hexahedron" : "tetrahedron";
}

/** A hexahedron of 20 nodes gets the seven that it lacks, where its own map puts them. */
export function withFullHexahedra(mesh: Mesh): Mesh {
  const points = [...mesh.points];
  const places = gmshNodes("hexahedron", 2);
  const complete = (nodes: number[]): number[] => [
    ...nodes,
    ...places.slice(nodes.length).map((place) => {
      const round = [...nodes.keys()].filter((i) =>
        place.every((t, axis) => t === 0.5 || places[i][axis] === t),
      );
      const weights = round.map((i) => (i < 8 ? -1 / 4 : round.length === 8 ? 1 / 2 : 1 / 4));
      return (
        points.push(
          ...weighted(
            round.map((i) => pointOf(mesh, nodes[i])),
            weights,
          ),
        ) /
          3 -
        1
      );
    }),
  ];
  const regions = mesh.regions.map((group) =>
    group.type.shape === "hexahedron" && group.type.nodes === 20
      ? { ...group, nodes: elementsOf(group).flatMap(complete) }
      : group,
  );
  return { ...mesh, points, regions };
}

export const cornersOfFaces = (group: Group): number[] =>
  elementsOf(group).flatMap((nodes) => nodes.slice(0, group.type.shape === "quadrangle" ? 4 : 3));

/** A closed cavity with a dipole in one of its cells, at a frequency that its elements can carry. */
export function solidStarter(mesh: Mesh): Scenario {
  const { min, max } = blockAround(mesh.points);
  const count = shapeOf(mesh) === "hexahedron" ? 8 : 4;
  const cells = mesh.regions
    .flatMap(elementsOf)
    .map((nodes) => nodes.slice(0, count).map((node) => pointOf(mesh, node)));
  const longest = cells.reduce((most, [a, b]) => Math.max(most, norm(minus(a, b))), 0);
  const away = (point: Vector): number => norm(minus(point, weighted([min, max], [0.6, 0.4])));
  const at = cells.map(meanOf).reduce((best, centre) => (away(centre) < away(best) ? centre : best));
  const frequency = roundTo(Math.min(0.25 / longest, 2 / Math.max(...minus(max, min))), 2);
  return parseScenario({
    version: 1,
    physics: "maxwell3d",
    domain: { min, max, boundary: "pec" },
    materials: { glass: { epsilon: 2.25 } },
    sources: [{ kind: "point", at, waveform: { kind: "continuous", frequency } }],
  });
}

/** Where the nodes of a cell's face lie in the reference cell, in Gmsh's order, with the face's normal outwards. */
function faceNodes(shape: CellShape, face: number, order: number): Vector[] {
  const [origin, ...others] = FACES[shape][face].map((corner) => REFERENCE_VERTICES[shape][corner]);
  const sides = others.slice(0, 2).map((corner) => minus(corner, origin));
  if (dot(cross(sides[0], sides[1]), minus(origin, meanOf(REFERENCE_VERTICES[shape]))) < 0) sides.reverse();
  const corners = gmshNodes(shape, 1).filter(([, , z]) => z === 0);
  const onEdges = corners.flatMap((from, i) =>
    Array.from({ length: order - 1 }, (_, k) =>
      weighted([from, corners[(i + 1) % corners.length]], [1 - (k + 1) / order, (k + 1) / order]),
    ),
  );
  const middle = meanOf(corners);
  const inside =
    shape === "hexahedron" && order === 3
      ? corners.map((corner) => weighted([corner, middle], [1 / 3, 2 / 3]))
      : order === (shape === "hexahedron" ? 2 : 3)
        ? [middle]
        : [];
  return [...corners, ...onEdges, ...inside].map(([s, t]) => weighted([origin, ...sides], [1, s, t]));
}

/** A scene's mesh as a file holds it. Groups are named after their materials and conditions. */
export function toSolidFileMesh({ mesh, fills, connectivity }: SolidScene, order: number): Mesh {
  const { shape } = mesh;
  const points: number[] = [];
  const numbers = new Map<string, number>();
  const nodesOf = (cell: number, places: Vector[]): number[] =>
    places.map((place) => {
      // Cells that share a node give its vertices the same shares in it.
      const key = vertexShares(mesh.cells[cell].length, place)
        .map((share) => Math.round(share * order ** 3))
        .flatMap((share, corner) => (share > 0 ? [`${mesh.cells[cell][corner]}:${share}`] : []))
        .sort()
        .join();
      const number = numbers.get(key) ?? points.push(...pointIn(mesh, cell, place)) / 3 - 1;
      numbers.set(key, number);
      return number;
    });

  const { regions, boundaries, add } = namedGroups(order);
  const inCell = gmshNodes(shape, order);
  mesh.regions.forEach((region, cell) => add(regions, shape, fills[region].name, nodesOf(cell, inCell)));
  const onFaces = FACES[shape].map((_, face) => faceNodes(shape, face, order));
  for (const wall of ["pec", "pmc", "open"] as const) {
    for (const [cell, face] of connectivity.facesOn(wall))
      add(boundaries, shape === "hexahedron" ? "quadrangle" : "triangle", wall, nodesOf(cell, onFaces[face]));
  }
  return { dimension: 3, order, points, regions, boundaries };
}
