import type { Solver } from "../solver/contract";
import type { SolidSolver } from "../solver/solid-contract";
import type { Plan } from "./plan";

/** Lets a method finish its set-up on the back end. The plan takes the finished program, and any new warnings. */
export async function completePlan(
  plan: Plan,
  solver: Solver | SolidSolver,
  device?: GPUDevice,
): Promise<void> {
  if (!("complete" in solver) || !solver.complete) return;
  const { program, warnings } = await solver.complete(plan.program, device);
  plan.program = program;
  plan.warnings.push(...warnings.map((message) => ({ message })));
}
