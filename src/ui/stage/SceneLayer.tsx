import { Fragment, memo, type ReactNode, type SVGProps, useId } from "react";
import { drawnOutline } from "../../editing/items";
import { asDrawing } from "../../editing/mesh-outlines";
import { headingOf } from "../../editing/shapes";
import { lookOf } from "../../editing/thermal";
import { distance, lerp, toPoint } from "../../geometry/rings";
import { roundTo, wrap } from "../../numerics/scalar";
import { type Camera, type Pixel, toPixel } from "../../render/camera";
import type { Theme } from "../../render/colour-maps";
import { centreOf, extentsOf } from "../../scenario/domain";
import { PEC, VACUUM } from "../../scenario/rules";
import type { Annotation, Monitor, Scenario, Source } from "../../scenario/schema";
import { formatQuantity } from "../../scenario/units";
import { carrierFrequency } from "../../sources/waveform";
import { directionOf } from "../../sources/currents";
import { pathThrough, ringAt } from "./paths";

/** Set as attributes, not by a style sheet, so that exported images have them too. */
const INKS = {
  dark: { line: "#f4f6fa", halo: "#0e1219", metal: "#9aa3b2", metalEdge: "#dfe4ec", glass: "#bfefff" },
  light: { line: "#161b26", halo: "#ffffff", metal: "#4b5362", metalEdge: "#232936", glass: "#0d5a73" },
};
type Inks = (typeof INKS)[Theme];

interface Props {
  scenario: Scenario;
  camera: Camera;
  theme: Theme;
}

/** The objects' outlines, and a mark for each source and monitor. */
export const SceneLayer = memo(function SceneLayer({ scenario, camera, theme }: Props): ReactNode {
  const inks = INKS[theme];
  return (
    <g fill="none" strokeLinejoin="round" strokeLinecap="round" fontFamily="Inter, system-ui, sans-serif">
      <Objects scenario={asDrawing(scenario)} camera={camera} theme={theme} />
      {scenario.sources.map((source, i) => (
        <SourceMark key={i} source={source} scenario={scenario} camera={camera} inks={inks} />
      ))}
      {scenario.monitors.map((monitor) => (
        <MonitorMark key={monitor.id} monitor={monitor} camera={camera} inks={inks} />
      ))}
      {scenario.annotations.map((annotation, i) => (
        <AnnotationMark key={i} annotation={annotation} scenario={scenario} camera={camera} inks={inks} />
      ))}
    </g>
  );
});

/** The walls of a heat scene that are not metal: a fill and an edge. */
const THERMAL_WALLS = { hot: ["#e0603a", "#ffc9a3"], insulator: ["#6fa596", "#c4e3d9"] };
/** Cold walls often fill the background, so they are quieter than metal. */
const COLD_WALLS = { dark: ["#323c4d", "#8794a9"], light: ["#c3cbd8", "#5c6677"] };
const HEATER_EDGE = "#ff8a4d";

/** Later objects cover earlier ones. Where they do, a mask keeps each kind of filling to what is left of it. */
function Objects({ scenario, camera, theme }: Props): ReactNode {
  const id = useId();
  const inks = INKS[theme];
  const {
    domain: { min, max },
    objects,
  } = scenario;
  const whole = pathThrough(camera, [min, [max[0], min[1]], max, [min[0], max[1]]], true);
  const layers = [
    { kind: lookOf(scenario, scenario.background), d: whole },
    ...objects.map((object) => ({
      kind: lookOf(scenario, object.material),
      d: drawnOutline(object, scenario)
        .map((ring) => pathThrough(camera, ring, true))
        .join(""),
    })),
  ];
  const pathOf = (kind: string, first = 0): string =>
    layers.map((layer, i) => (layer.kind === kind && i >= first ? layer.d : "")).join("");

  const masked = (kind: string, coveredBy: string[], contents: ReactNode): ReactNode => {
    const lowest = layers.findIndex((layer) => layer.kind === kind);
    if (lowest < 0 || !layers.slice(lowest).some((layer) => coveredBy.includes(layer.kind))) return contents;
    return (
      <g mask={`url(#${id}${kind})`}>
        <mask id={id + kind}>
          {layers.map((layer, i) => (
            <path
              key={i}
              d={layer.d}
              fill={layer.kind === kind ? "#fff" : "#000"}
              stroke={layer.kind === kind ? "#fff" : "none"}
              strokeWidth={2}
            />
          ))}
        </mask>
        {contents}
      </g>
    );
  };
  const metal = scenario.physics === "heat" ? COLD_WALLS[theme] : [inks.metal, inks.metalEdge];
  const edges = { stroke: inks.glass, strokeOpacity: 0.9, strokeWidth: 1.5 };
  return (
    <g clipPath={`url(#${id}domain)`}>
      <clipPath id={`${id}domain`}>
        <path d={whole} />
      </clipPath>
      {masked("glass", [VACUUM], <path d={pathOf("glass")} fill={inks.glass} fillOpacity={0.1} />)}
      {scenario.physics !== "heat" && <path d={pathOf("glass", 1) + pathOf(VACUUM, 1)} {...edges} />}
      <path d={pathOf("heater", 1)} stroke={HEATER_EDGE} strokeWidth={1.5} strokeDasharray="5 4" />
      {Object.entries({ [PEC]: metal, ...THERMAL_WALLS }).map(([kind, [fill, edge]]) => (
        <Fragment key={kind}>
          {masked(
            kind,
            layers.map((layer) => layer.kind).filter((other) => other !== kind),
            <>
              <path d={pathOf(kind)} stroke={edge} strokeWidth={2} />
              <path d={pathOf(kind)} fill={fill} />
            </>,
          )}
        </Fragment>
      ))}
    </g>
  );
}

