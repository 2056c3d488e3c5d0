import type { ReactNode } from "react";
import { handlesOf } from "../../editing/handles";
import { anchorsOf, drawnOutline, itemAt } from "../../editing/items";
import { turn } from "../../editing/transform";
import { boxRing, distance } from "../../geometry/rings";
import { closedSpline } from "../../geometry/spline";
import { type Camera, toPixel } from "../../render/camera";
import { useScene } from "../state/scene";
import { useSketch } from "../state/sketch";
import { useView } from "../state/view";
import { HANDLE_GAP } from "../tools/select";
import { gridStep } from "../tools/snap";
import { pathThrough, ringAt } from "./paths";

const RADII = { vertex: 4.5, insert: 3, rotate: 5.5 };

/** What editing adds to the picture: the selection and its grips, the snapping grid, and a shape being sketched. */
export function SelectionLayer({ camera }: { camera: Camera }): ReactNode {
  const { scenario, selection } = useScene();
  const isSelecting = useView(({ tool }) => tool === "select");
  const { handles, frame } = handlesOf(scenario, isSelecting ? selection : [], HANDLE_GAP / camera.scale);
  const outlines = selection.flatMap((ref) => {
    const item = itemAt(scenario, ref);
    if ("shape" in item) return drawnOutline(item, scenario).map((ring) => pathThrough(camera, ring, true));
    return anchorsOf(item).map((anchor) => ringAt(toPixel(camera, anchor), 12));
  });
  return (
    <>
      <SnapGrid camera={camera} />
      <path className="selected" d={outlines.join("")} />
      {frame && (
        <path
          className="frame"
          d={pathThrough(
            camera,
            boxRing(frame).map((corner) => turn(corner, frame.angle)),
            true,
          )}
        />
      )}
      {handles.map(({ kind, at }, i) => {
        const { x, y } = toPixel(camera, at);
        return (
          <path
            key={i}
            className={`handle ${kind}`}
            d={kind === "resize" ? `M${x - 4} ${y - 4}h8v8h-8z` : ringAt({ x, y }, RADII[kind])}
          />
        );
      })}
      <SketchLayer camera={camera} />
    </>
  );
}

function SnapGrid({ camera }: { camera: Camera }): ReactNode {
  if (!useView((state) => state.isSnapping)) return null;
  const side = gridStep(camera) * camera.scale;
  const { x, y } = toPixel(camera, [0, 0]);
  return (
    <>
      <pattern
        id="snap-grid"
        x={x - side / 2}
        y={y - side / 2}
        width={side}
        height={side}
        patternUnits="userSpaceOnUse"
      >
        <circle className="grid-dot" cx={side / 2} cy={side / 2} r={1} />
      </pattern>
      <rect width="100%" height="100%" fill="url(#snap-grid)" />
    </>
  );
}

function SketchLayer({ camera }: { camera: Camera }): ReactNode {
  const { marquee, points, next } = useSketch();
  const isCurve = useView(({ tool }) => tool === "curve");
  if (marquee) return <path className="marquee" d={pathThrough(camera, boxRing(marquee), true)} />;
  if (!points) return null;
  const corners = next && points.every((point) => distance(point, next) > 0) ? [...points, next] : points;
  const outline = isCurve && corners.length > 2 ? closedSpline(corners, 0.3 / camera.scale) : corners;
  return (
    <>
      <path className="marquee" d={pathThrough(camera, outline, true)} />
      <path
        className="handle"
        d={points.map((point) => ringAt(toPixel(camera, point), RADII.vertex)).join("")}
      />
    </>
  );
}
