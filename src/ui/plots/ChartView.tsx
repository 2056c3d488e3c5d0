/** Charts as self-contained SVG: every colour and font is an attribute, so the element can be saved as it is. */
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from "d3-scale";
import { type ReactNode, useId } from "react";
import { roundTo, toRadians } from "../../numerics/scalar";
import type { Size } from "../../render/camera";
import type { Theme } from "../../render/colour-maps";
import { type Axis, type Chart, type Mark, type Series, thin } from "./chart";

/** Series take Okabe and Ito's colours, which stay distinct under colour blindness. */
export const CHART_INKS = {
  dark: {
    paper: "#151922",
    text: "#a9b2c3",
    grid: "#2a3140",
    series: ["#56b4e9", "#f0a030", "#2ec49a", "#e08fc0", "#f0e442", "#f07040", "#c8cedb"],
  },
  light: {
    paper: "#ffffff",
    text: "#4c5566",
    grid: "#e3e6ec",
    series: ["#0072b2", "#d55e00", "#009e73", "#b4549a", "#a87b00", "#3a9ad0", "#333a47"],
  },
};
type Inks = (typeof CHART_INKS)[Theme];
type Scale = ScaleContinuousNumeric<number, number>;
type Place = (x: number, y: number) => [number, number];

const MARGIN = { left: 54, right: 14, bottom: 36 };
const LEGEND_ROW = 16;
const FEW_POINTS = 12;
const TOP_GAP = 10;

/** Where the data lies in a chart that has no legend. */
export const plotArea = ({ width, height }: Size): Size & { left: number; top: number } => ({
  left: MARGIN.left,
  top: TOP_GAP,
  width: width - MARGIN.left - MARGIN.right,
  height: height - TOP_GAP - MARGIN.bottom,
});

interface Props extends Size {
  chart: Chart;
  theme: Theme;
}

interface PlotProps extends Size {
  chart: Chart;
  inks: Inks;
  top: number;
}

export function ChartView({ chart, theme, width, height }: Props): ReactNode {
  const inks = CHART_INKS[theme];
  const keys = layOutLegend(chart.series, width);
  const plot = { chart, inks, width, height, top: LEGEND_ROW * ((keys.at(-1)?.row ?? -1) + 1) + TOP_GAP };
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={width}
      height={height}
      role="img"
      aria-label={chart.title}
      fontFamily="Inter, system-ui, sans-serif"
      fontSize={11}
      fill={inks.text}
    >
      <rect width={width} height={height} fill={inks.paper} />
      {keys.map(({ series, number, x, row }) => (
        <g key={number} transform={`translate(${x} ${8 + LEGEND_ROW * row})`}>
          <Trace
            series={{
              ...series,
              x: series.style === "dots" ? [7] : [0, 14],
              y: [0, 0],
              band: undefined,
              style: series.style ?? "line",
            }}
            colour={colourOf(series, number, inks)}
            place={(px, py) => [px, py]}
          />
          <text x={19} y={4}>
            {series.label}
          </text>
        </g>
      ))}
      {chart.isPolar ? <PolarPlot {...plot} /> : <CartesianPlot {...plot} />}
    </svg>
  );
}

const colourOf = (series: Series, number: number, inks: Inks): string =>
  inks.series[(series.colour ?? number) % inks.series.length];

function layOutLegend(
  all: Series[],
  width: number,
): { series: Series; number: number; x: number; row: number }[] {
  let [x, row] = [MARGIN.left, 0];
  return all.flatMap((series, number) => {
    if (!series.label) return [];
    const length = 32 + 6.2 * series.label.length;
    if (x > MARGIN.left && x + length > width) [x, row] = [MARGIN.left, row + 1];
    x += length;
    return [{ series, number, x: x - length, row }];
  });
}

function scaleFor({ isLog, range }: Axis, values: (readonly (number | null)[])[], isRounded: boolean): Scale {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values.flat()) {
    if (value === null || !Number.isFinite(value) || (isLog && value <= 0)) continue;
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) [low, high] = [isLog ? 0.1 : 0, 1];
  if (low === high)
    [low, high] = low === 0 ? [-1, 1] : [low - Math.abs(low) / 10, high + Math.abs(high) / 10];
  const scale = (isLog ? scaleLog() : scaleLinear()).domain(range ?? [low, high]);
  return isRounded && !range ? scale.nice(5) : scale;
}

