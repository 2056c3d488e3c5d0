/** Many curves on logarithmic axes as an SVG file, in small panels that each show a few against the first. */
import { scaleLog } from "d3-scale";
import { INKS, label, svgOf } from "./plot";

export interface Curve {
  label: string;
  x: number[];
  y: number[];
}

const [WIDTH, HEIGHT, COLUMNS] = [440, 300, 2];
const FRAME = { left: 56, right: 310, top: 30, bottom: 250 };
const REFERENCE_INK = "#000";
const CURVES_A_PANEL = 5;

const decadesOf = ([low, high]: number[]): number[] =>
  Array.from({ length: 1 + Math.round(Math.log10(high / low)) }, (_, k) => low * 10 ** k);

export function logPlotSvg([reference, ...others]: readonly Curve[], across: string, up: string): string {
  const { left, right, top, bottom } = FRAME;
  const [x, y] = (["x", "y"] as const).map((axis) => {
    const values = [reference, ...others].flatMap((curve) => curve[axis]);
    return scaleLog(
      [Math.min(...values), Math.max(...values)],
      axis === "x" ? [left, right] : [bottom, top],
    ).nice();
  });
  const axes = [
    label(8, top - 14, up, ""),
    label((left + right) / 2, bottom + 36, across),
    ...decadesOf(x.domain()).flatMap((tick) => [
      `<path d="M${x(tick).toFixed(1)} ${top}V${bottom}" stroke="#dfe3ea"/>`,
      label(x(tick), bottom + 18, String(Number(tick.toPrecision(1)))),
    ]),
    ...decadesOf(y.domain()).flatMap((tick) => [
      `<path d="M${left} ${y(tick).toFixed(1)}H${right}" stroke="#dfe3ea"/>`,
      label(left - 8, y(tick) + 4, tick.toExponential(0), 'text-anchor="end"'),
    ]),
  ];
  const draw = (curve: Curve, k: number): string[] => {
    const ink = k === 0 ? REFERENCE_INK : INKS[k - 1];
    const points = curve.x.map((value, i) => `${x(value).toFixed(1)},${y(curve.y[i]).toFixed(1)}`);
    const dashes = k === 0 ? ' stroke-dasharray="5 3"' : "";
    return [
      `<polyline points="${points.join(" ")}" fill="none" stroke="${ink}" stroke-width="2"${dashes}/>`,
      `<path d="M${points.join("h0M")}h0" stroke="${ink}" stroke-width="6" stroke-linecap="round"/>`,
      label(right + 12, top + 10 + 20 * k, curve.label, `fill="${ink}"`),
    ];
  };
  const panels = Array.from({ length: Math.ceil(others.length / CURVES_A_PANEL) }, (_, panel) => [
    `<g transform="translate(${WIDTH * (panel % COLUMNS)} ${HEIGHT * Math.floor(panel / COLUMNS)})">`,
    ...axes,
    ...[reference, ...others.slice(panel * CURVES_A_PANEL, (panel + 1) * CURVES_A_PANEL)].flatMap(draw),
    "</g>",
  ]);
  return svgOf(WIDTH * COLUMNS, HEIGHT * Math.ceil(panels.length / COLUMNS), panels.flat());
}
