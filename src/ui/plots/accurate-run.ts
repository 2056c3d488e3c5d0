/** A run to a requested accuracy, in a worker beside the lab's own. Its answer lasts until the scene changes. */
import { proxy } from "comlink";
import { create } from "zustand";
import type { AccuracyProgress, AccurateResult } from "../../analysis/accuracy";
import { solvesAlike } from "../../engine/scheduler";
import { messageOf } from "../../scenario/errors";
import type { Scenario } from "../../scenario/schema";
import { currentScenario, useScene } from "../state/scene";
import { type AnalysisWorker, createAnalysisWorker } from "../views/analysis-worker";

interface AccurateRun {
  requested: number;
  /** The scene that is being solved, or was. */
  scenario?: Scenario;
  /** Set while it runs. */
  progress?: Partial<AccuracyProgress>;
  /** The best answer so far. */
  result?: AccurateResult;
  /** Why it ended without meeting the request. */
  problem?: string;
  /** How many times their true width the error bands are drawn. */
  magnification: number;
}

export const useAccurateRun = create<AccurateRun>(() => ({ requested: 1e-3, magnification: 1 }));

let worker: AnalysisWorker | undefined;

function end(changes: Partial<AccurateRun>): void {
  worker?.stop();
  worker = undefined;
  useAccurateRun.setState({ progress: undefined, ...changes });
}

export const dismissAccurateRun = (): void =>
  end({ scenario: undefined, result: undefined, problem: undefined, magnification: 1 });

export const cancelAccurateRun = (): void =>
  end({ problem: useAccurateRun.getState().result && "Cancelled. This is the best answer so far." });

export function startAccurateRun(): void {
  dismissAccurateRun();
  const scenario = currentScenario();
  const own = (worker = createAnalysisWorker());
  useAccurateRun.setState({ scenario, progress: {} });
  const report = (progress: AccuracyProgress): void => {
    if (worker === own) useAccurateRun.setState({ progress, result: progress.best });
  };
  own
    .call((api) => api.solveAccurately(scenario, useAccurateRun.getState().requested, proxy(report)))
    .then(
      (result) =>
        worker === own && end({ result, problem: result.accuracy.met ? undefined : result.warnings.at(-1) }),
      (error) => worker === own && end({ problem: messageOf(error) }),
    );
}

useScene.subscribe((state) => {
  const { scenario } = useAccurateRun.getState();
  if (scenario && !solvesAlike(scenario, state.scenario)) dismissAccurateRun();
});
