/**
 * Interpolatory differential forms on hexahedra (Rieben, Rodrigue and White): 0 for potentials, 1 for E, 2 for B and 3 for
 * charge. Along each axis a function is a Lagrange polynomial on p + 1 closed points or on p open ones, and an l-form is
 * open along l axes. An index 2i stands for closed point i, and 2i + 1 for open point i.
 */
import { axisVector, cross, dot, scaled, type Vector, vectorOf } from "../../geometry/vectors";
import { indicesBelow } from "../../mesh/solid/lattice";
import { FACES } from "../../mesh/solid/mesh";
import type { SolidScene } from "../../mesh/solid/scene";
import { gaussRule, lobattoNodes } from "../../numerics/jacobi";
import { lagrangeSlopes, lagrangeValues } from "../../numerics/lagrange";
import { packRows, type SparseMatrix, type Terms } from "../../numerics/sparse";
import { toShapes } from "./dual";
import {
  combineAlong,
  type Geometry,
  mapEdgeShapes,
  numberUnknowns,
  type Shapes,
  type Slot,
  type Space,
  tabulated,
} from "./space";

const AXES = [0, 1, 2];
const toUnit = (nodes: number[]): number[] => nodes.map((x) => (1 + x) / 2);

export class HexahedralSpace implements Space {
  readonly size: number;
  readonly total: number;
  readonly unknowns: Int32Array[];
  readonly groups: number[][];
  private readonly indices: Vector[];
  /** The closed points, and then the open ones. Gauss's make the mass matrix nearly diagonal along their axis. */
  private readonly points: number[][];
  /** −1 where a cell's own function points against the shared one. */
  private readonly signs: number[][] = [];
  private readonly table = tabulated((reference) => this.referenceShapes(reference));

  constructor(
    readonly scene: SolidScene,
    readonly geometries: Geometry[],
    readonly degree: number,
    private readonly form: 0 | 1 | 2 | 3,
  ) {
    const count = 2 * degree + 1;
    this.indices = [...indicesBelow([count, count, count])].filter(
      ([i, j, k]) => (i % 2) + (j % 2) + (k % 2) === form,
    );
    this.points = [toUnit(lobattoNodes(degree)), toUnit(gaussRule(degree).nodes)];
    const slotsOf = (cell: number): Slot[] => {
      const slots = this.indices.map((index) => this.orient(cell, index));
      this.signs[cell] = slots.map(({ sign }) => sign);
      return slots;
    };
    ({
      size: this.size,
      total: this.total,
      unknowns: this.unknowns,
    } = numberUnknowns(scene, slotsOf, FACES.hexahedron, form < 2));
    this.groups = Array.from({ length: this.size }, (_, unknown) => [unknown]);
  }

  variantOf(cell: number): string {
    return this.signs[cell].join("");
  }

  /** For 1-forms and 2-forms. A 2-form has no curls. */
  shapesAt(cell: number, reference: Vector): Shapes {
    const [own, frame] = [this.table(reference), this.geometries[cell].frameAt(reference)];
    const shapes =
      this.form === 1
        ? mapEdgeShapes(own, frame)
        : {
            values: combineAlong(own.values, frame.tangents, 1 / frame.jacobian),
            curls: [],
          };
    this.signs[cell].forEach((sign, i) => {
      if (sign > 0) return;
      for (const parts of this.form === 1 ? [shapes.values, shapes.curls] : [shapes.values])
        for (const axis of AXES) parts[3 * i + axis] *= -1;
    });
    return shapes;
  }

  /** Where each of a cell's functions is 1. */
  referenceNodes(): Vector[] {
    return this.indices.map((index) => vectorOf((axis) => this.points[index[axis] % 2][index[axis] >> 1]));
  }

