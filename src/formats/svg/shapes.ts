/** SVG's shapes as chains of points. */
import svgpath from "svgpath";
import { boundsOf, distance, lerp, type Point } from "../../geometry/rings";
import { clamp } from "../../numerics/scalar";
import type { Element } from "./document";

export interface Chain {
  points: Point[];
  isClosed: boolean;
}

/** The size that percentages refer to. */
export type Viewport = [width: number, height: number];

/** CSS pixels in each unit. */
export const PIXELS: Record<string, number> = {
  "": 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
  em: 16,
};

export function splitLength(text: string | null | undefined): { value: number; unit: string } | undefined {
  const match = /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*([a-z]{2}|%)?\s*$/i.exec(text ?? "");
  return match ? { value: Number(match[1]), unit: match[2]?.toLowerCase() ?? "" } : undefined;
}

export function toLength(text: string | null | undefined, whole: number): number | undefined {
  const length = splitLength(text);
  return length && length.value * (length.unit === "%" ? whole / 100 : (PIXELS[length.unit] ?? 1));
}

function ellipsePath(x: number, y: number, rx: number, ry: number): string {
  return rx > 0 && ry > 0
    ? `M${x - rx} ${y}a${rx} ${ry} 0 1 0 ${2 * rx} 0a${rx} ${ry} 0 1 0 ${-2 * rx} 0z`
    : "";
}

/** A shape's path data, or undefined for an element that is no shape. */
export function pathDataOf(element: Element, [across, down]: Viewport): string | undefined {
  const x = (name: string, fallback = 0): number => toLength(element.getAttribute(name), across) ?? fallback;
  const y = (name: string, fallback = 0): number => toLength(element.getAttribute(name), down) ?? fallback;
  const points = element.getAttribute("points")?.trim();
  switch (element.localName) {
    case "path":
      return element.getAttribute("d") ?? "";
    case "circle":
      return ellipsePath(x("cx"), y("cy"), x("r"), x("r"));
    case "ellipse":
      return ellipsePath(x("cx"), y("cy"), x("rx", y("ry")), y("ry", x("rx")));
    case "line":
      return `M${x("x1")} ${y("y1")}L${x("x2")} ${y("y2")}`;
    case "polyline":
      return points ? `M${points}` : "";
    case "polygon":
      return points ? `M${points}z` : "";
    case "rect": {
      const [width, height] = [x("width"), y("height")];
      if (!(width > 0 && height > 0)) return "";
      const [rx, ry] = [clamp(x("rx", y("ry")), 0, width / 2), clamp(y("ry", x("rx")), 0, height / 2)];
      const corner = (dx: number, dy: number): string => `a${rx} ${ry} 0 0 1 ${dx * rx} ${dy * ry}`;
      const [wide, tall] = [width - 2 * rx, height - 2 * ry];
      return `M${x("x") + rx} ${y("y")}h${wide}${corner(1, 1)}v${tall}${corner(-1, 1)}h${-wide}${corner(-1, -1)}v${-tall}${corner(1, -1)}z`;
    }
    default:
      return undefined;
  }
}

/** Curves are followed to within this share of their path's size. */
const FLATNESS = 1e-4;

export function chainsOf(data: string): Chain[] {
  const pieces: { command: string; controls: Point[] }[] = [];
  svgpath(data)
    .abs()
    .unshort()
    .unarc()
    .iterate((segment, _, x, y) => {
      const [command, ...values] = segment as [string, ...number[]];
      const numbers = command === "H" ? [values[0], y] : command === "V" ? [x, values[0]] : values;
      const stops = Array.from({ length: numbers.length / 2 }, (_stop, i): Point => [
        numbers[2 * i],
        numbers[2 * i + 1],
      ]);
      pieces.push({ command: command.toUpperCase(), controls: [[x, y], ...stops] });
    });
  const { min, max } = boundsOf(pieces.map(({ controls }) => controls.slice(1)));
  const chains: Chain[] = [];
  for (const { command, controls } of pieces) {
    const last = chains.at(-1);
    if (command === "M") chains.push({ points: [controls[1]], isClosed: false });
    else if (command === "Z" && last) last.isClosed = true;
    else if (last && !last.isClosed) last.points.push(...flatten(controls, FLATNESS * distance(min, max)));
    else
      chains.push({
        points: [controls[0], ...flatten(controls, FLATNESS * distance(min, max))],
        isClosed: false,
      });
  }
  return chains.filter(({ points }) => points.length > 1 && points.flat().every(Number.isFinite));
}

/** A Bézier curve of any degree, without its first point. */
function flatten(controls: Point[], tolerance: number): Point[] {
  const bends = controls
    .slice(2)
    .map((point, i) => 2 * distance(lerp(controls[i], point, 0.5), controls[i + 1]));
  const count = clamp(Math.ceil(Math.sqrt((0.75 * Math.max(0, ...bends)) / tolerance)) || 1, 1, 200);
  const at = (points: Point[], t: number): Point =>
    points.length === 1
      ? points[0]
      : at(
          points.slice(1).map((point, i) => lerp(points[i], point, t)),
          t,
        );
  return Array.from({ length: count }, (_, i) => at(controls, (i + 1) / count));
}

/** An SVG transform list as a function. */
export function transformOf(list: string): (point: Point) => Point {
  const images: Point[] = [];
  svgpath("M0 0L1 0L0 1")
    .transform(list)
    .iterate((segment) => void images.push([Number(segment[1]), Number(segment[2])]));
  const [[x0, y0], [x1, y1], [x2, y2]] = images;
  return ([x, y]) => [x0 + x * (x1 - x0) + y * (x2 - x0), y0 + x * (y1 - y0) + y * (y2 - y0)];
}
