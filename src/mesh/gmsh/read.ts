/** Reads Gmsh's MSH files. Files that differ only in form, tags, unused nodes or the sense of triangles give one mesh. */
import { InputError } from "../../scenario/errors";
import { type Group, type Mesh, triangleSteps } from "../mesh";
import { type Contents, type FileElement, keyOf, readSections } from "./sections";
import { orientationOf, orientedFaces } from "./validity";

export { isGmsh } from "./sections";

export function readGmsh(bytes: Uint8Array): Mesh {
  const contents = readSections(bytes);
  const { cursor, nodes, elements } = contents;
  const dimension = elements.reduce((highest, { type }) => Math.max(highest, type.dimension), 0);
  if (dimension < 2) {
    throw new InputError(
      elements.length === 0
        ? "The file holds no elements. It may have been cut short, or saved before meshing."
        : "The file holds only points and lines. Gmsh saves just the physical groups, if there are any, so put the surfaces in one.",
    );
  }
  for (const element of elements) {
    const missing = element.nodes.find((node) => !nodes.has(node));
    if (missing !== undefined)
      throw cursor.fault(
        `Element ${element.tag} uses node ${missing}, which the file does not give.`,
        element.position,
      );
  }

  // MSH 2.2 repeats an element for each group that it is in.
  const seen = new Set<string>();
  const cells = elements.filter((element) => {
    if (element.type.dimension !== dimension) return false;
    const key = element.nodes.toSorted((a, b) => a - b).join();
    return !seen.has(key) && seen.add(key);
  });
  checkCells(contents, cells);

  const used = [...new Set(cells.flatMap((cell) => cell.nodes))].sort((a, b) => a - b);
  const numbers = new Map(used.map((tag, number) => [tag, number]));
  const facets = elements.filter(
    (element) => element.type.dimension === dimension - 1 && element.nodes.every((node) => numbers.has(node)),
  );
  const grouped = (members: FileElement[], tagsOf: (element: FileElement) => number[]): Group[] => {
    const groups = new Map<string, Group>();
    for (const element of members) {
      const { type } = element;
      for (const tag of tagsOf(element)) {
        const key = keyOf(type.code, tag);
        const group = groups.get(key) ?? {
          type,
          tag,
          name: contents.names.get(keyOf(type.dimension, tag)),
          nodes: [],
        };
        groups.set(key, group);
        group.nodes.push(...element.nodes.map((node) => numbers.get(node) ?? 0));
      }
    }
    return [...groups.values()].sort((a, b) => a.tag - b.tag);
  };
  return {
    dimension,
    order: cells[0].type.order,
    points: used.flatMap((tag) => nodes.get(tag) ?? []),
    regions: grouped(cells, ({ groups }) => [groups[0] ?? 0]),
    boundaries: grouped(facets, ({ groups }) => groups),
  };
}

/** Also turns clockwise triangles round. */
function checkCells({ cursor, nodes }: Contents, cells: FileElement[]): void {
  const pointsOf = (cell: FileElement): number[][] => cell.nodes.map((node) => nodes.get(node) ?? []);
  const { order, dimension } = cells[0].type;
  const level = pointsOf(cells[0])[0][2];
  const steps = triangleSteps(order);
  const mirrored = steps.map(([a, b, c]) => steps.findIndex((step) => step.join() === [a, c, b].join()));
  const owners = new Map<string, number>();

  for (const cell of cells) {
    const { tag, type, position } = cell;
    const fault = (problem: string): InputError => cursor.fault(`Element ${tag} ${problem}`, position);
    if (type.shape === "quadrangle")
      throw fault(
        `is a quadrangle (type ${type.code}). A 2D mesh must be of triangles, so turn recombination off.`,
      );
    if (type.order !== order)
      throw fault(`is of order ${type.order}, and those before it of order ${order}.`);
    const points = pointsOf(cell);
    const size = Math.hypot(...points[1].map((value, axis) => value - points[0][axis]));
    if (
      dimension === 2 &&
      points.some(([, , z]) => Math.abs(z - level) > 1e-6 * size + 1e-12 * Math.abs(level))
    )
      throw fault(
        "leaves the plane of the others. A 2D mesh must lie at one z. For a solid, mesh its volume too.",
      );
    const orientation = orientationOf(type, points);
    if (typeof orientation === "string") throw fault(orientation);
    if (type.shape === "hexahedron") continue;

    for (const face of orientedFaces(cell.nodes.slice(0, dimension + 1), orientation)) {
      if (owners.has(face)) throw fault(`overlaps element ${owners.get(face)}, so one of them is inverted.`);
      owners.set(face, tag);
    }
    if (type.shape === "triangle" && orientation < 0) cell.nodes = mirrored.map((node) => cell.nodes[node]);
  }
}
