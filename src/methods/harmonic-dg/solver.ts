import {
  complete,
  discretiseHarmonic,
  type Harmonic,
  type PhasorData,
  squaredFrequency,
} from "../../edge/harmonic";
import { cellValues, isotropicMediumOf } from "../../edge/medium";
import { type CurlCurl, curlCurlMatrix, type Penalty } from "../../edge/penalty";
import { meshFor } from "../../edge/scene";
import { discontinuousSpace } from "../../edge/spaces/discontinuous";
import { functionsPerCell } from "../../edge/spaces/tetrahedral";
import { createCpu, createGpu } from "../../edge/stepping/steppers";
import type { SolidScene } from "../../mesh/solid/scene";
import { blockAt, type BlockMatrix, BlockMatrixBuilder } from "../../numerics/block-sparse";
import { invertByLu } from "../../numerics/dense-inverse";
import { diagonalMatrix } from "../../numerics/sparse-algebra";
import type { SolidSolver } from "../../solver/solid-contract";

/** η + n_f of (20), and the constant of (17). */
export const PENALTIES: Record<string, Penalty> = {
  lifting: { flux: "lifting", constant: 24 },
  interior: { flux: "interior", constant: 10 },
};

/** (50): the inverse of each cell's own block, with `shifts` added to make it definite. */
function blockPreconditioner(operator: BlockMatrix, shifts: number[]): BlockMatrix {
  const size = operator.blockSize;
  const builder = new BlockMatrixBuilder(size);
  shifts.forEach((shift, cell) => {
    const block = blockAt(operator, operator.offsets[cell]).map(
      (value, at) => value + (at % (size + 1) === 0 ? shift : 0),
    );
    builder.addRow([[cell, invertByLu(block, size)]]);
  });
  return builder.build();
}

export function harmonicForm(
  scene: SolidScene,
  degree: number,
  penalty: Penalty,
  squared: number,
  isPreconditioned = false,
): CurlCurl & Harmonic {
  const medium = isotropicMediumOf(scene);
  const [epsilon, inverseMu] = [medium.epsilon, medium.inverseMu].map((coefficient) =>
    cellValues(scene, coefficient),
  );
  const form = { space: discontinuousSpace(scene, degree), penalty, inverseMu };
  const operator = curlCurlMatrix(form, (cell) => -squared * epsilon[cell]);
  const mass = diagonalMatrix(
    new Float64Array(form.space.size).map((_, i) => epsilon[Math.floor(i / operator.blockSize)]),
  );
  const preconditioner = isPreconditioned
    ? blockPreconditioner(
        operator,
        epsilon.map((value) => 2 * squared * value),
      )
    : undefined;
  return { ...form, operator, mass, preconditioner, squared };
}

export const solver: SolidSolver<PhasorData> = {
  discretise(scenario, settings) {
    const { options, choices, switches } = settings;
    const { degree } = options;
    const scene = meshFor(scenario, settings, {
      shape: "tetrahedron",
      degree,
      entriesPerCell: 2.5 * functionsPerCell(degree) ** 2,
    });
    const { space, operator, mass, preconditioner, squared } = harmonicForm(
      scene,
      degree,
      PENALTIES[choices.flux],
      squaredFrequency(scenario),
      switches.preconditioned,
    );
    return discretiseHarmonic(scenario, settings, space, { operator, mass, preconditioner, squared });
  },
  complete,
  createCpu,
  createGpu,
};
