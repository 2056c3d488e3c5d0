import "../styles/line.css";
import { type ReactNode, useLayoutEffect, useRef } from "react";
import { outlineOf } from "../../geometry/outline";
import { boundsOf } from "../../geometry/rings";
import { colourMapFor } from "../../render/colour-maps";
import { PEC, VACUUM } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import { displayUnit, labelWithUnit } from "../../scenario/units";
import type { Axis, Mark, Series } from "../plots/chart";
import { ChartView, plotArea } from "../plots/ChartView";
import { useView } from "../state/view";
import { useSize } from "../use-size";
import { type Moment, paintSpaceTime, windowOf } from "./space-time";

interface Props {
  scenario: Scenario;
  /** What is plotted. */
  label: string;
  series: Series[];
  /** The plot's lowest and highest values. The diagram's colours end at `limit`. */
  range: [number, number];
  limit: number;
  isSigned?: boolean;
  /** Without a past there is no space-time diagram. It shows this `span` of time. */
  past?: readonly Moment[];
  span: number;
  /** The diagram is left clear between moments further apart than this. */
  longestGap?: number;
}

/** The exact field takes the last of the charts' colours, which is neutral. */
export const exactSeries = (x: number[], values: Float64Array): Series => ({
  label: "Exact",
  x,
  y: Array.from(values),
  colour: 6,
  style: "dashed",
});

function marksOf({ objects, sources, monitors }: Scenario): Mark[] {
  const bands = objects.flatMap((object): Mark[] => {
    const { min, max } = boundsOf(outlineOf(object, 1));
    const { material } = object;
    const label = material === PEC ? "metal" : material;
    return material === VACUUM ? [] : [{ from: min[0], to: max[0], label, isSolid: material === PEC }];
  });
  const points = [...sources, ...monitors].flatMap((item): Mark[] =>
    "at" in item ? [{ from: item.at[0], label: "id" in item ? item.id : "source" }] : [],
  );
  return [...bands, ...points];
}

/** A 1D field now, over its space-time diagram. */
export function LinePlot({
  scenario,
  label,
  series,
  range,
  limit,
  isSigned = true,
  past,
  span,
  longestGap,
}: Props): ReactNode {
  const theme = useView((state) => state.theme);
  const [plotRef, plotSize] = useSize();
  const [diagramRef, diagramSize] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (!canvas.current || !past) return;
    const image = paintSpaceTime(past, span, colourMapFor(theme, isSigned), limit, longestGap);
    Object.assign(canvas.current, { width: image.width, height: image.height });
    canvas.current.getContext("2d")?.putImageData(image, 0, 0);
  }, [past, span, theme, isSigned, limit, longestGap, diagramSize]);

  const { domain, unit } = scenario;
  const x: Axis = { label: labelWithUnit("x", "length", unit), range: [domain.min[0], domain.max[0]] };
  const y: Axis = { label, range };
  const [start, end] = windowOf(past ?? [], span).map((time) => time * displayUnit("time", unit).factor);
  const t: Axis = { label: labelWithUnit("t", "time", unit), range: [start, end] };
  return (
    <div className="line-plot">
      <div ref={plotRef}>
        {plotSize && (
          <ChartView
            chart={{ title: `${label} along x`, x, y, series, marks: marksOf(scenario) }}
            theme={theme}
            {...plotSize}
          />
        )}
      </div>
      {past && (
        <div ref={diagramRef}>
          {diagramSize && (
            <>
              <ChartView
                chart={{ title: "Space-time diagram", x, y: t, series: [] }}
                theme={theme}
                {...diagramSize}
              />
              <canvas ref={canvas} style={plotArea(diagramSize)} aria-hidden />
            </>
          )}
        </div>
      )}
    </div>
  );
}
