/** The frequency-domain methods at work, one solve at a time. */
import { solveOffResonance } from "../../edge/harmonic";
import { CPU_CAPACITY, settingsFor } from "../../engine/plan";
import { vectorOf } from "../../geometry/vectors";
import { adaptiveCycles } from "../../methods/adaptive-fem/solver";
import { solver } from "../../methods/harmonic-dg/solver";
import { sum } from "../../numerics/scalar";
import type { SolidComponent } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import type { SolveOptions } from "../../solver/machine/solve";
import { type Cut, fieldPicture, meshPicture, type Picture } from "./picture";

export const DRIVEN_METHODS = ["adaptive-fem", "harmonic-dg"] as const;
export type DrivenMethod = (typeof DRIVEN_METHODS)[number];

export interface Stage {
  unknowns: number;
  /** A lower bound on the error in H(curl), up to a constant. Only the adaptive method has one. */
  estimate?: number;
  warning?: string;
  pictureOf(cut: Cut): Picture;
}

/** The scene's own options hold if it names the same method. */
export async function* drivenStages(
  scene: Scenario,
  method: DrivenMethod,
  cycles: number,
  options: SolveOptions,
): AsyncGenerator<Stage> {
  const scenario = {
    ...scene,
    solver: scene.solver.method === method ? scene.solver : { method, options: {} },
  };
  const { settings } = settingsFor(scenario, CPU_CAPACITY / 4);
  const { domain } = scenario;
  if (method === "adaptive-fem") {
    for await (const { space, squares } of adaptiveCycles(scenario, settings, cycles + 1, options)) {
      const estimates = squares.map((square) => Math.sqrt(square) || NaN);
      yield {
        unknowns: space.size,
        estimate: Math.sqrt(sum(squares)),
        pictureOf: (cut) => ({
          ...meshPicture(domain, cut, space.scene.mesh, estimates, "Estimate in each element"),
          blank: "Left out, beside a source",
        }),
      };
    }
    return;
  }

  const discretisation = solver.discretise(scenario, settings);
  const { harmonic, tolerance, pending, v } = discretisation.program.data;
  if (pending.length === 0) throw new Error("Every source lies in metal, so there is no field.");
  const { values, warning } = await solveOffResonance(harmonic, pending[0].right, tolerance, options);
  const pictureOf = (cut: Cut): Picture =>
    fieldPicture(domain, cut, (point) => {
      const parts = [0, 1, 2].map((axis) => discretisation.sample(axis as SolidComponent, point).terms);
      return parts[0].length === 0
        ? undefined
        : vectorOf((axis) => sum(parts[axis].map(([at, weight]) => weight * values[at - v.at])));
    });
  yield {
    unknowns: v.size,
    warning:
      warning ?? (pending.length > 1 ? "The picture is of the first source's part in phase." : undefined),
    pictureOf,
  };
}
