/** ε, 1/μ and σ, as the weights of integrals. */
import { scaled, toVector, type Vector } from "../geometry/vectors";
import type { Properties } from "../materials/fill";
import { dualBasis } from "../mesh/solid/locate";
import { centreOfCell, weighted } from "../mesh/solid/mesh";
import type { SolidScene } from "../mesh/solid/scene";
import { type TensorKey, tensorOf } from "../scenario/anisotropy";

/** A number, or the rows of a symmetric tensor. */
export type Tensor = number | Vector[];

export interface Coefficient<Value extends Tensor = Tensor> {
  at(cell: number, point: Vector): Value;
  /** Its value throughout a cell, if it has just one. */
  uniformIn(cell: number): Value | undefined;
}

export type Medium<Value extends Tensor = Tensor> = Record<
  "epsilon" | "inverseMu" | "conductivity",
  Coefficient<Value>
>;

export const uniform = <Value extends Tensor>(value: Value): Coefficient<Value> => ({
  at: () => value,
  uniformIn: () => value,
});

export function coefficientOf(
  scene: SolidScene,
  pick: (properties: Properties) => number,
): Coefficient<number> {
  const { mesh, fills } = scene;
  // A straight cell may reach a little outside its curved object, where a graded profile need not be valid.
  const reach = (cell: number): number =>
    Math.hypot(
      ...mesh.points[mesh.cells[cell][0]].map((at, axis) => at - mesh.points[mesh.cells[cell][1]][axis]),
    ) / 4;
  const constants = fills.map((fill) => (fill.isGraded ? undefined : pick(fill.at([0, 0, 0], 0))));
  const uniformIn = (cell: number): number | undefined => constants[mesh.regions[cell]];
  return {
    uniformIn,
    at: (cell, point) => uniformIn(cell) ?? pick(fills[mesh.regions[cell]].at(point, reach(cell))),
  };
}

export const applyTensor = (tensor: Tensor, vector: Vector): Vector =>
  typeof tensor === "number" ? scaled(vector, tensor) : weighted(tensor, vector);

/** A property with its anisotropy, or the inverse of that. */
export function propertyOf(scene: SolidScene, key: TensorKey, power: 1 | -1 = 1): Coefficient {
  const scalar = coefficientOf(scene, (properties) => properties[key] ** power);
  const tensors = scene.fills.map((fill) => {
    const rows = tensorOf(fill, key)?.map(toVector);
    return rows && (power < 0 ? dualBasis(rows) : rows);
  });
  const stretched = (cell: number, value: number): Tensor =>
    tensors[scene.mesh.regions[cell]]?.map((row) => scaled(row, value)) ?? value;
  return {
    at: (cell, point) => stretched(cell, scalar.at(cell, point)),
    uniformIn(cell) {
      const value = scalar.uniformIn(cell);
      return value && stretched(cell, value);
    },
  };
}

export const mediumOf = (scene: SolidScene): Medium => ({
  epsilon: propertyOf(scene, "epsilon"),
  inverseMu: propertyOf(scene, "mu", -1),
  conductivity: propertyOf(scene, "conductivity"),
});

/** For the methods that refuse tensors. */
export const isotropicMediumOf = (scene: SolidScene): Medium<number> => ({
  epsilon: coefficientOf(scene, ({ epsilon }) => epsilon),
  inverseMu: coefficientOf(scene, ({ mu }) => 1 / mu),
  conductivity: coefficientOf(scene, ({ conductivity }) => conductivity),
});

/** Each cell's value at its centre. */
export const cellValues = ({ mesh }: SolidScene, coefficient: Coefficient<number>): number[] =>
  mesh.cells.map((_, cell) => coefficient.uniformIn(cell) ?? coefficient.at(cell, centreOfCell(mesh, cell)));
