/**
 * Maxwell's equations after each discretisation in space. All take the form of Botchev and Verwer,
 *
 *   Mu u′ = −K v + ju(t)        Mv v′ = F u − S v + jv(t)
 *
 * with v = E. For the curl-curl methods u is the vector potential, so K and Mu are the identity and F is the stiffness.
 * That is their papers' equation for E, integrated once in time: it takes J for ∂J/∂t, and gives H as well.
 */
import type { Matrix } from "../numerics/krylov/operations";
import type { SparseMatrix } from "../numerics/sparse";
import { buildRows, diagonalMatrix } from "../numerics/sparse-algebra";
import { transposeSparse } from "../numerics/sparse-product";
import { assemble, lossMatrix, massMatrix, type Side, stiffnessFactor } from "./assembly";
import { cellValues, type Coefficient, type Medium, uniform } from "./medium";
import { curlCurlMatrix, type Penalty } from "./penalty";
import type { DiscontinuousSpace } from "./spaces/discontinuous";
import type { HexahedralSpace } from "./spaces/hexahedral";
import type { Space } from "./spaces/space";

export interface Mass {
  matrix: SparseMatrix;
  groups: Space["groups"];
}

export interface MaxwellSystem {
  /** The space of v. */
  space: Space;
  /** What gives H or, if `isInduction`, B, from u. */
  magnetic: Side;
  isInduction: boolean;
  mass: Mass;
  loss?: SparseMatrix;
  /** K and Mu, where they are not the identity. */
  curl?: SparseMatrix;
  magneticMass?: Mass;
  /** F, and the G for which uᵀGu is twice the magnetic energy, as factors in the order that they act. */
  force: Matrix[];
  storage: Matrix[];
  /** Set if F is not semidefinite once it is rounded to float32. */
  needsShift?: boolean;
}

const electric = (space: Space, medium: Medium): Pick<MaxwellSystem, "space" | "mass" | "loss"> => ({
  space,
  mass: { matrix: massMatrix(space, medium.epsilon), groups: space.groups },
  loss: lossMatrix(space, medium.conductivity),
});

/** The curl-curl equation on edge elements. */
export function conformingSystem(space: Space, medium: Medium): MaxwellSystem {
  const factor = stiffnessFactor(space, medium.inverseMu);
  const force = [factor, transposeSparse(factor, space.size)];
  return { ...electric(space, medium), magnetic: [space, "curls"], isInduction: true, force, storage: force };
}

/** The same on discontinuous elements, each of which takes the material at its centre. */
export function discontinuousSystem(
  space: DiscontinuousSpace,
  medium: Medium<number>,
  penalty: Penalty,
): MaxwellSystem {
  const [epsilon, inverseMu, conductivity] = [medium.epsilon, medium.inverseMu, medium.conductivity].map(
    (each) => cellValues(space.scene, each),
  );
  const perCell = space.unknowns[0].length;
  const matrix = diagonalMatrix(new Float64Array(space.size).map((_, i) => epsilon[Math.floor(i / perCell)]));
  const force = [curlCurlMatrix({ space, penalty, inverseMu })];
  return {
    space,
    magnetic: [space, "curls"],
    isInduction: true,
    mass: { matrix, groups: space.groups },
    loss: lossMatrix(space, { at: (cell) => conductivity[cell], uniformIn: (cell) => conductivity[cell] }),
    force,
    storage: force,
    needsShift: true,
  };
}

/** The columns below `width`. */
export function leftPart({ offsets, columns, weights }: SparseMatrix, width: number): SparseMatrix {
  return buildRows([offsets.length - 1, width], columns.length, (row, add) => {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) add(columns[k], weights[k]);
  });
}

/** E on edges and u = B on faces. */
export function mixedSystem(edges: HexahedralSpace, faces: HexahedralSpace, medium: Medium): MaxwellSystem {
  const curl = leftPart(edges.derivativeInto(faces), edges.size);
  const reluctance = massMatrix(faces, medium.inverseMu);
  return {
    ...electric(edges, medium),
    magnetic: [faces, "values"],
    isInduction: true,
    curl,
    force: [reluctance, transposeSparse(curl, edges.size)],
    storage: [reluctance],
  };
}

export type TwoEdgeSystem = MaxwellSystem & Required<Pick<MaxwellSystem, "curl" | "magneticMass">>;

/** E and u = H both on edges. */
export function twoEdgeSystem(space: Space, magnetic: Space, medium: Medium, mu: Coefficient): TwoEdgeSystem {
  const curl = assemble([magnetic, "values"], [space, "curls"], uniform(1));
  const matrix = massMatrix(magnetic, mu);
  return {
    ...electric(space, medium),
    magnetic: [magnetic, "values"],
    isInduction: false,
    curl,
    magneticMass: { matrix, groups: magnetic.groups },
    force: [transposeSparse(curl, space.size)],
    storage: [matrix],
  };
}
