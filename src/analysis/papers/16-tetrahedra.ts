/** Section 4 of Botchev and Verwer: CO2 with E and H both on Whitney's edge elements, and H given on the walls. */
import { assemble, loadOf, massMatrix, squaredErrors } from "../../edge/assembly";
import { uniform } from "../../edge/medium";
import { edgeIntegrals, tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { composed } from "../../edge/stepping/composed";
import { solveMass } from "../../edge/stepping/operators";
import { twoEdgeSystem } from "../../edge/systems";
import { STEPPERS } from "../../numerics/damped-steppers";
import { sum } from "../../numerics/scalar";
import { applySparse } from "../../numerics/sparse-algebra";
import { atLeast, type CaseContext, type Check, lastOrder, type PaperCase } from "../checks";
import {
  cubeMode,
  cubeModeCurl,
  driven,
  rootOfSum,
  runSystem,
  scaledBy,
  shakenCube,
  times,
  vacuum,
} from "./edge-runs";

const RATES = [1, 1 / 2, 1 / 3];
const END = 10;
const summed = (term: (rate: number) => string): string => RATES.map((rate) => `(${term(rate)})`).join(" + ");

/** E = a(t)·Es and H = b(t)·curl Es, with a = Σ cos ωt and b′ = −a. */
async function errorsOn(levels: number, sigma: number, context: CaseContext): Promise<number[]> {
  const space = tetrahedralSpace(shakenCube(2, levels), "whitney");
  const system = twoEdgeSystem(space, space, vacuum(sigma), uniform(1));
  const onWalls = edgeIntegrals(space, cubeModeCurl).fill(0, 0, space.size);
  const shape = loadOf(space, cubeMode);
  const loads = [
    driven(
      "u",
      applySparse(massMatrix(space, uniform(1), "total"), onWalls),
      summed((w) => `cos(${w} * t)`),
    ),
    driven(
      "v",
      applySparse(assemble([space, "curls"], [space, "values"], uniform(1), "total"), onWalls),
      summed((w) => `-sin(${w} * t) / ${w}`),
    ),
    driven(
      "v",
      shape,
      summed((w) => `${(2 * Math.PI ** 2) / w - w} * sin(${w} * t) + ${sigma} * cos(${w} * t)`),
    ),
  ];
  const initial = { v: scaledBy(solveMass(system.mass, shape).values, 3) };
  const { u, v } = await runSystem(
    {
      system,
      integrator: composed(STEPPERS.co2),
      loads,
      initial,
      tolerance: 1e-7,
      until: END,
      steps: { share: 0.9 },
    },
    context,
  );
  const [a, b] = [sum(RATES.map((w) => Math.cos(w * END))), -sum(RATES.map((w) => Math.sin(w * END) / w))];
  const magnetic = scaledBy(onWalls, b);
  magnetic.set(u);
  return [
    rootOfSum(squaredErrors([space, "values"], v, times(cubeMode, a))),
    rootOfSum(squaredErrors([space, "values"], magnetic, times(cubeModeCurl, b))),
  ];
}

export const tetrahedra: PaperCase = {
  name: "E. Tetrahedra",
  async run(context) {
    const checks: Check[] = [];
    for (const sigma of [0, 6]) {
      const errors = [
        await errorsOn(0, sigma * Math.PI, context),
        await errorsOn(1, sigma * Math.PI, context),
      ];
      checks.push(
        ...["E", "H"].map((field, k) =>
          atLeast(`σ = ${sigma}π: order of ${field}`, lastOrder(errors.map((pair) => pair[k])), 0.8, "order"),
        ),
      );
    }
    return checks;
  },
};
