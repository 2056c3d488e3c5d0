import { proxy } from "comlink";
import { useEffect, useRef, useState } from "react";
import { type Experiment, labelOf, scenarioFor } from "../../analysis/compare/experiment";
import type { Measure, Study } from "../../analysis/convergence";
import { messageOf } from "../../scenario/errors";
import { type AnalysisWorker, createAnalysisWorker } from "../views/analysis-worker";

export interface PaneStudy {
  /** The pane's place in the experiment. */
  index: number;
  label: string;
  /** How much of it is done, from 0 to 1. */
  share: number;
  study?: Study;
  failure?: string;
}

interface Studies {
  studies: PaneStudy[];
  status: "idle" | "running" | "cancelled" | "done";
  start: (resolutions: number[], measure: Measure) => Promise<void>;
  cancel: () => void;
}

/** Panes that differ only in resolution share a study. They run in turn, so that their times can be compared. */
export function useStudies({ scene, panes }: Experiment): Studies {
  const [studies, setStudies] = useState<PaneStudy[]>([]);
  const [status, setStatus] = useState<Studies["status"]>("idle");
  const current = useRef<AnalysisWorker>(undefined);
  const stop = (): void => {
    current.current?.stop();
    current.current = undefined;
  };
  useEffect(() => {
    setStudies([]);
    setStatus("idle");
    return stop;
  }, [scene, panes]);

  const start: Studies["start"] = async (resolutions, measure) => {
    stop();
    const worker = (current.current = createAnalysisWorker());
    const scenarios = panes.map((pane) => scenarioFor(scene, pane));
    const keys = scenarios.map(({ solver }) => JSON.stringify([solver.method, solver.options]));
    const indices = keys.flatMap((key, i) => (keys.indexOf(key) === i ? [i] : []));
    setStudies(
      indices.map((index) => ({
        index,
        label: labelOf(scene, { ...panes[index], label: undefined }),
        share: 0,
      })),
    );
    setStatus("running");
    for (const index of indices) {
      const update = (change: Partial<PaneStudy>): void => {
        // Reports travel apart from the result, so a late one must not undo it.
        const isOpen = (entry: PaneStudy): boolean =>
          entry.index === index && (entry.share < 1 || change.share === 1);
        if (current.current === worker)
          setStudies((all) => all.map((entry) => (isOpen(entry) ? { ...entry, ...change } : entry)));
      };
      try {
        const study = await worker.call((api) =>
          api.refine(scenarios[index], { resolutions, measure }, proxy(update)),
        );
        update({ study, share: 1 });
      } catch (error) {
        update({ failure: messageOf(error), share: 1 });
      }
      if (current.current !== worker) return;
    }
    stop();
    setStatus("done");
  };

  const cancel = (): void => {
    stop();
    setStatus("cancelled");
  };
  return { studies, status, start, cancel };
}
