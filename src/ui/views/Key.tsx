import type { ReactNode } from "react";
import { CHART_INKS } from "../plots/ChartView";
import { useView } from "../state/view";

/** A dot in the colour of a chart's series. */
export function Key({ colour }: { colour: number }): ReactNode {
  const { series } = CHART_INKS[useView((state) => state.theme)];
  return <span className="series-key" style={{ background: series[colour % series.length] }} />;
}
