import "../styles/plots.css";
import type { ReactNode } from "react";
import { useView } from "../state/view";
import { useSize } from "../use-size";
import type { Chart } from "./chart";
import { ChartView } from "./ChartView";

interface Props {
  chart: Chart;
  /** Its values cannot be trusted yet, so it is drawn faint. */
  isProvisional?: boolean;
  children?: ReactNode;
}

/** A chart under its title, filling whatever room it is given. `children` go beside the title. */
export function ChartCard({ chart, isProvisional, children }: Props): ReactNode {
  const theme = useView((state) => state.theme);
  const [ref, size] = useSize();
  return (
    <figure className="chart-card" data-provisional={isProvisional}>
      <figcaption>
        <strong>{chart.title}</strong>
        {children}
      </figcaption>
      <div ref={ref}>{size && <ChartView chart={chart} theme={theme} {...size} />}</div>
    </figure>
  );
}
