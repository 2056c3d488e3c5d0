import { type PointerEvent, type ReactNode, useEffect, useRef, useState } from "react";
import type { MonitorResult } from "../../engine/monitors/types";
import { axisVector, cross, dot, minus, scaled, unit, type Vector } from "../../geometry/vectors";
import { clamp, maxAbs, sum, toRadians } from "../../numerics/scalar";
import { colourMapFor, colourTable, TABLE_SIZE, type Theme } from "../../render/colour-maps";
import { AXIS_NAMES } from "../../scenario/domain";
import { useView } from "../state/view";
import { useSize } from "../use-size";
import { CHART_INKS } from "./ChartView";

/** The lobe's radius falls to nothing this many decibels under its peak. */
const RANGE = 30;

function directionAt(azimuth: number, elevation: number): Vector {
  const [round, up] = [azimuth, elevation].map(toRadians);
  return [Math.cos(round) * Math.cos(up), Math.sin(round) * Math.cos(up), Math.sin(up)];
}

/** Paints the facets from the back forwards. */
function drawLobe(
  canvas: HTMLCanvasElement,
  result: MonitorResult,
  [azimuth, elevation]: number[],
  theme: Theme,
): void {
  const context = canvas.getContext("2d");
  const [angles, elevations] = [result.angles, result.elevations] as number[][];
  const power = (result.power[0] as (number | null)[]).map((value) => value ?? 0);
  if (!context) return;
  const [eye, right, up] = [
    directionAt(azimuth, elevation),
    directionAt(azimuth + 90, 0),
    directionAt(azimuth, elevation + 90),
  ];
  const reach = 0.42 * Math.min(canvas.width, canvas.height);
  const project = (point: Vector): [number, number] => [
    canvas.width / 2 + reach * dot(point, right),
    canvas.height / 2 - reach * dot(point, up),
  ];
  const peak = maxAbs(power) || 1;
  const radii = power.map((value) => Math.max(0, 1 + (10 * Math.log10(value / peak)) / RANGE));
  const points = radii.map((radius, i) =>
    scaled(directionAt(angles[i % angles.length], elevations[Math.floor(i / angles.length)]), radius),
  );
  const isRound = angles[angles.length - 1] - angles[0] > 300;
  const facets = radii.slice(angles.length).flatMap((_, i) => {
    const isLast = (i + 1) % angles.length === 0;
    const next = isLast ? i + 1 - angles.length : i + 1;
    const corners = [i, next, next + angles.length, i + angles.length];
    return isLast && !isRound
      ? []
      : { corners, depth: sum(corners.map((corner) => dot(points[corner], eye))) };
  });

  context.clearRect(0, 0, canvas.width, canvas.height);
  const ink = CHART_INKS[theme].text;
  Object.assign(context, {
    strokeStyle: ink,
    fillStyle: ink,
    font: `italic ${12 * devicePixelRatio}px system-ui`,
    textAlign: "center",
    lineJoin: "round",
  });
  AXIS_NAMES.forEach((name, axis) => {
    context.stroke(new Path2D(`M${project([0, 0, 0]).join()}L${project(axisVector(axis, 1.08)).join()}`));
    context.fillText(name, ...project(axisVector(axis, 1.16)));
  });
  const table = colourTable(colourMapFor("dark", false));
  for (const { corners } of facets.sort((a, b) => a.depth - b.depth)) {
    const [a, b, c, d] = corners.map((corner) => points[corner]);
    const light = 0.55 + 0.45 * Math.abs(dot(unit(cross(minus(c, a), minus(d, b))), eye));
    const entry =
      4 * Math.round((0.2 + (0.68 * sum(corners.map((corner) => radii[corner]))) / 4) * TABLE_SIZE);
    context.fillStyle =
      context.strokeStyle = `rgb(${[0, 1, 2].map((channel) => light * table[entry + channel]).join()})`;
    const outline = new Path2D(`M${[a, b, c, d].map(project).join("L")}Z`);
    context.fill(outline);
    context.stroke(outline);
  }
}

/** A 3D far field at its first frequency, as a lobe that can be turned. */
export function LobeCard({ id, result }: { id: string; result: MonitorResult }): ReactNode {
  const theme = useView((state) => state.theme);
  const [host, size] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [orbit, setOrbit] = useState([-55, 24]);
  useEffect(() => {
    if (canvas.current) drawLobe(canvas.current, result, orbit, theme);
  }, [result, orbit, theme, size]);
  const turn = ({ buttons, movementX, movementY }: PointerEvent): void => {
    if (buttons)
      setOrbit(([azimuth, elevation]) => [azimuth - movementX, clamp(elevation + movementY, -90, 90)]);
  };
  return (
    <figure className="chart-card">
      <figcaption>
        <strong>Lobe: {id}</strong>
        <span>The top {RANGE} dB. Drag to turn it.</span>
      </figcaption>
      <div ref={host}>
        {size && (
          <canvas
            ref={canvas}
            role="img"
            aria-label={`The far field of ${id} in every direction`}
            width={Math.round(size.width * devicePixelRatio)}
            height={Math.round(size.height * devicePixelRatio)}
            style={{ ...size, position: "absolute", touchAction: "none", cursor: "grab" }}
            onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
            onPointerMove={turn}
          />
        )}
      </div>
    </figure>
  );
}
