import { Plus } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { leadOf } from "../../analysis/compare/field-run";
import { recogniseField } from "../../analysis/exact";
import { pixelCentres } from "../../analysis/exact/solution";
import { ensureMaterial, GLASS, newMonitor, newSource } from "../../editing/defaults";
import { isCycleAverage } from "../../engine/painter";
import type { Plan } from "../../engine/plan";
import type { Frame } from "../../engine/scheduler";
import { maxAbs, roundTo } from "../../numerics/scalar";
import { extentsOf } from "../../scenario/domain";
import { PEC } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import { carrierFrequency } from "../../sources/waveform";
import { steadyCeiling } from "../compare/pictures";
import { Lab } from "../lab";
import type { Series } from "../plots/chart";
import { quantitiesOf } from "../quantities";
import { useRun } from "../state/run";
import { type Change, editScene, useScene } from "../state/scene";
import { IS_EMBEDDED, useView } from "../state/view";
import { Button } from "../views/controls";
import { exactSeries, LinePlot } from "./LinePlot";
import { readLine } from "./read-line";
import { type Moment, remember } from "./space-time";

const placeAt = ({ domain }: Scenario, share: number): number[] => [
  roundTo(domain.min[0] + share * extentsOf(domain)[0], 4),
];

const addLayer =
  (material: string, share: number): Change =>
  (draft) => {
    ensureMaterial(draft, material);
    const size = [roundTo(extentsOf(draft.domain)[0] / 8, 3)];
    const index =
      draft.objects.push({ shape: "rectangle", center: placeAt(draft, share), size, angle: 0, material }) - 1;
    return [{ list: "objects", index }];
  };

/** There is nothing to draw on a line, so things are added here and placed in the inspector. */
const ADDITIONS: Record<string, Change> = {
  Glass: addLayer(GLASS, 0.6),
  Metal: addLayer(PEC, 0.85),
  Source: (draft) => [
    { list: "sources", index: draft.sources.push(newSource(draft, "point", placeAt(draft, 0.25))) - 1 },
  ],
  Probe: (draft) => [
    { list: "monitors", index: draft.monitors.push(newMonitor(draft, "probe", placeAt(draft, 0.75))) - 1 },
  ],
};

/** The diagram shows two crossings of the domain, or the whole run if that is shorter. */
const spanOf = ({ scenario, crossingTime }: Plan): number =>
  Math.min(2 * crossingTime, scenario.solver.until ?? Infinity);

/** The latest frame of a 1D run, and the moments before it. */
function usePast(): { frame?: Frame; past: Moment[] } {
  const [state, setState] = useState<ReturnType<typeof usePast>>({ past: [] });
  useEffect(() => {
    const follow = (
      { frame, plan }: ReturnType<typeof useRun.getState>,
      previous?: { frame?: Frame },
    ): void => {
      if (!frame || !plan || frame === previous?.frame || frame.raster.height > 1) return;
      // A frame that cannot be read has been replaced, or its device lost, and the lab handles both.
      readLine(frame, Lab.current?.gpu?.device).then(
        (values) =>
          setState(({ frame: last, past }) => ({
            frame,
            past: remember(
              last?.quantity === frame.quantity ? past : [],
              { time: frame.time, values },
              spanOf(plan),
            ),
          })),
        () => undefined,
      );
    };
    follow(useRun.getState());
    return useRun.subscribe(follow);
  }, []);
  return state;
}

/** The exact scalar at a time of the run, where the scene has one and it is wanted. */
function useExact(plan: Plan | undefined): (time: number) => Float64Array | undefined {
  const isWanted = useView(
    ({ showsExact, quantity, scattered }) => showsExact && quantity === "scalar" && !scattered,
  );
  return useMemo(() => {
    const solution =
      plan && isWanted && plan.program.raster.height === 1 ? recogniseField(plan.scenario) : undefined;
    if (!plan || !solution) return () => undefined;
    const field = solution.on(plan.program.raster);
    return (runTime: number) => {
      const time = runTime - leadOf(plan);
      return time >= solution.validFrom && time <= solution.validUntil ? field(time) : undefined;
    };
  }, [plan, isWanted]);
}

/** A 1D scene in the lab: the field as a line, over its space-time diagram. */
export default function LineStage(): ReactNode {
  const scenario = useScene((state) => state.scenario);
  const plan = useRun((state) => state.plan);
  const brightness = useView((state) => state.brightness);
  const { frame, past } = usePast();
  const exactAt = useExact(plan);
  const now = past.at(-1);
  const x = frame ? pixelCentres(frame.raster, 0) : [];
  const exact = now && exactAt(now.time);
  const series: Series[] = [
    ...(exact?.length === x.length ? [exactSeries(x, exact)] : []),
    { label: "", x, y: Array.from(now?.values ?? []), colour: 0, style: "line" },
  ];
  const isSigned = !frame || !isCycleAverage(frame.quantity);
  const peak = Math.max((frame?.limit ?? 1) * brightness, maxAbs(past.map(({ values }) => maxAbs(values))));
  const limit = steadyCeiling(peak / 1.05) / brightness;
  return (
    <div className="line-stage">
      {!IS_EMBEDDED && (
        <div className="row" role="group" aria-label="Add to the line">
          {Object.entries(ADDITIONS).map(([label, change]) => (
            <Button key={label} label={label} icon={Plus} onClick={() => editScene(change)} />
          ))}
        </div>
      )}
      <LinePlot
        scenario={scenario}
        label={
          quantitiesOf(scenario.physics).find(({ quantity }) => quantity === frame?.quantity)?.label ?? ""
        }
        series={series}
        range={[isSigned ? -1.2 * limit : 0, 1.2 * limit]}
        limit={limit}
        isSigned={isSigned}
        past={past}
        span={plan ? spanOf(plan) : 1}
        longestGap={isSigned && scenario.sources.length > 0 ? 0.5 / carrierFrequency(scenario) : undefined}
      />
    </div>
  );
}