  /** The degrees of freedom (23) and (24) of a field, for all `total` unknowns. */
  interpolate(field: (point: Vector, cell: number) => Vector): Float64Array {
    const [values, nodes] = [new Float64Array(this.total), this.referenceNodes()];
    this.geometries.forEach(({ pointAt, frameAt }, cell) =>
      this.indices.forEach((index, i) => {
        const node = nodes[i];
        const [{ tangents, gradients, jacobian }, axis] = [frameAt(node), this.directionOf(index)];
        const gauge = this.form === 1 ? tangents[axis] : scaled(gradients[axis], jacobian);
        values[this.unknowns[cell][i]] = this.signs[cell][i] * dot(field(pointAt(node), cell), gauge);
      }),
    );
    return values;
  }

  /** The gradient, curl or divergence (40), into the space of the next form. It needs no metric, and has `total` columns. */
  derivativeInto(next: HexahedralSpace): SparseMatrix {
    const slopes = this.points[1].map((x) => lagrangeSlopes(this.points[0], x));
    const places = new Map(this.indices.map((index, i) => [index.join(), i]));
    const local = next.indices.map((target) =>
      AXES.filter((axis) => target[axis] % 2 === 1).flatMap((axis) => {
        const sign = this.form === 1 && axis !== (next.directionOf(target) + 1) % 3 ? -1 : 1;
        return slopes[target[axis] >> 1].map((slope, m) => [
          places.get(target.with(axis, 2 * m).join()) ?? 0,
          sign * slope,
        ]);
      }),
    );
    // Cells that share a row agree on it, so it is set and never summed.
    const rows: Terms[] = [];
    next.unknowns.forEach((targets, cell) =>
      targets.forEach((target, i) => {
        rows[target] ??= local[i].map(([j, weight]) => [
          this.unknowns[cell][j],
          next.signs[cell][i] * this.signs[cell][j] * weight,
        ]);
      }),
    );
    return packRows(rows);
  }

  /** A 1-form points along its open axis, and a 2-form along its closed one. */
  private directionOf(index: Vector): number {
    return index.findIndex((i) => i % 2 === (this.form === 1 ? 1 : 0));
  }

  /** An edge or face has its origin at its lowest vertex, and its first axis towards the lower neighbour of that. */
  private orient(cell: number, index: Vector): Slot & { sign: number } {
    const last = 2 * this.degree;
    const free = AXES.filter((axis) => index[axis] > 0 && index[axis] < last);
    const isHigh = (corner: number, axis: number): boolean => ((corner >> axis) & 1) === 1;
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].filter((corner) =>
      AXES.every((axis) => free.includes(axis) || isHigh(corner, axis) === (index[axis] === last)),
    );
    if (free.length === 3) return { corners, name: index.join(), sign: 1 };

    const rank = (corner: number): number =>
      this.scene.connectivity.ranks[this.scene.mesh.cells[cell][corner]];
    const origin = corners.reduce((lowest, corner) => (rank(corner) < rank(lowest) ? corner : lowest));
    const axes = free.toSorted((a, b) => rank(origin ^ (1 << a)) - rank(origin ^ (1 << b)));
    const name = axes.map((axis) => (isHigh(origin, axis) ? last - index[axis] : index[axis])).join();
    const heading = (axis: number): Vector => axisVector(axis, isHigh(origin, axis) ? -1 : 1);
    if (this.form === 0) return { corners, name, sign: 1 };
    const direction = this.directionOf(index);
    const shared = this.form === 1 ? heading(direction) : cross(heading(axes[0]), heading(axes[1]));
    return { corners, name, sign: shared[direction] };
  }

  private referenceShapes(reference: Vector): Shapes {
    const [values, slopes] = [lagrangeValues, lagrangeSlopes].map((evaluate) =>
      reference.map((t) => this.points.map((points) => evaluate(points, t))),
    );
    return toShapes(
      this.indices.map((index) => {
        const productWith = (differentiated: number): number =>
          index.reduce(
            (partial, i, axis) => partial * (axis === differentiated ? slopes : values)[axis][i % 2][i >> 1],
            1,
          );
        const direction = axisVector(this.directionOf(index));
        return { value: scaled(direction, productWith(-1)), curl: cross(vectorOf(productWith), direction) };
      }),
    );
  }
}
