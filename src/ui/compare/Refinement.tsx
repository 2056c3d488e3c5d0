import { Play, Square } from "lucide-react";
import { type FormEvent, type ReactNode, useState } from "react";
import { type Experiment, scenarioFor } from "../../analysis/compare/experiment";
import { defaultResolutions, type Level, type Measure } from "../../analysis/convergence";
import { converges } from "../../engine/settling";
import { roundTo, sum } from "../../numerics/scalar";
import type { Chart } from "../plots/chart";
import { ChartCard } from "../plots/ChartCard";
import { Button, Problem, Segments, Table } from "../views/controls";
import { showCount, showDigits } from "../views/format";
import { Key } from "../views/Key";
import { type PaneStudy, useStudies } from "./use-studies";

const COSTS = { updates: "Cell updates", seconds: "Seconds" };

const orderText = ({ study }: PaneStudy): string => (study?.order ? `order ${study.order.toFixed(2)}` : "");

function errorChart(
  title: string,
  label: string,
  key: keyof Omit<Level, "error">,
  studies: PaneStudy[],
): Chart {
  const series = studies.flatMap((entry) => {
    const { levels = [] } = entry.study ?? {};
    const name = [entry.label, key === "resolution" && orderText(entry)].filter(Boolean).join(", ");
    return [
      {
        label: name,
        colour: entry.index,
        x: levels.map((level) => level[key]),
        y: levels.map(({ error }) => error),
      },
    ];
  });
  return { title, x: { label, isLog: true }, y: { label: "Relative error", isLog: true }, series };
}

/** A refinement study of each pane's method. */
export function Refinement({ experiment }: { experiment: Experiment }): ReactNode {
  const { scene, panes } = experiment;
  const { studies, status, start, cancel } = useStudies(experiment);
  const [typed, setTyped] = useState<string>();
  const [fault, setFault] = useState<string>();
  const [measure, setMeasure] = useState<Measure>("auto");
  const [cost, setCost] = useState<keyof typeof COSTS>("updates");
  const usual = defaultResolutions(scenarioFor(scene, panes[0]));
  const text = typed ?? usual.map((resolution) => roundTo(resolution, 4)).join(", ");
  const hasMonitors = scene.monitors.some(converges);

  const submit = (event: FormEvent): void => {
    event.preventDefault();
    if (status === "running") return cancel();
    const resolutions =
      typed
        ?.split(/[\s,;]+/)
        .filter(Boolean)
        .map(Number) ?? usual;
    const isValid = resolutions.every((resolution) => resolution > 0 && resolution < Infinity);
    setFault(isValid ? undefined : "The resolutions must be numbers greater than 0, such as 20, 40, 80.");
    if (isValid) void start(resolutions, hasMonitors ? measure : "field");
  };

  const [first] = studies.flatMap(({ study }) => study ?? []);
  return (
    <div className="refinement">
      <form className="row" onSubmit={submit}>
        <label className="row grow">
          Resolutions
          <input className="input grow" value={text} onChange={({ target }) => setTyped(target.value)} />
        </label>
        {hasMonitors && (
          <Segments
            label="Measure"
            value={measure === "field" ? measure : "monitors"}
            options={{ monitors: "Monitors", field: "Field" }}
            onChange={setMeasure}
          />
        )}
        <Button
          type="submit"
          className={status === "running" ? "" : "primary"}
          label={status === "running" ? "Cancel" : "Run the study"}
          icon={status === "running" ? Square : Play}
        />
      </form>
      {fault && <Problem>{fault}</Problem>}
      {status === "running" && (
        <progress aria-label="Progress" value={sum(studies.map(({ share }) => share))} max={studies.length} />
      )}
      <p className="note" role="status">
        {status === "cancelled" && "Cancelled. "}
        {first
          ? `The error in ${first.quantity}, ${first.reference === "exact" ? "against the exact solution" : "estimated from the changes between grids, which takes three of them"}.`
          : "Solves the scene with each pane's method on finer and finer grids, and fits the order at which the error falls."}
      </p>
      {first && (
        <div className="cards tall">
          <ChartCard
            chart={errorChart("Error against resolution", "Nodes per unit length", "resolution", studies)}
          />
          <ChartCard chart={errorChart("Error against cost", COSTS[cost], cost, studies)}>
            <span />
            <Segments label="Cost" value={cost} options={COSTS} onChange={setCost} />
          </ChartCard>
        </div>
      )}
      <div className="cards">
        {studies.map((entry) => (
          <Levels key={entry.index} {...entry} />
        ))}
      </div>
    </div>
  );
}

function Levels(entry: PaneStudy): ReactNode {
  const { index, label, study, failure } = entry;
  const { warnings = [] } = study ?? {};
  return (
    <section className="card">
      <h2>
        <Key colour={index} />
        {label}
        {orderText(entry) && (
          <span className="badge" data-order={study?.order}>
            Fitted {orderText(entry)}
          </span>
        )}
      </h2>
      {study && (
        <Table
          label={`${label}: the levels of study ${index + 1}`}
          columns={["Resolution", "Cells", "Steps", "Seconds", "Error"]}
        >
          <tbody>
            {study.levels.map(({ resolution, cells, steps, seconds, error }) => (
              <tr key={resolution}>
                <th scope="row">{showDigits(resolution, 4)}</th>
                <td>{showCount(cells)}</td>
                <td>{steps}</td>
                <td>{seconds.toFixed(2)}</td>
                <td>{error?.toExponential(2).replace("-", "−") ?? "–"}</td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      {failure && <Problem>{failure}</Problem>}
      {warnings.map((warning) => (
        <p key={warning} className="caution">
          {warning}
        </p>
      ))}
    </section>
  );
}
