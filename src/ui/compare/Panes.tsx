import "../styles/panes.css";
import { TriangleAlert } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { useStore } from "zustand";
import { type Display, labelOf, scenarioFor } from "../../analysis/compare/experiment";
import { sizeOf } from "../../analysis/compare/fields";
import { isUnstable } from "../../analysis/compare/pane";
import { pixelCentres } from "../../analysis/exact/solution";
import { dimensionOf, extentsOf } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";
import { exactSeries, LinePlot } from "../line/LinePlot";
import { inPageWords, methodRefusal } from "../page-words";
import type { Series } from "../plots/chart";
import { useSize } from "../use-size";
import { Problem } from "../views/controls";
import { showDigits, showShare } from "../views/format";
import { Key } from "../views/Key";
import type { Comparison, PaneState } from "./comparison";
import { FieldMap } from "./FieldMap";
import { PANE_NAMES, type PanePicture, picturesOf, steadyCeiling } from "./pictures";

/** In pixels: the height of a pane's caption, and the least that has room for a space-time diagram. */
const CAPTION_HEIGHT = 56;
const ROOM_FOR_DIAGRAM = 330;
/** The shape at which a line plot reads best, as width over height. */
const LINE_ASPECT = 2.2;
/** A line through fewer nodes than this shows them. */
const MOST_DOTS = 80;
/** A field that has hardly been negative gets only this share of the room below zero. */
const ONE_SIDED = 0.25;

/** The number of columns that shows the pictures largest. */
function columnsFor(count: number, aspect: number, width: number, height: number): number {
  const scaleAt = (columns: number): number =>
    Math.min(width / columns / aspect, height / Math.ceil(count / columns) - CAPTION_HEIGHT);
  const options = [1, 2, 3, 4].filter(
    (columns) => columns <= count && (columns === 1 || width / columns > 180),
  );
  return options.reduce((best, columns) => (scaleAt(columns) > scaleAt(best) ? columns : best));
}

const refusalOf = (scenario: Scenario, message: string): string =>
  methodRefusal(scenario) ?? inPageWords(message.replace(/^solver\.\S+ /, ""), scenario);

interface Props {
  comparison: Comparison;
  show: Display;
  /** A lesson that is still asking for a prediction must not give the answer away. */
  hidesStability?: boolean;
}

export function Panes({ comparison, show, hidesStability }: Props): ReactNode {
  const { scene, panes: specs } = comparison.experiment;
  const panes = useStore(comparison.store, (state) => state.panes);
  const pictures = useMemo(() => picturesOf(scene, panes, show), [scene, panes, show]);
  const [ref, { width, height } = { width: 1, height: 1 }] = useSize();
  const [across, up] = extentsOf(scene.domain);
  const isLine = dimensionOf(scene.domain) === 1;
  const columns =
    isLine && (width < 700 || panes.length === 3)
      ? 1
      : columnsFor(panes.length, isLine ? LINE_ASPECT : across / up, width, height);
  const hasDiagram = height / Math.ceil(panes.length / columns) >= ROOM_FOR_DIAGRAM;
  return (
    <div
      className="panes"
      ref={ref}
      data-count={panes.length}
      data-columns={columns}
      style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}
    >
      {panes.map((pane, i) => {
        const picture = pictures[i];
        return (
          <section
            key={i}
            className="pane"
            aria-label={`Pane ${PANE_NAMES[i]}`}
            data-time={pane.snapshot?.time}
          >
            <Caption
              pane={pane}
              index={i}
              label={labelOf(scene, specs[i])}
              picture={picture}
              hidesStability={hidesStability}
            />
            {pane.refusal && <Problem>{refusalOf(scenarioFor(scene, specs[i]), pane.refusal)}</Problem>}
            {!pane.refusal && !picture && <p className="empty">Setting up…</p>}
            {picture && !isLine && <FieldMap scenario={scene} picture={picture} />}
            {picture && isLine && (
              <Line comparison={comparison} pane={pane} index={i} picture={picture} hasDiagram={hasDiagram} />
            )}
            {pane.halt && <Problem title="Paused.">{pane.halt}</Problem>}
          </section>
        );
      })}
    </div>
  );
}

interface CaptionProps extends Pick<Props, "hidesStability"> {
  pane: PaneState;
  index: number;
  label: string;
  picture?: PanePicture;
}

function Caption({ pane, index, label, picture, hidesStability }: CaptionProps): ReactNode {
  const { facts, snapshot, error } = pane;
  const details = facts && [
    `resolution ${showDigits(facts.resolution)}`,
    Number.isFinite(facts.pointsPerWavelength) &&
      `${showDigits(facts.pointsPerWavelength, 2)} points per wavelength`,
    `step ${Math.round(snapshot?.steps ?? 0)}`,
  ];
  return (
    <div className="pane-caption">
      <strong>
        <Key colour={index} />
        {PANE_NAMES[index]} · {label}
      </strong>
      {facts && isUnstable(facts) && !hidesStability && (
        <span className="badge" data-tone="error">
          Unstable: {showDigits(100 * (facts.dt / facts.stableDt - 1), 2)}% over the limit
        </span>
      )}
      {picture?.difference !== undefined && (
        <span className="badge">Differs by {showShare(picture.difference)}</span>
      )}
      {picture?.difference === undefined && error && (
        <span
          className="badge"
          title={`In the L² norm. The largest at any node is ${showShare(error.max)} of the peak.`}
          data-error={error.l2}
        >
          Error {showShare(error.l2)}
        </span>
      )}
      <small>
        {facts && !isUnstable(facts) && facts.warnings.length > 0 && (
          <span role="img" aria-label={facts.warnings.join(" ")} title={facts.warnings.join("\n")}>
            <TriangleAlert aria-hidden />
          </span>
        )}
        {details?.filter(Boolean).join(" · ")}
      </small>
    </div>
  );
}

interface LineProps {
  comparison: Comparison;
  pane: PaneState;
  index: number;
  picture: PanePicture;
  hasDiagram: boolean;
}

function Line({ comparison, pane, index, picture, hasDiagram }: LineProps): ReactNode {
  const { scene } = comparison.experiment;
  const x = pixelCentres(picture.raster, 0);
  const isField = picture.kind === "field";
  const exact = isField ? pane.snapshot?.exact : undefined;
  const own: Series = { label: "", x, y: Array.from(picture.values), colour: index, style: "line" };
  const series: Series[] = [
    ...(exact ? [exactSeries(x, exact)] : []),
    own,
    ...(x.length <= MOST_DOTS ? [{ ...own, style: "specks" as const }] : []),
  ];
  const driven = scene.sources[0]?.kind === "plane" ? Math.abs(scene.sources[0].amplitude) : 0;
  const usual = Math.max(pane.largestExact?.max ?? 0, driven) || pane.largest?.max || 1;
  const peak = isField
    ? Math.max(1.15 * usual, pane.largest?.max ?? 0)
    : Math.max(picture.limit, sizeOf(picture.values).max);
  const reach = isField && peak === 1.15 * usual ? 1.25 * steadyCeiling(usual) : steadyCeiling(peak);
  const isOneSided = isField && scene.sources.length === 0 && (pane.lowest ?? 0) > -ONE_SIDED * reach;
  return (
    <LinePlot
      scenario={scene}
      label={picture.label}
      series={series}
      range={[isOneSided ? -ONE_SIDED * reach : -reach, reach]}
      limit={steadyCeiling(usual)}
      past={hasDiagram ? pane.past : undefined}
      span={comparison.span}
    />
  );
}
