import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import type { Report } from "../../engine/scheduler";
import { monitorCsv } from "../../formats/tables";
import type { Monitor } from "../../scenario/schema";
import { download } from "../export/download";
import type { Chart } from "./chart";
import { ChartView } from "./ChartView";
import { chartOf } from "./monitor-charts";

/** On white, at a size that suits a page. The serialiser escapes all text. */
function chartAsSvg(chart: Chart): string {
  const host = document.createElement("div");
  const root = createRoot(host);
  flushSync(() => root.render(<ChartView chart={chart} theme="light" width={640} height={400} />));
  const text = new XMLSerializer().serializeToString(host.children[0]);
  root.unmount();
  return text;
}

export function MonitorDownloads({
  monitor,
  report: { scenario, monitors },
}: {
  monitor: Monitor;
  report: Report;
}): ReactNode {
  const files = {
    SVG: () => chartAsSvg(chartOf(monitor, monitors[monitor.id], scenario)),
    CSV: () => monitorCsv(monitor, monitors[monitor.id], scenario),
  };
  return Object.entries(files).map(([format, contents]) => (
    <button
      key={format}
      type="button"
      className="button small"
      aria-label={`Save ${monitor.id} as ${format}`}
      onClick={() => download(`-${monitor.id}.${format}`, contents())}
    >
      {format}
    </button>
  ));
}
