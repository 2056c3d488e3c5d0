/** The Compare view takes no 3D scenes, so a sphere's exact curves are drawn on its monitors' own charts. */
import { sphereMonitor } from "../../analysis/exact/sphere";
import type { MonitorResult } from "../../engine/monitors/types";
import type { Report } from "../../engine/scheduler";
import { maxAbs, roundTo } from "../../numerics/scalar";
import type { Monitor } from "../../scenario/schema";
import type { Chart, Series } from "./chart";
import { chartOf } from "./monitor-charts";

/** Reports come several times a second, and a scenario is never changed in place. */
const known = new WeakMap<Report["scenario"], Map<string, MonitorResult | undefined>>();

function exactFor({ scenario }: Report, monitor: Monitor): MonitorResult | undefined {
  const results = known.get(scenario) ?? new Map<string, MonitorResult | undefined>();
  known.set(scenario, results);
  if (!results.has(monitor.id))
    results.set(monitor.id, scenario.mesh ? undefined : sphereMonitor(scenario, monitor));
  return results.get(monitor.id);
}

/** The verdict is the largest gap to the series, over the series' largest value. */
export function againstMie(
  chart: Chart,
  monitor: Monitor,
  report: Report,
): { chart: Chart; verdict?: string } {
  const exact = exactFor(report, monitor);
  if (!exact) return { chart };
  const result = report.monitors[monitor.id];
  const curves = chartOf(monitor, { ...result, ...exact }, report.scenario).series.map(
    (series, i): Series => ({ ...series, label: i === 0 ? "Mie's series" : "", style: "dashed", colour: i }),
  );
  const [got, wanted] = [result, exact].map((all) => Object.keys(exact).flatMap((key) => all[key].flat()));
  const gaps = got.flatMap((value, i) => (value === null ? [] : [value - (wanted[i] ?? 0)]));
  const error = maxAbs(gaps) / maxAbs(wanted.map((value) => value ?? 0));
  return {
    chart: { ...chart, series: [...chart.series, ...curves] },
    verdict: gaps.length > 0 && Number.isFinite(error) ? `${roundTo(100 * error, 2)}% off Mie` : undefined,
  };
}
