import { Target } from "lucide-react";
import type { ReactNode } from "react";
import type { AccurateResult } from "../../analysis/accuracy";
import { methodById } from "../../methods/registry";
import { niceFloor, roundTo } from "../../numerics/scalar";
import { showCount, showShare } from "../views/format";
import { cancelAccurateRun, dismissAccurateRun, startAccurateRun, useAccurateRun } from "./accurate-run";

const REQUESTS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
/** The share of a plot's height at which a band is plain to see. */
const VISIBLE_BAND = 0.04;

export function AccuracyPanel(): ReactNode {
  const { requested, progress, result, problem } = useAccurateRun();
  const isRunning = progress !== undefined;
  return (
    <aside className="accuracy" aria-label="Accuracy">
      <label>
        Error under
        <select
          className="input"
          value={requested}
          disabled={isRunning}
          onChange={({ target }) => useAccurateRun.setState({ requested: Number(target.value) })}
        >
          {REQUESTS.map((request) => (
            <option key={request} value={request}>
              {showShare(request)}
            </option>
          ))}
        </select>
      </label>
      <button
        type="button"
        className={`button ${isRunning ? "outlined" : "primary"}`}
        onClick={isRunning ? cancelAccurateRun : startAccurateRun}
      >
        {!isRunning && <Target aria-hidden />}
        {isRunning ? "Cancel" : "Solve accurately"}
      </button>
      <div role="status" data-error={isRunning ? undefined : result?.estimatedError}>
        {progress && (
          <>
            <progress aria-label="Refining" />
            <p>
              {progress.cells
                ? `Run ${progress.run}: ${showCount(progress.cells)} nodes, t = ${roundTo(progress.time ?? 0, 3)}.`
                : "Starting…"}
            </p>
          </>
        )}
        {problem && <p className="shortfall">{problem}</p>}
        {result && <Answer result={result} isFinal={!isRunning} />}
        {!progress && !result && !problem && (
          <p>Refines until the monitors stop changing, and states the error.</p>
        )}
      </div>
    </aside>
  );
}

function Answer({ result, isFinal }: { result: AccurateResult; isFinal: boolean }): ReactNode {
  const { magnification } = useAccurateRun();
  const { estimatedError, accuracy, method, cells, warnings } = result;
  const helpful = niceFloor(VISIBLE_BAND / estimatedError);
  const headline = accuracy.runs > 1 ? `Estimated error ${showShare(estimatedError)}` : "Error not known yet";
  if (!isFinal) return <p>{headline}.</p>;
  return (
    <>
      <p>
        <strong>{headline}</strong>, by {methodById(method).title} on {showCount(cells)} nodes
        {accuracy.isExtrapolated && ", extrapolated"}.
      </p>
      {accuracy.met && warnings.map((warning) => <p key={warning}>{warning}</p>)}
      {helpful > 1 && (
        <label>
          Bands × {helpful}
          <input
            type="checkbox"
            checked={magnification > 1}
            onChange={({ target }) =>
              useAccurateRun.setState({ magnification: target.checked ? helpful : 1 })
            }
          />
        </label>
      )}
      <button type="button" className="button small" onClick={dismissAccurateRun}>
        Back to the live plots
      </button>
    </>
  );
}
