import { type Camera, toPixel } from "../../render/camera";

/** SVG path data, in pixels, through points of the scene. */
export function pathThrough(
  camera: Camera,
  points: readonly (readonly number[])[],
  isClosed = false,
): string {
  const stops = points.map((point) => {
    const { x, y } = toPixel(camera, point);
    return `${x.toFixed(1)} ${y.toFixed(1)}`;
  });
  return `M${stops.join("L")}${isClosed ? "Z" : ""}`;
}
