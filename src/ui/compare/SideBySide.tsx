import { FastForward } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useStore } from "zustand";
import type { Experiment } from "../../analysis/compare/experiment";
import { carrierFrequency } from "../../sources/waveform";
import { displayUnit, formatQuantity, labelWithUnit } from "../../scenario/units";
import { inPageWords } from "../page-words";
import { ChartCard } from "../plots/ChartCard";
import { Button } from "../views/controls";
import type { Comparison } from "./comparison";
import { Panes } from "./Panes";
import { PaneTransport } from "./PaneTransport";
import { PANE_NAMES } from "./pictures";
import { useSetup } from "./setup";
import { useComparison } from "./use-comparison";

/** In milliseconds: a slider's drag rebuilds the panes once it rests for this long. */
const REBUILD_DELAY = 200;
/** Periods of the carrier a second. */
const PACES = [0.2, 0.5, 1, 2, 4, 10, 40];

export function SideBySide({ experiment }: { experiment: Experiment }): ReactNode {
  const comparison = useComparison(experiment, REBUILD_DELAY);
  const show = useSetup((state) => state.show);
  const [pace, setPace] = useState(PACES.indexOf(2));
  useEffect(() => comparison?.play(), [comparison]);
  useEffect(() => {
    if (comparison) comparison.pace = PACES[pace] / carrierFrequency(comparison.experiment.scene);
  }, [comparison, pace]);

  if (!comparison) return <p className="empty">Setting up…</p>;
  return (
    <>
      <Panes comparison={comparison} show={show} />
      <PaneTransport
        comparison={comparison}
        show={show}
        onShow={(chosen) => useSetup.setState({ show: chosen })}
      >
        <label className="speed">
          <input
            type="range"
            aria-label="Speed"
            aria-valuetext={`${PACES[pace] / 2}×`}
            max={PACES.length - 1}
            value={pace}
            onChange={({ target }) => setPace(Number(target.value))}
          />
          <span>{PACES[pace] / 2}×</span>
        </label>
      </PaneTransport>
      <Verdict comparison={comparison} />
    </>
  );
}

/** What the panes are measured against, their errors so far, and any warnings. */
function Verdict({ comparison }: { comparison: Comparison }): ReactNode {
  const { panes, time, isReady } = useStore(comparison.store);
  const { scene } = comparison.experiment;
  const { unit, solver } = scene;
  const exact = panes.find(({ facts }) => facts?.exact)?.facts?.exact;
  const at = (value: number): string => `t = ${formatQuantity(value, "time", unit)}`;
  const { factor } = displayUnit("time", unit);
  const series = panes.flatMap(({ errors = [] }, i) =>
    errors.length === 0
      ? []
      : [
          {
            label: PANE_NAMES[i],
            colour: i,
            style: "line" as const,
            x: errors.map(([t]) => t * factor),
            y: errors.map(([, error]) => error),
          },
        ],
  );
  const warnings = panes.flatMap(
    ({ facts }, i) => facts?.warnings.map((text) => `${PANE_NAMES[i]}: ${inPageWords(text, scene)}`) ?? [],
  );
  return (
    <div className="verdict">
      <div role="region" aria-label="Reference" tabIndex={0}>
        {isReady && !exact && (
          <p>
            <strong>No exact solution is known for this scene.</strong> Difference shows where the panes
            disagree, and Refinement estimates their errors. To see true errors, choose one of the other
            scenes.
          </p>
        )}
        {exact && (
          <p>
            <strong>Recognised as {exact.name}.</strong> The error is the relative L² norm over the nodes,
            leaving out metal and cells that an interface cuts.
            {exact.isSteady &&
              ` It is measured from ${at(exact.validFrom)}, against the steady state, so it includes any ringing that remains.`}
            {time > exact.validUntil && ` The exact solution ends at ${at(exact.validUntil)}.`}
          </p>
        )}
        {exact && time < exact.validFrom && exact.validFrom <= (solver.until ?? Infinity) && (
          <Button
            label="Skip to the steady state"
            icon={FastForward}
            onClick={() => comparison.skipTo(exact.validFrom)}
          />
        )}
        {warnings.map((text) => (
          <p key={text} className="caution">
            {text}
          </p>
        ))}
      </div>
      {exact && (
        <ChartCard
          chart={{
            title: "Error against time",
            x: { label: labelWithUnit("t", "time", unit) },
            y: { label: "Relative error", isLog: true },
            series: series.map((line) => ({ ...line, label: "" })),
          }}
        />
      )}
    </div>
  );
}