function ticksOf(scale: Scale, { isLog }: Axis, count: number): number[] {
  const ticks = scale.ticks(count);
  if (!isLog || ticks.length <= count) return ticks;
  const leading = (digits: number[]): number[] =>
    ticks.filter((tick) => digits.includes(Number(tick.toExponential()[0])));
  if (leading([1, 2, 5]).length <= count + 2)
    return leading([1, 2, 5]).length >= 3 ? leading([1, 2, 5]) : ticks;
  const stride = Math.ceil(leading([1]).length / (count + 2));
  return leading([1]).filter((tick) => Math.round(Math.log10(tick)) % stride === 0);
}

export function formatTick(value: number, exponentDigits = 3): string {
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5);
  return (
    isPlain ? String(roundTo(value, 7)) : roundTo(value, exponentDigits).toExponential().replace("+", "")
  ).replaceAll("-", "−");
}

function CartesianPlot({ chart, inks, width, height, top }: PlotProps): ReactNode {
  const clip = useId();
  const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const x = scaleFor(
    chart.x,
    chart.series.map((series) => series.x),
    false,
  ).range([left, right]);
  const y = scaleFor(
    chart.y,
    chart.series.map((series) => series.y),
    true,
  ).range([bottom, top]);
  if (chart.isEqual) equalise([x, y]);
  return (
    <>
      {ticksOf(x, chart.x, (right - left) / 80).map((tick) => (
        <g key={tick} transform={`translate(${x(tick)} 0)`}>
          <line y1={top} y2={bottom} stroke={inks.grid} />
          <text y={bottom + 15} textAnchor="middle">
            {formatTick(tick)}
          </text>
        </g>
      ))}
      {ticksOf(y, chart.y, Math.max(3, (bottom - top) / 36)).map((tick) => (
        <g key={tick} transform={`translate(0 ${y(tick)})`}>
          <line x1={left} x2={right} stroke={inks.grid} />
          <text x={left - 6} y={4} textAnchor="end">
            {formatTick(tick)}
          </text>
        </g>
      ))}
      <text x={(left + right) / 2} y={height - 5} textAnchor="middle">
        {chart.x.label}
      </text>
      <text transform={`translate(11 ${(top + bottom) / 2}) rotate(-90)`} textAnchor="middle">
        {chart.y.label}
      </text>
      <clipPath id={clip}>
        <rect
          x={left - 4}
          y={top - 4}
          width={Math.max(right - left + 8, 0)}
          height={Math.max(bottom - top + 8, 0)}
        />
      </clipPath>
      <g clipPath={`url(#${clip})`}>
        {chart.marks?.map((mark, i) => (
          <MarkView key={i} mark={mark} x={x} top={top} bottom={bottom} inks={inks} />
        ))}
        {chart.series.map((series, i) => (
          <Trace key={i} series={series} colour={colourOf(series, i, inks)} place={(u, v) => [x(u), y(v)]} />
        ))}
      </g>
    </>
  );
}

/** Widens whichever scale is the more magnified, about its middle. */
function equalise(scales: Scale[]): void {
  const extent = ([from, to]: number[]): number => Math.abs(to - from);
  const perPixel = Math.max(...scales.map((scale) => extent(scale.domain()) / extent(scale.range())));
  for (const scale of scales) {
    const [middle, half] = [
      (scale.domain()[0] + scale.domain()[1]) / 2,
      (perPixel * extent(scale.range())) / 2,
    ];
    scale.domain([middle - half, middle + half]);
  }
}

function MarkView(props: { mark: Mark; x: Scale; top: number; bottom: number; inks: Inks }): ReactNode {
  const { mark, x, top, bottom, inks } = props;
  const [left, right] = [mark.from, mark.to ?? mark.from].map((value) => x.copy().clamp(true)(value));
  return (
    <>
      {mark.to === undefined ? (
        <path d={`M${left} ${top}V${bottom}`} stroke={inks.text} strokeDasharray="2 3" />
      ) : (
        <path d={`M${left} ${top}H${right}V${bottom}H${left}Z`} fillOpacity={mark.isSolid ? 0.4 : 0.13} />
      )}
      <text x={left + 4} y={top + 12}>
        {mark.label}
      </text>
    </>
  );
}

