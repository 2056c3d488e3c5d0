/** The flat view's window on the scene. */
import { type Box, boxCentre, type Point } from "../geometry/rings";

/** A position on the stage in CSS pixels, from its top left. It is no `Point`, so the two cannot be mixed up. */
export interface Pixel {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Camera extends Size {
  centre: Point;
  /** Pixels for each unit of length. */
  scale: number;
}

/** How the user has moved away from the view that fits the domain. It does not depend on the window's size. */
export interface Framing {
  zoom: number;
  pan: Point;
}

export const FITTED: Framing = { zoom: 1, pan: [0, 0] };

export function cameraFor(domain: Box, { width, height }: Size, { zoom, pan }: Framing): Camera {
  const fit = Math.min(width / (domain.max[0] - domain.min[0]), height / (domain.max[1] - domain.min[1]));
  const [x, y] = boxCentre(domain);
  return { width, height, centre: [x + pan[0], y + pan[1]], scale: fit * zoom };
}

export const toPixel = ({ centre, scale, width, height }: Camera, [x, y]: readonly number[]): Pixel => ({
  x: width / 2 + (x - centre[0]) * scale,
  y: height / 2 - (y - centre[1]) * scale,
});

export const fromPixel = ({ centre, scale, width, height }: Camera, { x, y }: Pixel): Point => [
  centre[0] + (x - width / 2) / scale,
  centre[1] - (y - height / 2) / scale,
];
