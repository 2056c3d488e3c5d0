import { type ReactNode, useLayoutEffect, useRef } from "react";
import type { Picture } from "../../analysis/cavity/picture";
import type { Point } from "../../geometry/rings";
import { clamp } from "../../numerics/scalar";
import { colourMapFor, colourTable, TABLE_SIZE, type Theme } from "../../render/colour-maps";
import { useView } from "../state/view";
import { useSize } from "../use-size";

const MARGIN = 12;
const BLANK = { dark: "#23404d", light: "#d3e6ee" };

function draw(context: CanvasRenderingContext2D, picture: Picture, theme: Theme): void {
  const { min, max, tiles, arrows, isSigned, isMesh } = picture;
  const { width, height } = context.canvas;
  const room = 2 * MARGIN * devicePixelRatio;
  const scale = Math.min((width - room) / (max[0] - min[0]), (height - room) / (max[1] - min[1]));
  const toPixel = ([x, y]: Point): [number, number] => [
    width / 2 + scale * (x - (min[0] + max[0]) / 2),
    height / 2 - scale * (y - (min[1] + max[1]) / 2),
  ];
  const trace = (points: Point[]): void => {
    context.beginPath();
    for (const point of points) context.lineTo(...toPixel(point));
  };

  // Whatever no tile covers is metal.
  context.fillStyle = context.strokeStyle = theme === "dark" ? "#6b7483" : "#9aa2ae";
  context.lineWidth = 6 * devicePixelRatio;
  trace([min, [max[0], min[1]], max, [min[0], max[1]]]);
  context.closePath();
  context.fill();
  context.stroke();

  const table = colourTable(colourMapFor(theme, isSigned));
  context.lineWidth = isMesh ? 0.6 * devicePixelRatio : 1;
  context.lineJoin = "bevel";
  for (const { outline, value } of tiles) {
    const entry = 4 * Math.round(clamp(isSigned ? (1 + value) / 2 : value, 0, 1) * (TABLE_SIZE - 1));
    context.fillStyle = Number.isNaN(value)
      ? BLANK[theme]
      : `rgb(${table[entry]} ${table[entry + 1]} ${table[entry + 2]})`;
    context.strokeStyle = isMesh ? (theme === "dark" ? "#ffffff70" : "#00000060") : context.fillStyle;
    trace(outline);
    context.closePath();
    context.fill();
    context.stroke();
  }

  context.lineCap = "round";
  for (const [[x, y], [dx, dy]] of arrows.filter(([, half]) => scale * Math.hypot(...half) > 2)) {
    const barb = (side: number): Point => [x + 0.45 * dx - side * dy, y + 0.45 * dy + side * dx];
    trace([[x - dx, y - dy], [x + dx, y + dy], barb(0.3), [x + dx, y + dy], barb(-0.3)]);
    for (const [ink, thickness] of [
      ["#00000080", 3],
      ["#fff", 1.3],
    ] as const) {
      [context.strokeStyle, context.lineWidth] = [ink, thickness * devicePixelRatio];
      context.stroke();
    }
  }
}

/** A picture of the cavity, over its colour bar. */
export function Section({ picture, title }: { picture: Picture; title: string }): ReactNode {
  const theme = useView((state) => state.theme);
  const [ref, size] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || !size) return;
    context.canvas.width = size.width * devicePixelRatio;
    context.canvas.height = size.height * devicePixelRatio;
    draw(context, picture, theme);
  }, [picture, theme, size]);
  const background = `linear-gradient(to right, ${colourMapFor(theme, picture.isSigned).stops.join(", ")})`;
  return (
    <figure className="section">
      <div ref={ref}>
        <canvas ref={canvas} role="img" aria-label={title} />
      </div>
      <figcaption>
        <strong>{picture.label}</strong>
        {picture.ends[0]}
        <span style={{ background }} />
        {picture.ends[1]}
        {picture.blank && picture.tiles.some(({ value }) => Number.isNaN(value)) && (
          <>
            <span className="blank" style={{ background: BLANK[theme] }} />
            {picture.blank}
          </>
        )}
      </figcaption>
    </figure>
  );
}
