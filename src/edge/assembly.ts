/** Integrals over a space's cells and faces: its matrices, its loads, and the errors of its fields. */
import { cross, dot, minus, norm, plus, scaled, unit, type Vector, vectorOf } from "../geometry/vectors";
import { FACES, meanOf, REFERENCE_VERTICES, weighted } from "../mesh/solid/mesh";
import { cellRule, faceRule, type Quadrature } from "../mesh/solid/quadrature";
import type { SparseMatrix } from "../numerics/sparse";
import { dropRounding, type Patch, semidefiniteFactor, sumPatches } from "../numerics/sparse-algebra";
import { type Coefficient, coefficientOf } from "./medium";
import { combineAlong, outlineKey, type Part, type Space } from "./spaces/space";

export type Field = (point: Vector) => Vector;
export type Side = [Space, Part];

/** A quadrature rule that is exact for a product of two of the space's functions, with `extra` degrees to spare. */
export const ruleFor = ({ scene: { mesh }, degree }: Space, extra = 0): Quadrature =>
  cellRule(mesh.shape, 2 * degree + extra + (mesh.shape === "hexahedron" ? 2 : 0));

/** Adds weight · left_i · right_j to each entry (i, j). */
export function addOuter(block: Float64Array, left: number[], right: number[], weight: number): void {
  for (let i = 0, at = 0; i < left.length; i += 3) {
    const x = weight * left[i];
    const y = weight * left[i + 1];
    const z = weight * left[i + 2];
    for (let j = 0; j < right.length; j += 3)
      block[at++] += x * right[j] + y * right[j + 1] + z * right[j + 2];
  }
}

/** Each cell's ∫ left_i · coefficient · right_j. Cells that are alike share one array. */
export function cellMatrices(
  [rows, rowPart]: Side,
  [columns, columnPart]: Side,
  coefficient: Coefficient,
): Float64Array[] {
  const known = new Map<string, Float64Array>();
  const rules = [ruleFor(rows), ruleFor(rows, 2)];
  return rows.geometries.map(({ nodes, pointAt, frameAt }, cell) => {
    const constant = coefficient.uniformIn(cell);
    const key = `${outlineKey(nodes)} ${rows.variantOf(cell)} ${columns.variantOf(cell)} ${String(constant ?? `cell ${cell}`)}`;
    const found = known.get(key);
    if (found) return found;
    const block = new Float64Array(rows.unknowns[cell].length * columns.unknowns[cell].length);
    const { points, weights } = rules[constant === undefined ? 1 : 0];
    for (let q = 0; q < points.length && constant !== 0; q++) {
      const tensor = constant ?? coefficient.at(cell, pointAt(points[q]));
      const left = rows.shapesAt(cell, points[q]);
      const right = (rows === columns ? left : columns.shapesAt(cell, points[q]))[columnPart];
      const volume = weights[q] * frameAt(points[q]).jacobian;
      if (typeof tensor === "number") addOuter(block, left[rowPart], right, volume * tensor);
      else addOuter(block, left[rowPart], combineAlong(right, tensor), volume);
    }
    known.set(key, dropRounding(block));
    return block;
  });
}

/** Its rows are the free unknowns. So are its columns, unless those on metal are asked for too. */
export function assemble(
  rows: Side,
  columns: Side,
  coefficient: Coefficient,
  width: "size" | "total" = "size",
): SparseMatrix {
  const patches = cellMatrices(rows, columns, coefficient).map((values, cell): Patch => ({
    rows: rows[0].unknowns[cell],
    columns: columns[0].unknowns[cell],
    values,
  }));
  return sumPatches(patches, [rows[0].size, columns[0][width]]);
}

export const massMatrix = (space: Space, coefficient: Coefficient, width?: "total"): SparseMatrix =>
  assemble([space, "values"], [space, "values"], coefficient, width);

export const stiffnessMatrix = (space: Space, inverseMu: Coefficient, width?: "total"): SparseMatrix =>
  assemble([space, "curls"], [space, "curls"], inverseMu, width);

/**
 * A C for which CᵀC is the stiffness matrix. That product stays semidefinite when it is rounded to float32, where the
 * matrix itself would let gradient fields grow.
 */
export function stiffnessFactor(space: Space, inverseMu: Coefficient): SparseMatrix {
  const known = new Map<Float64Array, Float64Array>();
  let height = 0;
  const patches = cellMatrices([space, "curls"], [space, "curls"], inverseMu).map((block, cell): Patch => {
    const columns = space.unknowns[cell];
    const values = known.get(block) ?? semidefiniteFactor(block, columns.length);
    known.set(block, values);
    return { rows: Array.from({ length: values.length / columns.length }, () => height++), columns, values };
  });
  return sumPatches(patches, [height, space.size]);
}

