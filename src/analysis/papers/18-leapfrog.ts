/** Chapter 6 of Harutyunyan's thesis: leapfrog with E and H both on edges. */
import { loadOf, squaredErrors } from "../../edge/assembly";
import { uniform } from "../../edge/medium";
import { frequenciesBelow, pencilOf } from "../../edge/modes";
import { edgeIntegrals, tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { composed } from "../../edge/stepping/composed";
import { solveMass } from "../../edge/stepping/operators";
import { type Mass, type TwoEdgeSystem, twoEdgeSystem } from "../../edge/systems";
import { hodgeProjection } from "../../methods/edge-leapfrog/hodge";
import { innerProduct } from "../../numerics/arrays";
import { STAGGERED_CO2, STEPPERS } from "../../numerics/damped-steppers";
import { applySparse } from "../../numerics/sparse-algebra";
import {
  atLeast,
  atMost,
  lastOrder,
  type CaseContext,
  type Check,
  near,
  nearRelative,
  type PaperCase,
} from "../checks";
import {
  cubeMode,
  cubeModeCurl,
  cutCube,
  driven,
  rootOfSum,
  runSystem,
  scaledBy,
  solidEndurance,
  times,
  vacuum,
} from "./edge-runs";

function kuhn(count: number): TwoEdgeSystem {
  const scene = cutCube(count, "six");
  return twoEdgeSystem(
    tetrahedralSpace(scene, "whitney"),
    tetrahedralSpace(scene, "whitney", false),
    vacuum(),
    uniform(1),
  );
}

/** ‖field − amplitude · shape‖², from the shape's load and its own squared norm. */
const squaredGap = (
  field: Float64Array,
  { matrix }: Mass,
  load: Float64Array,
  square: number,
  amplitude: number,
): number =>
  innerProduct(field, applySparse(matrix, field)) -
  2 * amplitude * innerProduct(field, load) +
  amplitude ** 2 * square;

const ERRORS = [
  "E over space and time",
  "H over space and time",
  "E at the end",
  "H at the end",
  "B by Hodge's projection",
  "B by summing curls",
];

// By the cubes a side: the largest step times that number, and then the `ERRORS`.
const DRIVEN: Record<number, number[]> = {
  2: [0.766, 7.19, 5.57, 1.8, 2.12, 1.41, 74],
  4: [0.694, 2.64, 2.5, 0.665, 0.932, 0.851, 56],
  8: [0.665, 0.795, 1.12, 0.203, 0.43, 0.456, 33],
};

async function drivenErrors(
  count: number,
  context: CaseContext,
): Promise<{ limit: number; errors: number[] }> {
  const system = kuhn(count);
  const { space, mass, magnetic, magneticMass } = system;
  const [ofE, ofH, dt] = [loadOf(space, cubeMode), loadOf(magnetic[0], cubeModeCurl), 0.25 / count];
  const squares = [0, 0];
  // (6.61): B is the curl of this, and so has no divergence.
  const potential = edgeIntegrals(space, cubeMode).slice(0, space.size);
  // CO2 is the same scheme, with H at whole steps the mean of the half steps round them.
  const { u, v, stableDt } = await runSystem(
    {
      system,
      integrator: composed(STEPPERS.co2),
      loads: [driven("v", scaledBy(ofE, 1 - 2 * Math.PI ** 2), "cos(t)")],
      initial: { u: solveMass(magneticMass, ofH).values },
      until: 10,
      steps: 40 * count,
      watch(state, step) {
        squares[0] += dt * squaredGap(state.v, mass, ofE, 3 / 4, Math.sin(step * dt));
        squares[1] += dt * squaredGap(state.u, magneticMass, ofH, 1.5 * Math.PI ** 2, Math.cos(step * dt));
        if (step < 40 * count) state.v.forEach((value, edge) => (potential[edge] -= dt * value));
      },
    },
    context,
  );
  const [{ faces, flux }, exact] = [
    hodgeProjection(magnetic[0], u, uniform(1)),
    times(cubeModeCurl, Math.cos(10)),
  ];
  const atEnd = [
    squaredErrors([space, "values"], v, times(cubeMode, Math.sin(10))),
    squaredErrors(magnetic, u, exact),
    squaredErrors(faces, flux, exact),
    squaredErrors([space, "curls"], potential, exact),
  ];
  return { limit: stableDt, errors: [...squares.map(Math.sqrt), ...atEnd.map(rootOfSum)] };
}

const drivenCavity = (counts: number[]): PaperCase => ({
  name: `8. Driven cavity, Kuhn ${counts.join(" and ")}`,
  isSlow: counts.includes(8),
  fitsFloat32: true,
  async run(context) {
    const [checks, all]: [Check[], number[][]] = [[], []];
    for (const count of counts) {
      const [[longest, ...expected], { limit, errors }] = [DRIVEN[count], await drivenErrors(count, context)];
      all.push(errors);
      checks.push(
        nearRelative(`Kuhn ${count}: largest step × n`, limit * count, longest, 0.01, "prototype"),
        ...ERRORS.map((name, k) =>
          nearRelative(`Kuhn ${count}: error of ${name}`, errors[k], expected[k], 0.05, "prototype"),
        ),
      );
    }
    const orders = [0, 1].map((k) =>
      atLeast(`order of ${ERRORS[k]}`, lastOrder(all.map((errors) => errors[k])), 0.9, "order"),
    );
    return [...checks, ...orders];
  },
});

const energy: PaperCase = {
  name: "9. Energy",
  fitsFloat32: true,
  async run(context) {
    const system = kuhn(4);
    const { space, magnetic, mass, magneticMass, curl } = system;
    const [dt, steps] = [1 / 16, context.gpu ? 1000 : 160];
    const invariants: number[] = [];
    await runSystem(
      {
        system,
        integrator: composed(STAGGERED_CO2),
        initial: { u: new Float64Array(magnetic[0].size).fill(0.5), v: new Float64Array(space.size).fill(1) },
        tolerance: 1e-15,
        until: steps * dt,
        steps,
        // (6.56), where Mμ times H half a step earlier is Mμ·h + Δt·K·e.
        watch: ({ u, v }) =>
          invariants.push(
            innerProduct(v, applySparse(mass.matrix, v)) +
              innerProduct(u, applySparse(magneticMass.matrix, u)) +
              dt * innerProduct(u, applySparse(curl, v)),
          ),
      },
      context,
    );
    return [
      atMost(
        "variation of the invariant",
        Math.max(...invariants) / Math.min(...invariants) - 1,
        context.gpu ? 1e-5 : 1e-12,
        "printed",
      ),
    ];
  },
};

const spurious: PaperCase = {
  name: "Spurious modes of E and H on edges",
  run: () => [
    {
      ...near(
        "Kuhn 4: lowest ω²",
        frequenciesBelow(pencilOf(kuhn(4)), 3.8, 1e-4)[0] ** 2,
        13.21,
        0.005,
        "prototype",
      ),
      note: "The cube's lowest true mode is at 19.74. The thesis does not mention these.",
    },
  ],
};

export const leapfrogCases: PaperCase[] = [
  drivenCavity([2, 4]),
  drivenCavity([4, 8]),
  energy,
  spurious,
  solidEndurance("edge-leapfrog"),
];
