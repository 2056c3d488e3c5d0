import "../styles/plots.css";
import type { ReactNode } from "react";
import { useView } from "../state/view";
import { useSize } from "../use-size";
import type { Chart } from "./chart";
import { ChartView } from "./ChartView";

/** A chart under its title, filling whatever room it is given. `children` go beside the title. */
export function ChartCard({ chart, children }: { chart: Chart; children?: ReactNode }): ReactNode {
  const theme = useView((state) => state.theme);
  const [ref, size] = useSize();
  return (
    <figure className="chart-card">
      <figcaption>
        <strong>{chart.title}</strong>
        {children}
      </figcaption>
      <div ref={ref}>{size && <ChartView chart={chart} theme={theme} {...size} />}</div>
    </figure>
  );
}
