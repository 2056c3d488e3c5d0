import "../styles/dialogs.css";
import { proxy } from "comlink";
import { type ReactNode, useEffect, useState } from "react";
import type { Throughput, ThroughputReport } from "../../analysis/throughput";
import { roundTo } from "../../numerics/scalar";
import { messageOf } from "../../scenario/errors";
import { Dialog } from "../chrome/Dialog";
import { useRun } from "../state/run";
import { closeDialog } from "../state/view";
import { createAnalysisWorker } from "../views/analysis-worker";
import { CopyField } from "./CopyField";

const HEADINGS = ["Kernel", "Million cells/s", "GB/s", "Share of the limit"];

const percent = (share: number): string => `${Math.round(100 * share)}%`;

const cellsOf = ({ kernel, cellsPerSecond, bytesPerSecond, share }: Throughput): string[] => [
  kernel,
  String(roundTo(cellsPerSecond / 1e6, 3)),
  String(roundTo(bytesPerSecond / 1e9, 3)),
  `${percent(share[0])} (${percent(share[1])} to ${percent(share[2])})`,
];

function lineOf(row: Throughput): string {
  const [kernel, speed, bandwidth, share] = cellsOf(row);
  const how = `${row.cells} cells${row.variant ? `; ${row.variant}` : ""}`;
  return `${kernel}: ${speed} million cells/s, ${bandwidth} GB/s, ${share} of the limit (${how})`;
}

/** It still reads where a field of one line drops the breaks. */
const asText = ({ adapter, clock, rows }: ThroughputReport): string =>
  [`Phasefront on ${adapter}, timed by ${clock}`, ...rows.map(lineOf)].join(". \n");

export function Benchmark(): ReactNode {
  const [report, setReport] = useState<ThroughputReport>();
  const [outcome, setOutcome] = useState<{ problem?: string }>();

  useEffect(() => {
    // The lab would compete for the GPU.
    const { isPlaying } = useRun.getState();
    useRun.setState({ isPlaying: false });
    const worker = createAnalysisWorker();
    let isOpen = true;
    worker
      .call((api) => api.measureThroughput(proxy(setReport)))
      .then(
        (finished) => {
          setReport(finished);
          setOutcome({});
        },
        (error) => isOpen && setOutcome({ problem: messageOf(error) }),
      )
      .finally(() => worker.stop());
    return () => {
      isOpen = false;
      worker.stop();
      useRun.setState({ isPlaying });
    };
  }, []);

  return (
    <Dialog title="GPU benchmark" isWide onClose={closeDialog}>
      <p className="note">
        Wave solvers wait on memory. Each kernel takes turns with one that only moves the same bytes, which
        sets the limit.{report && ` This is ${report.adapter}, timed by ${report.clock}.`}
      </p>
      {report && (
        <table className="benchmark">
          <thead>
            <tr>
              {HEADINGS.map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {report.rows.map((row) => (
              <tr key={row.kernel}>
                {cellsOf(row).map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {!outcome && <progress className="benchmark" aria-label="Measuring" />}
      {outcome?.problem && (
        <p className="caution" role="alert">
          {outcome.problem}
        </p>
      )}
      {report && outcome && <CopyField label="Results as text" text={asText(report)} isPrimary />}
    </Dialog>
  );
}
