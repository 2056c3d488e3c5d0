/** Plain line plots as an SVG file, for the command line, which has no page to draw them in. */
import { scaleLinear } from "d3-scale";
import type { Curves } from "../analysis/sweep-curves";

const [WIDTH, HEIGHT] = [760, 340];
const FRAME = { left: 70, right: 540, top: 40, bottom: 290 };
export const INKS = ["#1462b3", "#d1600a", "#128552", "#a238b8", "#b3262e", "#555e70"];

const escaped = (text: string): string =>
  text.replace(/[<>&\p{Cc}]/gu, (mark) => (/[<>&]/.test(mark) ? `&#${mark.charCodeAt(0)};` : " "));

export const label = (x: number, y: number, text: string, attributes = 'text-anchor="middle"'): string =>
  `<text x="${x}" y="${y}" ${attributes}>${escaped(text)}</text>`;

function panel({ title, x: across, y: up, series }: Curves): string[] {
  const { left, right, top, bottom } = FRAME;
  const lines = series.map(({ x, y }) => y.flatMap((value, k) => (value === null ? [] : [[x[k], value]])));
  const [x, y] = [
    [left, right],
    [bottom, top],
  ].map((range, axis) => {
    const values = lines
      .flat()
      .map((point) => point[axis])
      .sort((a, b) => a - b);
    return scaleLinear([values[0] ?? 0, values.at(-1) ?? 1], range).nice();
  });
  return [
    label(left, top - 14, `${title}: ${up.label}`, 'font-weight="bold"'),
    label((left + right) / 2, bottom + 38, across.label),
    ...x.ticks(7).map((tick) => label(x(tick), bottom + 18, x.tickFormat(7)(tick))),
    ...y
      .ticks(6)
      .flatMap((tick) => [
        `<path d="M${left} ${y(tick)}H${right}" stroke="#dfe3ea"/>`,
        label(left - 8, y(tick) + 4, y.tickFormat(6)(tick), 'text-anchor="end"'),
      ]),
    ...lines.flatMap((line, k) => {
      const points = line.map(([a, b]) => `${x(a).toFixed(1)},${y(b).toFixed(1)}`).join(" ");
      return [
        `<polyline points="${points}" fill="none" stroke="${INKS[k]}" stroke-width="2"/>`,
        label(right + 16, top + 10 + 20 * k, series[k].label, `fill="${INKS[k]}"`),
      ];
    }),
  ];
}

export const svgOf = (width: number, height: number, contents: readonly string[]): string =>
  [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...contents,
    "</svg>\n",
  ].join("\n");

export const plotSvg = (charts: readonly Curves[]): string =>
  svgOf(
    WIDTH,
    HEIGHT * charts.length,
    charts.flatMap((chart, k) => [`<g transform="translate(0 ${HEIGHT * k})">`, ...panel(chart), "</g>"]),
  );
