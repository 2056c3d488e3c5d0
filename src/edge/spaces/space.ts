/** What the edge-element methods share: a space of vector fields on a mesh, and the cells' geometry. */
import { cross, dot, minus, scaled, type Vector, vectorOf } from "../../geometry/vectors";
import { lagrangeSlopes, lagrangeValues } from "../../numerics/lagrange";
import { linspace } from "../../numerics/scalar";
import { indicesBelow } from "../../mesh/solid/lattice";
import { dualBasis } from "../../mesh/solid/locate";
import { cornersOf, pointIn, type SolidMesh, straightPoint } from "../../mesh/solid/mesh";
import type { SolidScene } from "../../mesh/solid/scene";

/** A cell's functions at a point: x, y and z of each in turn. Small plain arrays are far quicker to make than typed ones. */
export interface Shapes {
  values: number[];
  curls: number[];
}

export type Part = keyof Shapes;

/** The map from the reference cell, at a point. */
export interface Frame {
  tangents: Vector[];
  /** The gradients of the reference coordinates. */
  gradients: Vector[];
  jacobian: number;
}

export interface Geometry {
  /** Those of a polynomial map, which fix it. */
  nodes: Vector[];
  pointAt: (reference: Vector) => Vector;
  frameAt: (reference: Vector) => Frame;
}

export interface Space {
  scene: SolidScene;
  /** The highest power in its functions: in all on a tetrahedron, and along each axis on a hexahedron. */
  degree: number;
  /** The unknowns from `size` up to `total` lie on metal, and are not solved for. */
  size: number;
  total: number;
  unknowns: Int32Array[];
  geometries: Geometry[];
  /** Sets of unknowns that the mass matrix couples strongly, for its preconditioner. */
  groups: ArrayLike<number>[];
  shapesAt(cell: number, reference: Vector): Shapes;
  /** Cells of one shape and one variant have the same functions. */
  variantOf(cell: number): string;
}

function frameOf(tangents: Vector[]): Frame {
  return {
    tangents,
    gradients: dualBasis(tangents),
    jacobian: dot(tangents[0], cross(tangents[1], tangents[2])),
  };
}

/** Tetrahedra are taken straight. A curved hexahedron becomes the polynomial of this order through its evenly spaced nodes. */
export function geometriesOf(mesh: SolidMesh, order = 1): Geometry[] {
  return mesh.cells.map((_, cell): Geometry => {
    const corners = cornersOf(mesh, cell);
    if (mesh.shape === "tetrahedron") {
      const frame = frameOf(corners.slice(1).map((corner) => minus(corner, corners[0])));
      return {
        nodes: corners,
        pointAt: (reference) => straightPoint(corners, reference),
        frameAt: () => frame,
      };
    }
    const own = mesh.curves.has(cell) ? order : 1;
    const indices = [...indicesBelow([own + 1, own + 1, own + 1])];
    const nodes = own === 1 ? corners : indices.map((index) => pointIn(mesh, cell, scaled(index, 1 / own)));
    const places = linspace(0, 1, own + 1);
    return {
      nodes,
      pointAt: (reference) =>
        interpolate(
          nodes,
          reference.map((t) => lagrangeValues(places, t)),
        ),
      frameAt(reference) {
        const values = reference.map((t) => lagrangeValues(places, t));
        return frameOf(
          reference.map((t, axis) => interpolate(nodes, values.with(axis, lagrangeSlopes(places, t)))),
        );
      },
    };
  });
}

/** The sum of the nodes, each weighted by one factor for each axis. */
function interpolate(nodes: readonly Vector[], [alongX, alongY, alongZ]: number[][]): Vector {
  let [x, y, z, next] = [0, 0, 0, 0];
  for (const c of alongZ) {
    for (const b of alongY) {
      for (const a of alongX) {
        const node = nodes[next++];
        x += a * b * c * node[0];
        y += a * b * c * node[1];
        z += a * b * c * node[2];
      }
    }
  }
  return [x, y, z];
}

/** Sets of points that differ only by a shift, to rounding, get the same key. */
export function outlineKey(points: readonly Vector[]): string {
  const offsets = points.slice(1).flatMap((point) => minus(point, points[0]));
  const unit = 2 ** (Math.round(Math.log2(Math.hypot(...offsets))) - 42);
  return `${unit} ${offsets.map((offset) => Math.round(offset / unit)).join()}`;
}

/** Turns each triple of `parts` into that combination of three vectors. */
export function combineAlong(parts: number[], [a, b, c]: readonly Vector[], factor = 1): number[] {
  const result = parts.slice();
  for (let i = 0; i < parts.length; i += 3) {
    for (let axis = 0; axis < 3; axis++)
      result[i + axis] = factor * (parts[i] * a[axis] + parts[i + 1] * b[axis] + parts[i + 2] * c[axis]);
  }
  return result;
}

/** The covariant map, which keeps tangential parts, and the contravariant one that the curls then follow. */
export const mapEdgeShapes = (
  { values, curls }: Shapes,
  { tangents, gradients, jacobian }: Frame,
): Shapes => ({
  values: combineAlong(values, gradients),
  curls: combineAlong(curls, tangents, 1 / jacobian),
});

export const tripleAt = (parts: number[], i: number): Vector => vectorOf((axis) => parts[3 * i + axis]);

/** Remembers a function of reference points. A quadrature rule's points are the same objects for every cell. */
export function tabulated<Value>(evaluate: (reference: Vector) => Value): (reference: Vector) => Value {
  const known = new WeakMap<Vector, Value>();
  return (reference) => {
    const value = known.get(reference) ?? evaluate(reference);
    known.set(reference, value);
    return value;
  };
}

/** One of a cell's unknowns: the corners of the edge, face or cell that owns it, and its name among the owner's. */
export interface Slot {
  corners: number[];
  name: string | number;
}

/** Numbers the unknowns, giving cells that share an owner the same ones. With `hasMetal`, those on metal come last. */
export function numberUnknowns(
  { mesh, connectivity }: SolidScene,
  slotsOf: (cell: number) => Slot[],
  faceCorners: readonly number[][],
  hasMetal: boolean,
): Pick<Space, "size" | "total" | "unknowns"> {
  const numbers = new Map<string, number>();
  const onMetal = new Set<number>();
  const provisional = mesh.cells.map((vertices, cell) => {
    const metal = faceCorners.filter((_, face) => hasMetal && connectivity.beyond[cell][face] === "pec");
    return slotsOf(cell).map(({ corners, name }) => {
      const owner =
        corners.length === vertices.length
          ? `cell ${cell}`
          : connectivity.sharedKey(corners.map((corner) => vertices[corner]));
      const key = `${owner} ${name}`;
      const number = numbers.get(key) ?? numbers.size;
      numbers.set(key, number);
      if (metal.some((face) => corners.every((corner) => face.includes(corner)))) onMetal.add(number);
      return number;
    });
  });
  const size = numbers.size - onMetal.size;
  let [free, fixed] = [0, size];
  const final = Int32Array.from({ length: numbers.size }, (_, number) =>
    onMetal.has(number) ? fixed++ : free++,
  );
  return {
    size,
    total: numbers.size,
    unknowns: provisional.map((own) => Int32Array.from(own, (number) => final[number])),
  };
}
