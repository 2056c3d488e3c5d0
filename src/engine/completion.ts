import type { Progress } from "../solver/machine/solve";
import type { SolidSolver, Watch } from "../solver/solid-contract";
import type { Plan } from "./plan";

/** Lets a method finish its set-up on the back end. The plan takes the finished program, and any new warnings. */
export async function completePlan(
  plan: Plan,
  solver: Pick<SolidSolver, "createGpu" | "complete">,
  device?: GPUDevice,
  watch?: Watch,
): Promise<void> {
  if (!solver.complete) return;
  const { program, warnings } = await solver.complete(plan.program, device, watch);
  plan.program = program;
  plan.warnings.push(...warnings.map((message) => ({ message })));
}

/** In milliseconds. A solve that ends sooner than this reports nothing. */
const REPORT_GAP = 400;

/** Gives out watches, and cancels all that it has given. */
export class Watcher {
  private controller = new AbortController();

  watch(tell?: (progress: Progress) => void): Watch {
    let told = performance.now();
    const onProgress = (progress: Progress): void => {
      if (performance.now() - told < REPORT_GAP) return;
      told = performance.now();
      tell?.(progress);
    };
    return { signal: this.controller.signal, onProgress };
  }

  cancel(): void {
    this.controller.abort(new Error("The solve was cancelled."));
    this.controller = new AbortController();
  }
}
