/** From a 3D mesh file to the parts of a scenario. */
import { blockAround, minus, norm, toVector, type Vector } from "../../geometry/vectors";
import { roundTo } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import { parseScenario } from "../../scenario/parse";
import type { Scenario } from "../../scenario/schema";
import { elementsOf, type Group, type Mesh } from "../mesh";
import { gmshNodes } from "./embedded";
import { type CellShape, meanOf, weighted } from "./mesh";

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