export interface FacePoint {
  reference: Vector;
  point: Vector;
  /** Outwards. */
  normal: Vector;
  area: number;
}

const faceRules = new Map<string, Quadrature>();

export function facePoints(
  { scene, geometries }: Space,
  cell: number,
  face: number,
  degree: number,
): FacePoint[] {
  const { shape } = scene.mesh;
  const key = `${shape} ${face} ${degree}`;
  const rule = faceRules.get(key) ?? faceRule(shape, face, degree);
  faceRules.set(key, rule);
  const [origin, first, second] = FACES[shape][face].map((corner) => REFERENCE_VERTICES[shape][corner]);
  const sides = [minus(first, origin), minus(second, origin)];
  const sense = Math.sign(dot(cross(sides[0], sides[1]), minus(origin, meanOf(REFERENCE_VERTICES[shape]))));
  return rule.points.map((reference, q) => {
    const { tangents } = geometries[cell].frameAt(reference);
    const spanned = cross(weighted(tangents, sides[0]), weighted(tangents, sides[1]));
    return {
      reference,
      point: geometries[cell].pointAt(reference),
      normal: scaled(unit(spanned), sense),
      area: rule.weights[q] * norm(spanned),
    };
  });
}

/** Silver and Müller's absorbing condition, as a loss: ∮ √(ε/μ) (n × w_i)·(n × w_j) over the open faces. */
function absorberPatches(space: Space): Patch[] {
  const admittance = coefficientOf(space.scene, ({ epsilon, mu }) => Math.sqrt(epsilon / mu));
  return space.scene.connectivity.facesOn("open").map(([cell, face]) => {
    const unknowns = space.unknowns[cell];
    const values = new Float64Array(unknowns.length ** 2);
    for (const { reference, point, normal, area } of facePoints(space, cell, face, 2 * space.degree + 2)) {
      const turns = [0, 1, 2].map((axis) =>
        cross(
          normal,
          vectorOf((k) => Number(k === axis)),
        ),
      );
      const tangential = combineAlong(space.shapesAt(cell, reference).values, turns);
      addOuter(values, tangential, tangential, area * admittance.at(cell, point));
    }
    return { rows: unknowns, columns: unknowns, values: dropRounding(values) };
  });
}

/** Conduction and the open faces together. Undefined if nothing is lost. */
export function lossMatrix(space: Space, conductivity: Coefficient): SparseMatrix | undefined {
  const conducts = space.unknowns.some((_, cell) => conductivity.uniformIn(cell) !== 0);
  const inside = conducts ? cellMatrices([space, "values"], [space, "values"], conductivity) : [];
  const patches = [
    ...inside.map((values, cell) => ({ rows: space.unknowns[cell], columns: space.unknowns[cell], values })),
    ...absorberPatches(space),
  ];
  return patches.length > 0 ? sumPatches(patches, [space.size, space.size]) : undefined;
}

/** ∫ field · w_i for the free unknowns. */
export function loadOf(
  space: Space,
  field: (point: Vector, cell: number) => Vector,
  rule = ruleFor(space, 5),
): Float64Array {
  const load = new Float64Array(space.total);
  space.geometries.forEach(({ pointAt, frameAt }, cell) =>
    rule.points.forEach((reference, q) => {
      const [x, y, z] = scaled(
        field(pointAt(reference), cell),
        rule.weights[q] * frameAt(reference).jacobian,
      );
      const { values } = space.shapesAt(cell, reference);
      space.unknowns[cell].forEach(
        (unknown, i) => (load[unknown] += x * values[3 * i] + y * values[3 * i + 1] + z * values[3 * i + 2]),
      );
    }),
  );
  return load.slice(0, space.size);
}

/** A field's value or curl. Unknowns beyond the end of `weights` are zero. */
export function evaluate(
  [space, part]: Side,
  weights: ArrayLike<number>,
  cell: number,
  reference: Vector,
): Vector {
  const parts = space.shapesAt(cell, reference)[part];
  return space.unknowns[cell].reduce<Vector>(
    (total, unknown, i) =>
      plus(total, [parts[3 * i], parts[3 * i + 1], parts[3 * i + 2]], weights[unknown] ?? 0),
    [0, 0, 0],
  );
}

/** For each cell, the integral of the squared error in a field's value or curl. */
export function squaredErrors(
  side: Side,
  weights: ArrayLike<number>,
  exact: Field,
  rule = ruleFor(side[0], 5),
): number[] {
  return side[0].geometries.map(({ pointAt, frameAt }, cell) =>
    rule.points.reduce((total, reference, q) => {
      const gap = minus(evaluate(side, weights, cell, reference), exact(pointAt(reference)));
      return total + rule.weights[q] * frameAt(reference).jacobian * dot(gap, gap);
    }, 0),
  );
}
