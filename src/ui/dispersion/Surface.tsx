import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { dispersionSurface, type Model } from "../../analysis/dispersion";
import { clamp, toRadians } from "../../numerics/scalar";
import type { Size } from "../../render/camera";
import { colourMapFor, colourTable, TABLE_SIZE, type Theme } from "../../render/colour-maps";
import { CHART_INKS } from "../plots/ChartView";
import { useView } from "../state/view";
import { useSize } from "../use-size";

const NODES = 29;
/** The error in phase speed at which the colours end. */
const COLOUR_REACH = 0.3;
const TILT = toRadians(28);
const TURN_KEYS: Record<string, number> = { ArrowLeft: -10, ArrowRight: 10 };

type Spot = [kx: number, ky: number, omega: number];

/** ω(k) over the 2D Brillouin zone for one of the models, coloured by the error in phase speed. */
export function Surface({ models }: { models: Model[] }): ReactNode {
  const theme = useView((state) => state.theme);
  const [ref, size] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [turn, setTurn] = useState(30);
  const [chosen, setChosen] = useState<string>();
  const model = models.find(({ scheme }) => scheme.id === chosen) ?? models[0];
  const surface = useMemo(() => dispersionSurface(model, NODES), [model]);
  useLayoutEffect(() => {
    if (canvas.current && size) draw(canvas.current, size, surface, turn, theme);
  }, [surface, size, turn, theme]);

  const drag = ({ buttons, movementX }: PointerEvent): void => {
    if (buttons === 1) setTurn((angle) => angle + movementX / 2);
  };
  const press = ({ key }: KeyboardEvent): void => setTurn((angle) => angle + (TURN_KEYS[key] ?? 0));
  return (
    <figure className="chart-card surface">
      <figcaption>
        <strong>ω(k) surface</strong>
        <select
          className="input"
          aria-label="Scheme of the surface"
          value={model.scheme.id}
          onChange={({ target }) => setChosen(target.value)}
        >
          {models.map(({ scheme }) => (
            <option key={scheme.id} value={scheme.id}>
              {scheme.title}
            </option>
          ))}
        </select>
      </figcaption>
      <div ref={ref}>
        <canvas
          ref={canvas}
          role="img"
          aria-label="Frequency over the Brillouin zone. Drag or use the arrow keys to turn it."
          tabIndex={0}
          onPointerMove={drag}
          onKeyDown={press}
        />
      </div>
      <small>Blue is slow and orange fast, up to 30%. Dashes: the exact cone.</small>
    </figure>
  );
}

function draw(
  canvas: HTMLCanvasElement,
  { width, height }: Size,
  surface: ReturnType<typeof dispersionSurface>,
  turn: number,
  theme: Theme,
): void {
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const context = canvas.getContext("2d");
  if (!context) return;
  const inks = CHART_INKS[theme];
  const [cos, sin] = [Math.cos(toRadians(turn)), Math.sin(toRadians(turn))];
  const depth = ([kx, ky]: Spot): number => kx * sin + ky * cos;
  const scale = Math.min(width / 11, height / 8.6);
  const place = (spot: Spot): [number, number] => [
    width / 2 + scale * (spot[0] * cos - spot[1] * sin),
    height / 2 + scale * (1.8 - depth(spot) * Math.sin(TILT) - spot[2] * Math.cos(TILT)),
  ];
  const trace = (spots: Spot[]): void => {
    context.beginPath();
    for (const spot of spots) context.lineTo(...place(spot));
    context.closePath();
  };
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, {
    font: "11px Inter, system-ui, sans-serif",
    textAlign: "center",
    fillStyle: inks.text,
    strokeStyle: inks.text,
  });

  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, y]): Spot => [Math.PI * x, Math.PI * y, 0]);
  trace(corners);
  context.stroke();
  const [nearX, nearY] = [sin, cos].map((part) => (part > 0 ? -1 : 1) * (Math.PI + 0.95));
  context.fillText("kx, ±π/h", ...place([0, nearY, -0.1]));
  context.fillText("ky, ±π/h", ...place([nearX, 0, -0.1]));

  const { wavenumbers: k, frequency } = surface;
  const spotAt = (i: number, j: number): Spot => [k[i], k[j], frequency[j * NODES + i]];
  const cells = k
    .slice(1)
    .flatMap((_, j) =>
      k.slice(1).map((_k, i) => [spotAt(i, j), spotAt(i + 1, j), spotAt(i + 1, j + 1), spotAt(i, j + 1)]),
    );
  const table = colourTable(colourMapFor(theme, true));
  context.lineWidth = 0.4;
  for (const cell of cells.sort((a, b) => depth(b[0]) - depth(a[0]))) {
    const speed =
      cell.reduce((total, spot) => total + spot[2], 0) /
      cell.reduce((total, [kx, ky]) => total + Math.hypot(kx, ky), 0);
    const entry = 4 * Math.round(clamp(0.5 + (speed - 1) / (2 * COLOUR_REACH), 0, 1) * (TABLE_SIZE - 1));
    context.fillStyle = `rgb(${table.subarray(entry, entry + 3).join(" ")})`;
    trace(cell);
    context.fill();
    context.stroke();
  }

  context.lineWidth = 1;
  context.setLineDash([3, 3]);
  const rim = corners.flatMap(([x, y], i) =>
    k.map((_, n): Spot => {
      const [nextX, nextY] = corners[(i + 1) % 4];
      const [kx, ky] = [x + ((nextX - x) * n) / (NODES - 1), y + ((nextY - y) * n) / (NODES - 1)];
      return [kx, ky, Math.hypot(kx, ky)];
    }),
  );
  trace(rim);
  context.stroke();
}
