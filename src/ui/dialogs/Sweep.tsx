import "../styles/dialogs.css";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import {
  evenAxis,
  isSameSweep,
  pendingPoints,
  planSweep,
  runPoints,
  type Sweep as SweepData,
  withPoints,
} from "../../analysis/sweep";
import { curvesOf } from "../../analysis/sweep-curves";
import { messageOf } from "../../scenario/errors";
import type { Scenario } from "../../scenario/schema";
import { Dialog } from "../chrome/Dialog";
import { download } from "../export/download";
import { ChartCard } from "../plots/ChartCard";
import { useRun } from "../state/run";
import { currentScenario } from "../state/scene";
import { closeDialog } from "../state/view";
import { createAnalysisWorker } from "../views/analysis-worker";
import { Button, Problem } from "../views/controls";

/** Each has a grid of its own in memory. */
const MOST_WORKERS = 8;

/** The latest sweep outlives the dialog, so that one which was stopped can go on. */
let latest: SweepData | undefined;

async function solvePending(
  start: SweepData,
  onChange: (sweep: SweepData) => void,
  signal: AbortSignal,
): Promise<void> {
  const pending = pendingPoints(start);
  const count = Math.min(navigator.hardwareConcurrency, MOST_WORKERS, pending.length);
  const workers = Array.from({ length: count }, createAnalysisWorker);
  const stop = (): void => workers.forEach((worker) => worker.stop());
  signal.addEventListener("abort", stop);
  const solvers = workers.map((worker) => (scenario: Scenario) => worker.call((api) => api.run(scenario)));
  let sweep = start;
  await runPoints(start, pending, solvers, (point) => onChange((sweep = withPoints(sweep, [point]))), signal);
  stop();
}

function rangeOf({ parameters = {} }: Scenario, name: string): Record<"From" | "To" | "Runs", string> {
  return { From: String(parameters[name].min), To: String(parameters[name].max), Runs: "9" };
}

function SweepForm({ scenario, names }: { scenario: Scenario; names: string[] }): ReactNode {
  const [name, setName] = useState(names[0]);
  const [range, setRange] = useState(() => rangeOf(scenario, name));
  const [sweep, setSweep] = useState<SweepData>();
  const [problem, setProblem] = useState<string>();
  const [isRunning, setRunning] = useState(false);
  const running = useRef<AbortController>(undefined);
  const charts = useMemo(() => (sweep?.points.length ? curvesOf(sweep) : []), [sweep]);
  useEffect(() => () => running.current?.abort(), []);

  const start = async (): Promise<void> => {
    const [from, to, count] = Object.values(range).map((text) => (text.trim() ? Number(text) : NaN));
    if (!Number.isFinite(from + to)) throw new Error("From and To must be numbers.");
    const planned = planSweep(scenario, [evenAxis(name, from, to, count)]);
    const keep = (next: SweepData): void => setSweep((latest = next));
    const first = latest && isSameSweep(latest, planned) ? latest : planned;
    keep(first);
    setProblem(undefined);
    setRunning(true);
    useRun.setState({ isPlaying: false });
    running.current = new AbortController();
    await solvePending(first, keep, running.current.signal).finally(() => setRunning(false));
  };
  const failed = sweep?.points.find(({ error }) => error);
  const warning = sweep?.points.flatMap(({ result }) => result?.warnings ?? [])[0];

  return (
    <div className="sweep">
      <div className="sweep-range">
        <label>
          Parameter
          <select
            className="input"
            value={name}
            disabled={isRunning}
            onChange={({ target }) => {
              setName(target.value);
              setRange(rangeOf(scenario, target.value));
            }}
          >
            {names.map((option) => (
              <option key={option} value={option}>
                {scenario.parameters?.[option].label ?? option}
              </option>
            ))}
          </select>
        </label>
        {Object.entries(range).map(([key, text]) => (
          <label key={key}>
            {key}
            <input
              className="input"
              value={text}
              disabled={isRunning}
              onChange={({ target }) => setRange({ ...range, [key]: target.value })}
            />
          </label>
        ))}
        {isRunning ? (
          <Button label="Stop" onClick={() => running.current?.abort()} />
        ) : (
          <button
            type="button"
            className="button primary"
            onClick={() => void start().catch((error) => setProblem(messageOf(error)))}
          >
            Sweep
          </button>
        )}
        <Button
          label="Save results"
          disabled={charts.length === 0}
          onClick={() => download("-sweep.json", JSON.stringify(sweep))}
        />
      </div>
      <p role="status" className="note">
        {sweep
          ? `${sweep.points.length} of ${sweep.total} runs done.`
          : "Each run goes on until its monitors settle."}
      </p>
      {problem && <Problem>{problem}</Problem>}
      {failed && <Problem title={`At ${Object.values(failed.parameters)[0]}:`}>{failed.error}</Problem>}
      {warning && <p className="caution">{warning}</p>}
      {charts.map((chart) => (
        <ChartCard key={chart.title} chart={chart} />
      ))}
    </div>
  );
}

function obstacleTo({ parameters = {}, monitors }: Scenario): string | undefined {
  if (Object.keys(parameters).length === 0)
    return "This scene has no parameter yet. Add one in the inspector, and type its name in place of a number.";
  if (monitors.length === 0) return "This scene measures nothing yet. Add a monitor from the tool bar.";
  return undefined;
}

export function Sweep(): ReactNode {
  const [scenario] = useState(currentScenario);
  const obstacle = obstacleTo(scenario);
  return (
    <Dialog title="Sweep a parameter" onClose={closeDialog} isWide={!obstacle}>
      {obstacle ? (
        <p className="note">
          A sweep solves the scene at several values of a parameter, and plots what its monitors measure.{" "}
          {obstacle}
        </p>
      ) : (
        <SweepForm scenario={scenario} names={Object.keys(scenario.parameters ?? {})} />
      )}
    </Dialog>
  );
}
