/** Chapter 6 of Harutyunyan's thesis: leapfrog with E and H both on edges. */
import { loadOf, squaredErrors } from "../../edge/assembly";
import { uniform } from "../../edge/medium";
import { frequenciesBelow, pencilOf } from "../../edge/modes";
import { tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { composed } from "../../edge/stepping/composed";
import { solveMass } from "../../edge/stepping/operators";
import { type TwoEdgeSystem, twoEdgeSystem } from "../../edge/systems";
import { STAGGERED_CO2, STEPPERS } from "../../numerics/damped-steppers";
import { applySparse, innerProduct } from "../../numerics/sparse-algebra";
import { atMost, type Check, near, nearRelative, type PaperCase } from "../checks";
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

const drivenCavity = (rows: number[][]): PaperCase => ({
  name: `8. Driven cavity, Kuhn ${rows.map(([count]) => count).join(" and ")}`,
  isSlow: rows[0][0] > 4,
  fitsFloat32: true,
  async run(context) {
    const checks: Check[] = [];
    for (const [count, limit, ofE, ofH] of rows) {
      const system = kuhn(count);
      const { space, magnetic, magneticMass } = system;
      const loads = [driven("v", scaledBy(loadOf(space, cubeMode), 1 - 2 * Math.PI ** 2), "cos(t)")];
      const initial = { u: solveMass(magneticMass, loadOf(magnetic[0], cubeModeCurl)).values };
      // CO2 is the same scheme, with H at whole steps the mean of the half steps round them.
      const { u, v, stableDt } = await runSystem(
        { system, integrator: composed(STEPPERS.co2), loads, initial, until: 10, steps: 40 * count },
        context,
      );
      checks.push(
        nearRelative(`Kuhn ${count}: largest step × n`, stableDt * count, limit, 0.01, "prototype"),
        nearRelative(
          `Kuhn ${count}: error of E`,
          rootOfSum(squaredErrors([space, "values"], v, times(cubeMode, Math.sin(10)))),
          ofE,
          0.05,
          "prototype",
        ),
        nearRelative(
          `Kuhn ${count}: error of H`,
          rootOfSum(squaredErrors(magnetic, u, times(cubeModeCurl, Math.cos(10)))),
          ofH,
          0.05,
          "prototype",
        ),
      );
    }
    return checks;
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

// prettier-ignore
export const leapfrogCases: PaperCase[] = [
  drivenCavity([[2, 0.766, 1.8, 2.12], [4, 0.694, 0.665, 0.932]]),
  drivenCavity([[8, 0.665, 0.203, 0.43]]),
  energy,
  spurious,
  solidEndurance("edge-leapfrog"),
];
