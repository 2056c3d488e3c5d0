/** The Cavity view's solves, off the main thread. A worker does one study, and is cancelled by being stopped. */
import { expose } from "comlink";
import { type DrivenMethod, drivenStages } from "../../analysis/cavity/driven";
import { findModes, type ModeRequest } from "../../analysis/cavity/modes";
import type { Cut, Picture } from "../../analysis/cavity/picture";
import type { Scenario } from "../../scenario/schema";
import type { Progress } from "../../solver/machine/solve";
import { chooseGpu } from "../browser-gpu";
import type { BackendChoice } from "../state/view";

export type Request =
  | ({ kind: "modes" } & ModeRequest)
  | { kind: "driven"; method: DrivenMethod; cycles: number; backend: BackendChoice };

/** A mode, or one solve of a driven study. Each has a picture. */
export interface Item {
  unknowns: number;
  frequency?: number;
  estimate?: number;
}

export interface Report {
  share?: number;
  items: Item[];
  /** Of the latest solve. */
  residuals: Progress[];
  warnings: string[];
  isOnGpu?: boolean;
  /** How far a coarser mesh moves the modes. */
  shift?: number;
}

/** The least time between reports, in milliseconds. */
const REPORT_GAP = 120;

const pictures: ((cut: Cut) => Picture)[] = [];

const api = {
  async study(scenario: Scenario, request: Request, tell: (report: Report) => void): Promise<Report> {
    const report: Report = { items: [], residuals: [], warnings: [] };
    let told = 0;
    const update = (isUrgent = false): void => {
      if (!isUrgent && performance.now() - told < REPORT_GAP) return;
      told = performance.now();
      tell(report);
    };

    if (request.kind === "modes") {
      const search = findModes(scenario, request);
      let next = search.next();
      for (; !next.done; next = search.next()) {
        report.share = Math.max(report.share ?? 0, next.value);
        update();
      }
      const modes = next.value;
      pictures.push(...modes.frequencies.map((_, mode) => (cut: Cut) => modes.pictureOf(mode, cut)));
      return {
        ...report,
        items: modes.frequencies.map((frequency) => ({ frequency, unknowns: modes.unknowns })),
        warnings: modes.warnings,
        shift: modes.shift,
      };
    }

    const { gpu } = await chooseGpu(request.backend);
    report.isOnGpu = !!gpu;
    const onProgress = (progress: Progress): void => {
      if (progress.stage) return;
      if (progress.iterations < (report.residuals.at(-1)?.iterations ?? 0)) report.residuals = [];
      report.residuals.push(progress);
      update(progress.isTrue);
    };
    for await (const stage of drivenStages(scenario, request.method, request.cycles, {
      device: gpu?.device,
      onProgress,
    })) {
      pictures.push((cut) => stage.pictureOf(cut));
      report.items.push({ unknowns: stage.unknowns, estimate: stage.estimate });
      report.warnings = stage.warning ? [stage.warning] : [];
      report.share = report.items.length / (request.cycles + 1);
      update(true);
      // The page asks for this stage's picture before the next one's set-up holds the worker.
      await new Promise((resolve) => setTimeout(resolve, 4 * REPORT_GAP));
    }
    return report;
  },
  picture: (item: number, cut: Cut): Picture | undefined => pictures[item]?.(cut),
};

export type CavityApi = typeof api;

expose(api);