function PolarPlot({ chart, inks, width, height, top }: PlotProps): ReactNode {
  const outer = Math.max(Math.min(width - 60, height - top - 24) / 2, 1);
  const values = chart.series.map((series) => series.y);
  // An empty plot must not get a scale about zero, with negative radii.
  const spanned = values.flat().some(Boolean) ? [0] : [0, 1];
  const radius = scaleFor(chart.y, [spanned, ...values], true)
    .range([0, outer])
    .clamp(true);
  const at = (degrees: number, distance: number): [number, number] => [
    distance * Math.cos(toRadians(degrees)),
    -distance * Math.sin(toRadians(degrees)),
  ];
  return (
    <>
      <text x={4} y={height - 5}>
        {chart.y.label}
      </text>
      <g transform={`translate(${width / 2} ${(top + height) / 2})`}>
        {[0, 45, 90, 135, 180, 225, 270, 315].map((degrees) => (
          <g key={degrees}>
            <path d={`M0 0L${at(degrees, outer).join(" ")}`} stroke={inks.grid} />
            {degrees % 180 !== 90 && (
              <text transform={`translate(${at(degrees, outer + 16).join(" ")})`} y={4} textAnchor="middle">
                {degrees}°
              </text>
            )}
          </g>
        ))}
        {ticksOf(radius, chart.y, 3).map((tick) => (
          <g key={tick}>
            <circle r={radius(tick)} fill="none" stroke={inks.grid} />
            {radius(tick) > 0 && (
              <text x={3} y={-radius(tick) - 2} fontSize={10}>
                {formatTick(tick)}
              </text>
            )}
          </g>
        ))}
        {chart.series.map((series, i) => (
          <Trace
            key={i}
            series={series}
            colour={colourOf(series, i, inks)}
            place={(angle, value) => at(angle, radius(value))}
          />
        ))}
      </g>
    </>
  );
}

function Trace({ series, colour, place }: { series: Series; colour: string; place: Place }): ReactNode {
  const points = thin(series, 500).map(([x, y]) => (y === null ? undefined : place(x, y)));
  const stops = points.map((point) =>
    point?.every(Number.isFinite) ? point.map((value) => value.toFixed(1)).join(" ") : "",
  );
  const line = stops.map((stop, i) => stop && (stops[i - 1] ? "L" : "M") + stop).join("");
  const isLoose = series.style === "dots" || series.style === "specks";
  const hasDots = isLoose || (!series.style && stops.length <= FEW_POINTS);
  return (
    <g className="trace" fill="none" stroke={colour} strokeLinecap="round" strokeLinejoin="round">
      {series.band && <Band series={series} band={series.band} colour={colour} place={place} />}
      {!isLoose && (
        <path d={line} strokeWidth={1.75} strokeDasharray={series.style === "dashed" ? "4 4" : undefined} />
      )}
      {hasDots && (
        <path
          d={stops.map((stop) => stop && `M${stop}h0`).join("")}
          strokeWidth={series.style === "specks" ? 4 : 7}
        />
      )}
    </g>
  );
}

/** Along y it is a ribbon round the curve. Along x it is a bar through each point. */
function Band(props: {
  series: Series;
  band: NonNullable<Series["band"]>;
  colour: string;
  place: Place;
}): ReactNode {
  const { series, band, colour, place } = props;
  const points = thin(series, 500).flatMap(([x, y]) => (y === null ? [] : [[x, y]]));
  const edge = (side: number): string[] =>
    points.map(([x, y]) =>
      (band.along === "x" ? place(x + side * band.half, y) : place(x, y + side * band.half)).join(" "),
    );
  const [low, high] = [edge(-1), edge(1)];
  if (band.along === "x" || points.length < 2) {
    const bars = low.map((stop, i) => `M${stop}L${high[i]}`).join("");
    return <path className="band" d={bars} strokeWidth={14} strokeLinecap="butt" strokeOpacity={0.35} />;
  }
  return (
    <path
      className="band"
      d={`M${[...low, ...high.reverse()].join("L")}Z`}
      fill={colour}
      fillOpacity={0.3}
      stroke="none"
    />
  );
}