/** A line that shows on any field colour. */
export function Inked({ d, inks, width = 1.75 }: { d: string; inks: Inks; width?: number }): ReactNode {
  return (
    <>
      <path d={d} stroke={inks.halo} strokeOpacity={0.75} strokeWidth={width + 3} />
      <path d={d} stroke={inks.line} strokeWidth={width} />
    </>
  );
}

function SourceMark(props: { source: Source; scenario: Scenario; camera: Camera; inks: Inks }): ReactNode {
  const { source, scenario, camera, inks } = props;
  if (source.kind === "point") {
    const at = toPixel(camera, source.at);
    return <Inked d={ringAt(at, 1.5) + ringAt(at, 7)} inks={inks} />;
  }
  if (source.kind === "line")
    return <Inked d={pathThrough(camera, [source.from, source.to])} inks={inks} width={2.5} />;
  if (source.kind === "array") {
    const element = (i: number): Pixel =>
      toPixel(camera, lerp(toPoint(source.from), toPoint(source.to), i / (source.count - 1)));
    return (
      <Inked d={Array.from({ length: source.count }, (_, i) => ringAt(element(i), 3)).join("")} inks={inks} />
    );
  }

  const half = source.kind === "beam" ? source.waist * camera.scale : 10;
  const { x, y } = toPixel(
    camera,
    source.kind === "beam" ? source.at : planeWaveEntry(scenario, source.angle, camera),
  );
  const fronts = source.kind === "beam" ? `M0 ${-half}V${half}` : `M0 ${-half}V${half}M-6 ${-half}V${half}`;
  return (
    <g transform={`translate(${x} ${y}) rotate(${-source.angle})`}>
      <Inked d={`${fronts}M0 0H24m-6 -5l6 5l-6 5`} inks={inks} />
    </g>
  );
}

/** Where a ray through the domain's centre enters it, drawn clear of the tool bar. */
function planeWaveEntry({ domain }: Scenario, angle: number, camera: Camera): number[] {
  const direction = directionOf(angle);
  const reach = Math.min(...extentsOf(domain).map((extent, axis) => extent / 2 / Math.abs(direction[axis])));
  return centreOf(domain).map(
    (centre, axis) => centre - Math.max(reach - 84 / camera.scale, 0.88 * reach) * direction[axis],
  );
}

function MonitorMark({ monitor, camera, inks }: { monitor: Monitor; camera: Camera; inks: Inks }): ReactNode {
  if (!("at" in monitor)) return null;
  const { x, y } = toPixel(camera, monitor.at);
  return (
    <g transform={`translate(${x} ${y})`}>
      <Inked d="M0 -7L7 0L0 7L-7 0Z" inks={inks} />
      <Caption x={12} y={4} inks={inks} text={monitor.id} />
    </g>
  );
}

function Caption({
  text,
  inks,
  ...placing
}: { text: string; inks: Inks } & SVGProps<SVGTextElement>): ReactNode {
  return (
    <text
      fontSize={12}
      fontWeight={600}
      fill={inks.line}
      stroke={inks.halo}
      strokeWidth={3.5}
      paintOrder="stroke"
      {...placing}
    >
      {text}
    </text>
  );
}

function AnnotationMark(props: {
  annotation: Annotation;
  scenario: Scenario;
  camera: Camera;
  inks: Inks;
}): ReactNode {
  const { annotation, scenario, camera, inks } = props;
  if (annotation.kind === "label") {
    return (
      <Caption
        {...toPixel(camera, annotation.at)}
        dy={5}
        fontSize={14}
        textAnchor="middle"
        inks={inks}
        text={annotation.text}
      />
    );
  }
  const [from, to] = [toPoint(annotation.from), toPoint(annotation.to)];
  const length = distance(from, to);
  const half = (length * camera.scale) / 2;
  const { x, y } = toPixel(camera, lerp(from, to, 0.5));
  const waves = length * carrierFrequency(scenario);
  const inWaves =
    scenario.sources.length > 0 && scenario.physics !== "heat" && waves !== length
      ? ` = ${roundTo(waves, 3)} λ`
      : "";
  // Turned so that the text is never upside down.
  const tilt = wrap(90 - headingOf(from, to), 180) - 90;
  return (
    <g transform={`translate(${x} ${y}) rotate(${tilt})`}>
      <Inked d={`M${-half} -6v12m0 -6H${half}m0 -6v12`} inks={inks} width={1.5} />
      <Caption
        y={-9}
        textAnchor="middle"
        inks={inks}
        text={formatQuantity(length, "length", scenario.unit) + inWaves}
      />
    </g>
  );
}
