import { proxy } from "comlink";
import { Calculator, Square } from "lucide-react";
import { Fragment, type ReactNode, useEffect, useRef, useState } from "react";
import type { Basis } from "../../analysis/checks";
import type { VerifyProgress, VerifyRow } from "../../analysis/verify";
import { messageOf } from "../../scenario/errors";
import { type AnalysisWorker, createAnalysisWorker } from "../views/analysis-worker";
import { Button, Problem, Table } from "../views/controls";
import { showCounted, showDigits } from "../views/format";

const BASES: Record<Basis, string> = {
  printed: "Printed",
  exact: "Exact",
  order: "Theory",
  prototype: "Prototype",
};
const RELATIONS = { near: "", atMost: "≤ ", atLeast: "≥ " };
const COLUMNS = ["Quantity", "Source", "Expected", "Recomputed", "Tolerance", "Result"];

/** Recomputes a paper's tables in a worker, and sets them beside the expected values. */
export function Verification({ paper }: { paper: string }): ReactNode {
  const [rows, setRows] = useState<VerifyRow[]>([]);
  const [progress, setProgress] = useState<Omit<VerifyProgress, "rows">>();
  const [ending, setEnding] = useState<{ isWhole: boolean; failure?: string }>();
  const current = useRef<AnalysisWorker>(undefined);
  const stop = (): void => {
    current.current?.stop();
    current.current = undefined;
    setProgress(undefined);
  };
  useEffect(() => stop, []);

  const start = async (): Promise<void> => {
    const worker = (current.current = createAnalysisWorker());
    setRows([]);
    setEnding(undefined);
    setProgress({ done: 0, total: 1, next: undefined });
    const report = (update: VerifyProgress): void => {
      if (current.current !== worker) return;
      setProgress(update);
      setRows((earlier) => [...earlier, ...update.rows]);
    };
    try {
      setRows(await worker.call((api) => api.verify(paper, proxy(report))));
      setEnding({ isWhole: true });
    } catch (error) {
      setEnding({ isWhole: false, failure: current.current === worker ? messageOf(error) : undefined });
    }
    if (current.current === worker) stop();
  };

  const failed = rows.filter(({ pass }) => !pass).length;
  const tally = failed > 0 ? `${failed} of ${rows.length} checks fail.` : `All ${rows.length} checks pass.`;
  const cases = [...new Set(rows.map((row) => row.case))];
  return (
    <>
      <div className="row">
        {progress ? (
          <Button label="Cancel" icon={Square} onClick={stop} />
        ) : (
          <Button
            label="Recompute the tables"
            icon={Calculator}
            className="primary"
            onClick={() => void start()}
          />
        )}
        <span role="status" data-tone={ending?.isWhole ? (failed > 0 ? "error" : "good") : undefined}>
          {progress?.next && `Case ${progress.done + 1} of ${progress.total}: ${progress.next.case}`}
          {ending && (ending.isWhole ? tally : `Stopped after ${showCounted(rows.length, "check")}.`)}
        </span>
      </div>
      {progress && <progress aria-label="Progress" value={progress.done} max={progress.total} />}
      {ending?.failure && <Problem>{ending.failure}</Problem>}
      {rows.length > 0 && (
        <Table label="Recomputed tables" columns={COLUMNS}>
          {cases.map((name) => (
            <Case key={name} name={name} rows={rows.filter((row) => row.case === name)} />
          ))}
        </Table>
      )}
    </>
  );
}

function Case({ name, rows }: { name: string; rows: VerifyRow[] }): ReactNode {
  return (
    <tbody>
      <tr className="case">
        <th scope="rowgroup" colSpan={COLUMNS.length}>
          {name}
        </th>
      </tr>
      {rows.map(({ quantity, basis, relation, expected, got, tolerance, pass, note }, i) => (
        <Fragment key={i}>
          <tr>
            <th scope="row">{quantity}</th>
            <td>{BASES[basis]}</td>
            <td>{RELATIONS[relation] + showDigits(expected, 5)}</td>
            <td>{showDigits(got, 5)}</td>
            <td>{relation === "near" ? `± ${showDigits(tolerance, 2)}` : ""}</td>
            <td data-tone={pass ? "good" : "error"}>{pass ? "Pass" : "Fail"}</td>
          </tr>
          {note && note !== rows[i + 1]?.note && (
            <tr className="remark">
              <td colSpan={COLUMNS.length}>{note}</td>
            </tr>
          )}
        </Fragment>
      ))}
    </tbody>
  );
}
