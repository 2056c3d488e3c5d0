/** A mesh's elements as a legacy VTK unstructured grid, for ParaView. Each cell carries its region's tag. */
import { elementsOf, type Group, labelOf, type Mesh } from "../mesh/mesh";

const upTo = (count: number): number[] => Array.from({ length: count }, (_, node) => node);

/** VTK's edges of a hexahedron run round its bottom, round its top, and then upwards. */
const HEXAHEDRON_20 = [...upTo(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15];

/**
 * By Gmsh's number for a type: VTK's number, and which of Gmsh's nodes each of VTK's is. VTK's versions number the nodes
 * of cubic quadrangles and hexahedra differently, so only their corners are written.
 */
const CELLS: Record<number, [code: number, nodes: number[]]> = {
  1: [3, upTo(2)],
  8: [21, upTo(3)],
  26: [35, upTo(4)],
  2: [5, upTo(3)],
  9: [22, upTo(6)],
  21: [69, upTo(10)],
  3: [9, upTo(4)],
  16: [23, upTo(8)],
  10: [28, upTo(9)],
  36: [9, upTo(4)],
  4: [10, upTo(4)],
  11: [24, [...upTo(8), 9, 8]],
  29: [71, [...upTo(10), 11, 10, 15, 14, 13, 12, 17, 19, 18, 16]],
  5: [12, upTo(8)],
  17: [25, HEXAHEDRON_20],
  12: [29, [...HEXAHEDRON_20, 22, 23, 21, 24, 20, 25, 26]],
  92: [12, upTo(8)],
  15: [1, [0]],
};

/** The most that VTK reads of the title. */
const TITLE_LENGTH = 255;

export function meshAsVtk(mesh: Mesh): string {
  const { points, regions } = mesh;
  const cellsOf = (group: Group): { code: number; tag: number; nodes: number[] }[] => {
    const [code, order] = CELLS[group.type.code];
    return elementsOf(group).map((own) => ({ code, tag: group.tag, nodes: order.map((node) => own[node]) }));
  };
  const cells = regions.flatMap(cellsOf);
  const legend = regions.map((group) => `${group.tag} = ${labelOf(group, mesh)}`).join(", ");
  return [
    "# vtk DataFile Version 3.0",
    `Phasefront mesh. Regions: ${legend}`.replace(/[^ -~]/g, "?").slice(0, TITLE_LENGTH),
    "ASCII",
    "DATASET UNSTRUCTURED_GRID",
    `POINTS ${points.length / 3} double`,
    ...upTo(points.length / 3).map((node) => points.slice(3 * node, 3 * node + 3).join(" ")),
    `CELLS ${cells.length} ${cells.reduce((total, { nodes }) => total + nodes.length + 1, 0)}`,
    ...cells.map(({ nodes }) => `${nodes.length} ${nodes.join(" ")}`),
    `CELL_TYPES ${cells.length}`,
    ...cells.map(({ code }) => code),
    `CELL_DATA ${cells.length}`,
    "SCALARS region int 1",
    "LOOKUP_TABLE default",
    ...cells.map(({ tag }) => tag),
    "",
  ].join("\n");
}
