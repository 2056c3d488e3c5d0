import { proxy } from "comlink";
import { useEffect, useRef, useState } from "react";
import type { Cut, Picture } from "../../analysis/cavity/picture";
import { LazyWorker } from "../../engine/remote";
import { messageOf } from "../../scenario/errors";
import type { Scenario } from "../../scenario/schema";
import type { CavityApi, Report, Request } from "./worker";

export interface Study extends Report {
  status: "running" | "done" | "stopped";
  failure?: string;
  worker?: LazyWorker<CavityApi>;
}

const BLANK: Study = { status: "running", items: [], residuals: [], warnings: [] };
/** A slider that is being dragged starts no study until it has rested this many milliseconds. */
const REST = 250;

/** Runs the study, afresh whenever an argument changes. Also gives the function that stops it. */
export function useStudy(scenario: Scenario, request: Request | undefined): [Study, () => void] {
  const [latest, setLatest] = useState<{ request?: Request; scenario?: Scenario; study: Study }>({
    study: BLANK,
  });
  const stop = useRef<() => void>(() => undefined);
  useEffect(() => {
    if (!request) return;
    const worker = new LazyWorker<CavityApi>(
      () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
    );
    let [study, isWanted] = [{ ...BLANK, worker } as Study, true];
    const change = (changes: Partial<Study>): void => {
      if (isWanted && study.status === "running")
        setLatest({ request, scenario, study: (study = { ...study, ...changes }) });
    };
    const timer = setTimeout(() => {
      worker
        .call((api) => api.study(scenario, request, proxy(change)))
        .then(
          (report) => change({ ...report, status: "done" }),
          (error) => change({ status: "stopped", failure: messageOf(error) }),
        );
    }, REST);
    const halt = (): void => {
      isWanted = false;
      clearTimeout(timer);
      worker.stop();
    };
    stop.current = () => {
      change({ status: "stopped", worker: undefined });
      halt();
    };
    return halt;
  }, [scenario, request]);
  return [
    latest.request === request && latest.scenario === scenario ? latest.study : BLANK,
    () => stop.current(),
  ];
}

/** The last picture of a study stays until the next is ready. */
export function usePicture({ worker, items }: Study, item: number, cut: Cut): Picture | undefined {
  const [shown, setShown] = useState<{ worker: Study["worker"]; picture: Picture }>();
  const exists = item >= 0 && item < items.length;
  useEffect(() => {
    if (!worker || !exists) return;
    const timer = setTimeout(() => {
      worker
        .call((api) => api.picture(item, cut))
        .then(
          (picture) => picture && setShown({ worker, picture }),
          // A worker that was stopped has no picture, and the study says why.
          () => undefined,
        );
    }, 60);
    return () => clearTimeout(timer);
  }, [worker, exists, item, cut]);
  return items.length > 0 && (!worker || shown?.worker === worker) ? shown?.picture : undefined;
}
