import "../styles/cavity.css";
import { RotateCcw, Square } from "lucide-react";
import { type ReactNode, useLayoutEffect, useMemo, useState } from "react";
import { modesObstacle } from "../../analysis/cavity/reach";
import { harmonicObstacle } from "../../edge/descriptor";
import { parseScenario } from "../../scenario/parse";
import { presetById } from "../../scenario/presets";
import { usePlace } from "../nav/pages";
import { ChartCard } from "../plots/ChartCard";
import { useScene } from "../state/scene";
import { useView } from "../state/view";
import { Button, Problem, Rows, Segments } from "../views/controls";
import { showCounted, showShare } from "../views/format";
import { estimateChart, residualChart } from "./charts";
import { Section } from "./Section";
import {
  chooseKind,
  cyclesFor,
  EXAMPLES,
  fittingElements,
  FROM_LAB,
  settingRows,
  useSettings,
} from "./settings";
import { type Study, usePicture, useStudy } from "./use-study";
import type { Item, Request } from "./worker";

const OBSTACLES = { modes: modesObstacle, driven: harmonicObstacle };

export default function Cavity(): ReactNode {
  const asked = usePlace((place) => place.query.study);
  useLayoutEffect(() => {
    if (asked === "modes" || asked === "driven") chooseKind(asked);
  }, [asked]);
  const settings = useSettings();
  const { kind, count, points, method, axis, share } = settings;
  const [inLab, backend] = [useScene((state) => state.scenario), useView((state) => state.backend)];
  const isOffered = [FROM_LAB, ...EXAMPLES[kind]].includes(settings.scene ?? "");
  const scene =
    isOffered && settings.scene ? settings.scene : OBSTACLES[kind](inLab) ? EXAMPLES[kind][0] : FROM_LAB;
  const example = useMemo(
    () => (scene === FROM_LAB ? undefined : parseScenario(presetById(scene).scenario)),
    [scene],
  );
  const scenario = example ?? inLab;
  const cycles = cyclesFor(scenario);
  const obstacle = OBSTACLES[kind](scenario);
  const fitting = fittingElements(scenario);
  const elements = fitting.includes(settings.elements) ? settings.elements : fitting[0];

  const [attempt, setAttempt] = useState(0);
  const request = useMemo((): (Request & { attempt: number }) | undefined => {
    if (obstacle) return undefined;
    return kind === "modes"
      ? { kind, elements, count, points, attempt }
      : { kind, method, cycles, backend, attempt };
  }, [obstacle, kind, elements, count, points, method, cycles, backend, attempt]);
  const [study, stop] = useStudy(scenario, request);
  const { items, status, failure, warnings, residuals } = study;
  const [choice, setChoice] = useState<{ worker: Study["worker"]; item: number }>();
  const item =
    choice && choice.worker === study.worker ? choice.item : kind === "modes" ? 0 : items.length - 1;
  const picture = usePicture(
    study,
    item,
    useMemo(() => ({ axis: Number(axis), share }), [axis, share]),
  );

  return (
    <div className="split cavity">
      <section className="split-side" aria-label="Settings">
        <Segments
          label="Study"
          value={kind}
          options={{ modes: "Modes", driven: "Driven" }}
          onChange={chooseKind}
        />
        <Rows
          rows={settingRows({ ...settings, scene, elements }, scenario)}
          subject={`${kind} ${scene} ${elements} ${method} ${axis}`}
        />
        <ol className="items" aria-label={kind === "modes" ? "Resonances" : "Solves"}>
          {items.map((each, i) => (
            <li key={i}>
              <button
                type="button"
                className="button"
                aria-pressed={i === item}
                onClick={() => setChoice({ worker: study.worker, item: i })}
              >
                <span>{`${kind === "modes" ? "Mode" : "Mesh"} ${i + 1}`}</span> {describe(each)}
              </button>
            </li>
          ))}
        </ol>
      </section>
      <div className="split-main">
        <div className="view-bar top">
          {status === "running" && !obstacle ? (
            <Button label="Stop" icon={Square} onClick={stop} />
          ) : (
            <Button
              label="Run again"
              icon={RotateCcw}
              disabled={!!obstacle}
              onClick={() => setAttempt(attempt + 1)}
            />
          )}
          <span className="view-title" role="status" data-status={status}>
            {!obstacle && summaryOf(study, kind)}
          </span>
          {status === "running" && !obstacle && <progress aria-label="Progress" value={study.share} />}
        </div>
        {[obstacle, failure, ...warnings].map(
          (message) => message && <Problem key={message}>{message}</Problem>,
        )}
        {picture ? (
          <Section picture={picture} title={`${picture.label}, ${describe(items[item] ?? items[0])}`} />
        ) : (
          <div className="section" />
        )}
        {residuals.length > 0 && (
          <div className="cards">
            <ChartCard chart={residualChart(residuals)} />
            {items[0]?.estimate !== undefined && (
              <ChartCard chart={estimateChart(items)}>
                <span>A lower bound, not an error bar</span>
              </ChartCard>
            )}
          </div>
        )}
      </div>
    </div>
  );
}

const describe = ({ frequency, unknowns }: Item): string =>
  frequency === undefined ? `${unknowns.toLocaleString("en")} unknowns` : `f = ${frequency.toPrecision(4)}`;

function summaryOf({ status, items, isOnGpu, shift }: Study, kind: Request["kind"]): string {
  if (status === "stopped") return "Stopped.";
  if (kind === "driven")
    return `${status === "running" ? "Solving" : "Solved"} on the ${isOnGpu ? "GPU" : "CPU"}.`;
  if (status === "running") return "Looking for modes…";
  if (items.length === 0) return "No mode lies so low. Look for more.";
  const found = `${showCounted(items.length, "resonance")} from ${items[0].unknowns.toLocaleString("en")} unknowns.`;
  return shift === undefined
    ? `${found} Raise the resolution to see how far they can be trusted.`
    : `${found} A coarser mesh moves them by up to ${showShare(shift)}.`;
}
