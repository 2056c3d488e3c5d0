/** The integrators, cavities and runs that the cases of Gautschi's scheme share. */
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { stiffnessMatrix } from "../../edge/assembly";
import { uniform } from "../../edge/medium";
import type { Integrator } from "../../edge/stepping/program";
import { conformingSystem, type MaxwellSystem } from "../../edge/systems";
import type { Filter } from "../../methods/gautschi/descriptor";
import { gautschi, leapfrog, newmark, type Process } from "../../methods/gautschi/filters";
import { sum } from "../../numerics/scalar";
import { applySparse, toDense } from "../../numerics/sparse-algebra";
import { lengthOf } from "../../solver/machine/solve";
import { type CaseContext } from "../checks";
import { cubes, formsOn } from "./14-meshes";
import { cubeMode, driven, runSystem, scaledBy, vacuum } from "./edge-runs";

export const adaptive = (tolerance: number): Integrator => gautschi({ tolerance, mostVectors: () => 40 });

/** It keeps the dimension of each step that it is shown. */
export function counted(
  process: Process,
  tolerance: number,
): { integrator: Integrator; dimensions: number[]; note: (memory: Float64Array) => void } {
  let at = 0;
  const dimensions: number[] = [];
  return {
    integrator: gautschi({
      process,
      tolerance,
      mostVectors: () => 24,
      onRecord: (scalar) => (at = scalar.at),
    }),
    dimensions,
    note: (memory) => dimensions.push(memory[at]),
  };
}

export const integratorOf = (name: Filter): Integrator =>
  ({ gautschi: adaptive(1e-4), newmark: newmark(uniform(1)), leapfrog })[name];

export interface Cavity {
  system: MaxwellSystem;
  /** The edge integrals of the cube's lowest mode. */
  shape: Float64Array;
}

export function cubic(count: number): Cavity {
  const [space] = formsOn(cubes(count), 1, [1]);
  return {
    system: conformingSystem(space, vacuum()),
    shape: space.interpolate(cubeMode).slice(0, space.size),
  };
}

/** All eigenvalues, and the maps to and from the weights of the eigenvectors. */
export function denseModes({ space, mass }: MaxwellSystem): {
  values: number[];
  weightsOf: Matrix;
  fieldOf: Matrix;
} {
  const [m, a] = [mass.matrix, stiffnessMatrix(space, uniform(1))].map((matrix) =>
    Matrix.from1DArray(space.size, space.size, toDense(matrix)),
  );
  const factor = new CholeskyDecomposition(m.add(m.transpose()).div(2)).lowerTriangularMatrix;
  const undo = inverse(factor);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    undo.mmul(a).mmul(undo.transpose()),
    { assumeSymmetric: true },
  );
  return {
    values: realEigenvalues,
    weightsOf: factor.mmul(eigenvectorMatrix).transpose(),
    fieldOf: undo.transpose().mmul(eigenvectorMatrix),
  };
}

/** The exact discrete solution is Σ cos ωt times the shape. Gives the largest error, relative to the shape. */
export async function drivenError(
  { system, shape }: Cavity,
  integrator: Integrator,
  rates: number[],
  until: number,
  steps: number,
  context: CaseContext,
  watch?: (memory: Float64Array) => void,
): Promise<number> {
  const [inertia, force] = [system.mass.matrix, stiffnessMatrix(system.space, uniform(1))].map((matrix) =>
    applySparse(matrix, shape),
  );
  const loads = rates.map((w) =>
    driven(
      "v",
      inertia.map((value, i) => w * w * value - force[i]),
      `cos(${w} * t)`,
    ),
  );
  let worst = 0;
  await runSystem(
    {
      system,
      integrator,
      loads,
      initial: { u: scaledBy(shape, rates.length) },
      until,
      steps,
      watch({ u, memory }, step) {
        const amplitude = sum(rates.map((w) => Math.cos((w * until * step) / steps)));
        worst = Math.max(
          worst,
          lengthOf(u.map((value, i) => value - amplitude * shape[i])) / lengthOf(shape),
        );
        watch?.(memory);
      },
    },
    context,
  );
  return worst;
}
