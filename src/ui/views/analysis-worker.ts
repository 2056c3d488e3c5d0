import type { AnalysisApi } from "../../analysis/worker";
import { LazyWorker } from "../../engine/remote";

export type AnalysisWorker = LazyWorker<AnalysisApi>;

export const createAnalysisWorker = (): AnalysisWorker =>
  new LazyWorker(() => new Worker(new URL("../../analysis/worker.ts", import.meta.url), { type: "module" }));
