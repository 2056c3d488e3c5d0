/** ε, 1/μ and σ, as the weights of integrals. */
import type { Vector } from "../geometry/vectors";
import type { Properties } from "../materials/fill";
import { centreOfCell } from "../mesh/solid/mesh";
import type { SolidScene } from "../mesh/solid/scene";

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

export const mediumOf = (scene: SolidScene): Medium<number> => ({
  epsilon: coefficientOf(scene, ({ epsilon }) => epsilon),
  inverseMu: coefficientOf(scene, ({ mu }) => 1 / mu),
  conductivity: coefficientOf(scene, ({ conductivity }) => conductivity),
});

/** Each cell's value at its centre. */
export const cellValues = ({ mesh }: SolidScene, coefficient: Coefficient<number>): number[] =>
  mesh.cells.map((_, cell) => coefficient.uniformIn(cell) ?? coefficient.at(cell, centreOfCell(mesh, cell)));
