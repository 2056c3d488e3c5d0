import { massMatrix, stiffnessMatrix } from "../../edge/assembly";
import { checkHasUnknowns } from "../../edge/discretise";
import {
  complete,
  discretiseHarmonic,
  type Harmonic,
  type PhasorData,
  solveOffResonance,
  squaredFrequency,
} from "../../edge/harmonic";
import { type Medium, isotropicMediumOf } from "../../edge/medium";
import { locatorOf, meshFor, mostCells, sourceLoads } from "../../edge/scene";
import type { Space } from "../../edge/spaces/space";
import { tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { createCpu, createGpu } from "../../edge/stepping/steppers";
import { minus, norm } from "../../geometry/vectors";
import { cornersOf, meanOf, signedVolume } from "../../mesh/solid/mesh";
import type { SolidScene } from "../../mesh/solid/scene";
import { addSparse, diagonalMatrix, diagonalOf } from "../../numerics/sparse-algebra";
import { InputError } from "../../scenario/errors";
import type { Scenario } from "../../scenario/schema";
import type { Settings } from "../../solver/contract";
import type { SolveOptions } from "../../solver/machine/solve";
import type { SolidDiscretisation, SolidSolver } from "../../solver/solid-contract";
import { estimate } from "./estimator";
import { estimateOnGpu } from "./gpu-estimator";
import { MARKING, refine } from "./refine";

const MESHING = { shape: "tetrahedron", degree: 1, entriesPerCell: 36, isRefinable: true } as const;
/** The estimate needs fewer digits than the answer. */
const ESTIMATING_TOLERANCE = 1e-4;

/** The preconditioner is the diagonal of S + |k²|M, since that of the operator itself can pass through zero. */
export function conformingHarmonic(space: Space, medium: Medium, squared: number): Harmonic {
  const [stiffness, mass] = [stiffnessMatrix(space, medium.inverseMu), massMatrix(space, medium.epsilon)];
  const inertia = diagonalOf(mass);
  const preconditioner = diagonalMatrix(
    diagonalOf(stiffness).map((value, i) => 1 / (value + Math.abs(squared) * inertia[i])),
  );
  return { operator: addSparse(stiffness, mass, -squared), mass, preconditioner, squared };
}

export interface Cycle {
  space: Space;
  /** The square of each cell's estimate. */
  squares: number[];
}

/** Yields each mesh that it solves on, and returns the one that the last of them calls for. */
export async function* adaptiveCycles(
  scenario: Scenario,
  settings: Settings,
  cycles: number,
  options?: SolveOptions,
): AsyncGenerator<Cycle, SolidScene> {
  const { resolution, capacity, choices } = settings;
  const squared = squaredFrequency(scenario);
  let scene = meshFor(scenario, settings, MESHING);
  for (let cycle = 0; cycle < cycles; cycle++) {
    const [space, medium, { mesh }] = [tetrahedralSpace(scene, "whitney"), isotropicMediumOf(scene), scene];
    checkHasUnknowns(space);
    const harmonic = conformingHarmonic(space, medium, squared);
    const { loads, places } = sourceLoads(scenario, space, locatorOf(space), resolution);
    const squares = mesh.cells.map(() => 0);
    for (const { vector } of loads) {
      const { values } = await solveOffResonance(harmonic, vector, ESTIMATING_TOLERANCE, options);
      const own = options?.device
        ? await estimateOnGpu(options.device, space, values, { medium, squared })
        : estimate(space, values, { medium, squared }).squares;
      own.forEach((square, cell) => (squares[cell] += square));
    }
    // A point current's field has no finite energy, so its error would draw every refinement to it.
    for (const cell of mesh.cells.keys()) {
      const corners = cornersOf(mesh, cell);
      const isSmall = 6 * signedVolume(corners) * resolution ** 3 < 0.3;
      if (isSmall && places.some((place) => norm(minus(place, meanOf(corners))) * resolution < 1.5))
        squares[cell] = 0;
    }
    yield { space, squares };
    scene = refine(scene, MARKING[choices.marking](squares, mesh));
    if (scene.mesh.cells.length > mostCells(capacity, MESHING))
      throw InputError.at(
        ["solver", "options", "cycles"],
        `There is memory for only ${cycle} refinements of this mesh.`,
      );
  }
  return scene;
}

function discretiseOn(
  scenario: Scenario,
  settings: Settings,
  scene: SolidScene,
): SolidDiscretisation<PhasorData> {
  const space = tetrahedralSpace(scene, "whitney");
  return discretiseHarmonic(
    scenario,
    settings,
    space,
    conformingHarmonic(space, isotropicMediumOf(scene), squaredFrequency(scenario)),
  );
}

export const solver: SolidSolver<PhasorData> = {
  discretise: (scenario, settings) => discretiseOn(scenario, settings, meshFor(scenario, settings, MESHING)),
  async adapt(scenario, settings, { signal, onProgress } = {}) {
    const count = settings.options.cycles;
    let cycle = 1;
    const cycles = adaptiveCycles(scenario, settings, count, {
      signal,
      onProgress: (progress) => onProgress?.({ ...progress, stage: `Refinement ${cycle} of ${count}` }),
    });
    for (; ; cycle++) {
      const next = await cycles.next();
      if (next.done) return discretiseOn(scenario, settings, next.value);
    }
  },
  complete,
  createCpu,
  createGpu,
};
