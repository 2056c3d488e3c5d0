import { type Camera, type Pixel, toPixel } from "../../render/camera";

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

export const ringAt = ({ x, y }: Pixel, radius: number): string =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
