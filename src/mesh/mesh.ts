/** A mesh as files hold it: elements of any supported shape and order, in groups. Nodes are in Gmsh's order. */
export type ElementShape = "point" | "line" | "triangle" | "quadrangle" | "tetrahedron" | "hexahedron";

export interface ElementType {
  /** Gmsh's number for it. */
  code: number;
  shape: ElementShape;
  dimension: number;
  order: number;
  nodes: number;
}

/** The elements of one type in one physical group. */
export interface Group {
  type: ElementType;
  /** 0 for elements that are in no group. */
  tag: number;
  name?: string;
  /** Each element's nodes, one element after another. */
  nodes: number[];
}

export interface Mesh {
  dimension: number;
  order: number;
  /** x, y and z of each node. */
  points: number[];
  /** The elements of the top dimension, each in one group only. */
  regions: Group[];
  /** Those of one dimension less. */
  boundaries: Group[];
}

const family = (
  shape: ElementShape,
  dimension: number,
  members: [code: number, order: number, nodes: number][],
): ElementType[] => members.map(([code, order, nodes]) => ({ code, shape, dimension, order, nodes }));

// prettier-ignore
export const ELEMENT_TYPES: readonly ElementType[] = [
  ...family("point", 0, [[15, 1, 1]]),
  ...family("line", 1, [[1, 1, 2], [8, 2, 3], [26, 3, 4]]),
  ...family("triangle", 2, [[2, 1, 3], [9, 2, 6], [21, 3, 10]]),
  ...family("quadrangle", 2, [[3, 1, 4], [10, 2, 9], [16, 2, 8], [36, 3, 16]]),
  ...family("tetrahedron", 3, [[4, 1, 4], [11, 2, 10], [29, 3, 20]]),
  ...family("hexahedron", 3, [[5, 1, 8], [12, 2, 27], [17, 2, 20], [92, 3, 64]]),
];

export const typeOf = (shape: ElementShape, order: number): ElementType =>
  ELEMENT_TYPES.filter((type) => type.shape === shape && type.order === order)[0];

/** The barycentric places of a triangle's nodes, times its order: vertices, then along each side, then inside. */
export function triangleSteps(order: number): number[][] {
  const along = (side: number, step: number): number[] =>
    [0, 1, 2].map((vertex) => (vertex === side ? order - step : vertex === (side + 1) % 3 ? step : 0));
  const inner = [0, 1, 2].flatMap((side) => Array.from({ length: order - 1 }, (_, i) => along(side, i + 1)));
  return [...[0, 1, 2].map((side) => along(side, 0)), ...inner, ...(order === 3 ? [[1, 1, 1]] : [])];
}

/** Sorts elements into groups by name, which it tags in the order that they first appear. */
export function namedGroups(order: number): Pick<Mesh, "regions" | "boundaries"> & {
  add: (groups: Group[], shape: ElementShape, name: string, nodes: number[]) => void;
} {
  const [regions, boundaries]: Group[][] = [[], []];
  return {
    regions,
    boundaries,
    add(groups, shape, name, nodes) {
      const group = groups.find((candidate) => candidate.name === name);
      if (group) group.nodes.push(...nodes);
      else
        groups.push({ type: typeOf(shape, order), tag: regions.length + boundaries.length + 1, name, nodes });
    },
  };
}

const elementCount = ({ nodes, type }: Group): number => nodes.length / type.nodes;

export const elementsOf = (group: Group): number[][] =>
  Array.from({ length: elementCount(group) }, (_, i) =>
    group.nodes.slice(i * group.type.nodes, (i + 1) * group.type.nodes),
  );

export const labelOf = ({ name, tag, type }: Group, { dimension }: Mesh): string =>
  name ?? `${type.dimension === dimension ? "region" : "boundary"}${tag === 0 ? "" : ` ${tag}`}`;

export interface MeshSummary {
  dimension: number;
  nodes: number;
  elements: number;
  order: number;
  regions: number;
  groups: { name: string; tag: number; shape: ElementShape; dimension: number; elements: number }[];
}

export function summarise(mesh: Mesh): MeshSummary {
  const { dimension, order, points, regions, boundaries } = mesh;
  return {
    dimension,
    nodes: points.length / 3,
    elements: regions.reduce((total, group) => total + elementCount(group), 0),
    order,
    regions: new Set(regions.map(({ tag }) => tag)).size,
    groups: [...regions, ...boundaries].map((group) => ({
      name: labelOf(group, mesh),
      tag: group.tag,
      shape: group.type.shape,
      dimension: group.type.dimension,
      elements: elementCount(group),
    })),
  };
}
