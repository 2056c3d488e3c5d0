import type { Plan } from "../../engine/plan";
import { add, type Complex, complex, divide, exp, multiply, scale, subtract } from "../../numerics/complex";
import { Mode } from "./memory-runs";

/** A mode exp(st) in the unknowns of `convolution`: three past values of E, then Ψ less θE, and Φ. */
export function drudeMode(plan: Plan, s: Complex, gamma: number): Mode {
  const { dt } = plan.program;
  const theta = (gamma * dt) / (plan.scenario.solver.options.scheme === "order2" ? 2 : 3);
  const psi = divide(complex(gamma), add(s, complex(gamma)));
  const past = [1, 2, 3].map((steps) => exp(scale(s, -steps * dt)));
  return new Mode(plan, s, [...past, subtract(psi, complex(theta)), multiply(psi, psi)]);
}
