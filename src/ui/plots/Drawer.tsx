import { type ReactNode, useEffect, useState } from "react";
import type { Report } from "../../engine/scheduler";
import { roundTo } from "../../numerics/scalar";
import { Lab } from "../lab";
import { useRun } from "../state/run";
import { IS_EMBEDDED } from "../state/view";
import { showDigits } from "../views/format";
import { AccuracyPanel } from "./AccuracyPanel";
import { useAccurateRun } from "./accurate-run";
import type { Chart } from "./chart";
import { ChartCard } from "./ChartCard";
import { LobeCard } from "./LobeCard";
import { againstMie } from "./mie";
import { MonitorDownloads } from "./MonitorDownloads";
import { chartOf, withBands } from "./monitor-charts";

/** The pause between reports, in milliseconds. A slow report lengthens it. */
const REPORT_GAP = 120;

function useReport(): Report | undefined {
  const [report, setReport] = useState<Report>();
  useEffect(() => {
    let isWanted = true;
    const poll = async (): Promise<void> => {
      let reported: unknown;
      while (isWanted) {
        const started = performance.now();
        const { frame } = useRun.getState();
        if (frame !== reported) {
          const fresh = await Lab.current?.scheduler.report().catch(() => undefined);
          if (fresh && isWanted) setReport(fresh);
          if (fresh) reported = frame;
        }
        await new Promise((resolve) => setTimeout(resolve, REPORT_GAP + performance.now() - started));
      }
    };
    void poll();
    return () => {
      isWanted = false;
    };
  }, []);
  return report;
}

/** The values themselves, where there are too few for a curve. */
function summaryOf({ series, y }: Chart): string {
  if (y.label === "Q") return series[0].x.map((frequency) => roundTo(frequency, 5)).join(", ");
  return series
    .flatMap(({ label, y: [value, ...rest] }) =>
      rest.length === 0 && typeof value === "number" ? [`${label} ${roundTo(value, 4)}`] : [],
    )
    .join(" · ");
}

export function Drawer(): ReactNode {
  const live = useReport();
  const { scenario, result, magnification } = useAccurateRun();
  const report: Report | undefined =
    scenario && result ? { scenario, monitors: result.monitors, unsettled: [] } : live;
  return (
    <section className="drawer" aria-label="Plots" tabIndex={0}>
      {report?.scenario.monitors.length === 0 && (
        <p className="empty">
          Nothing is being measured. Add a probe or another monitor, and its plot appears here.
        </p>
      )}
      {report?.scenario.monitors.map((monitor) => {
        const chart = chartOf(monitor, report.monitors[monitor.id], report.scenario);
        const error = result && result.accuracy.runs > 1 ? result.accuracy.bands[monitor.id] : undefined;
        const banded =
          error === undefined ? chart : withBands(chart, monitor, report.scenario, magnification * error);
        const half = banded.series[0]?.band?.half;
        const values = [summaryOf(chart), half && `± ${showDigits(half / magnification, 2)}`]
          .filter(Boolean)
          .join(" ");
        const { chart: shown, verdict } = againstMie(banded, monitor, report);
        const summary = [verdict, values].filter(Boolean).join(" · ");
        const isSettling = report.unsettled.includes(monitor.id);
        return (
          <ChartCard key={monitor.id} chart={shown} isProvisional={isSettling}>
            <span>{isSettling ? "Still settling…" : summary}</span>
            <MonitorDownloads monitor={monitor} report={report} />
          </ChartCard>
        );
      })}
      {report?.scenario.monitors.map(
        ({ id }) =>
          (report.monitors[id].elevations?.length ?? 0) > 2 && (
            <LobeCard key={id} id={id} result={report.monitors[id]} />
          ),
      )}
      {report && report.scenario.monitors.length > 0 && !IS_EMBEDDED && <AccuracyPanel />}
    </section>
  );
}
