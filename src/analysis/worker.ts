/** The page's long analyses, off the main thread. Each worker does one job, and is cancelled by being stopped. */
import { expose, transfer } from "comlink";
import { type Result, runScenario } from "../engine/run";
import { openGpu } from "../gpu/device";
import type { Mesh } from "../mesh/mesh";
import type { Scenario } from "../scenario/schema";
import type { AccuracyProgress, AccurateResult } from "./accuracy";
import { Pane, type PaneFacts, type Snapshot } from "./compare/pane";
import { type Measure, refine, type Study } from "./convergence";
import type { ThroughputReport } from "./throughput";
import type { VerifyProgress, VerifyRow } from "./verify";

/** The most values in one array: 64 MiB, since four workers may run at once. */
const CAPACITY = 2 ** 23;
/** The least time between reports of progress, in milliseconds. */
const REPORT_GAP = 100;

let pane: Pane | undefined;

function openedPane(): Pane {
  if (!pane) throw new Error("The pane has not been opened.");
  return pane;
}

const api = {
  async openPane(scenario: Scenario): Promise<PaneFacts> {
    pane = await Pane.create(scenario, CAPACITY);
    return pane.facts;
  },
  rewindPane: () => openedPane().rewind(),
  async paneAt(time: number, wantsExact: boolean): Promise<Snapshot> {
    const snapshot = await openedPane().at(time, undefined, wantsExact);
    return transfer(snapshot, [snapshot.values.buffer, ...(snapshot.exact ? [snapshot.exact.buffer] : [])]);
  },

  refine(
    scenario: Scenario,
    options: { resolutions: number[]; measure: Measure },
    report: (update: { share?: number; study?: Study }) => void,
  ): Promise<Study> {
    let reported = 0;
    const onProgress = (share: number): void => {
      if (performance.now() - reported < REPORT_GAP) return;
      reported = performance.now();
      report({ share });
    };
    return refine(scenario, {
      ...options,
      capacity: 4 * CAPACITY,
      onProgress,
      onLevel: (study) => report({ study }),
    });
  },

  async solveAccurately(
    scenario: Scenario,
    requested: number,
    report: (progress: AccuracyProgress) => void,
  ): Promise<AccurateResult> {
    const { solveAccurately } = await import("./accuracy");
    return solveAccurately(scenario, requested, { onProgress: (progress) => report(progress) });
  },

  async measureThroughput(report: (progress: ThroughputReport) => void): Promise<ThroughputReport> {
    const gpu = "gpu" in globalThis.navigator ? await openGpu(globalThis.navigator.gpu) : undefined;
    if (!gpu) throw new Error("This browser has no WebGPU, so there is no GPU to measure.");
    return (await import("./throughput")).measureThroughput(gpu, (progress) => report(progress));
  },

  run: (scenario: Scenario): Promise<Result> => runScenario(scenario),

  readMesh: async (bytes: Uint8Array): Promise<Mesh> => (await import("../mesh/gmsh/read")).readGmsh(bytes),
  async meshAsGmsh(scenario: Scenario): Promise<string> {
    const [{ meshOfScene }, { writeGmsh }] = await Promise.all([
      import("./mesh-export"),
      import("../mesh/gmsh/write"),
    ]);
    return writeGmsh(meshOfScene(scenario));
  },
  meshOf: async (scenario: Scenario): Promise<Mesh> => (await import("./mesh-export")).meshOfScene(scenario),

  async curlDgErrors(degree: number, angle: number, points: number[]): Promise<number[]> {
    const { curlDgError } = await import("./dispersion/edge-elements");
    return points.map((each) => curlDgError(degree, angle, each));
  },

  async verify(paper: string, report: (progress: VerifyProgress) => void): Promise<VerifyRow[]> {
    const { verifyPapers } = await import("./verify");
    return verifyPapers([paper], { onProgress: (progress) => report(progress) });
  },
};

export type AnalysisApi = typeof api;

expose(api);
