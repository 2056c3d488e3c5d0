/** A plane wave that a 2D picture adds to the scattered field, read from the waveform's delays in the state. */
import type { Point } from "../geometry/rings";
import type { Raster } from "./contract";

export interface PaintedWave {
  /** A pixel's place among the delays is slope · pixel + offset, counted from `start`. */
  start: number;
  slope: Point;
  offset: number;
  /** w for a unit u. */
  admittance: Point;
}

interface DelayedWave {
  /** As above, for a point of the scene. */
  start: number;
  slope: readonly number[];
  offset: number;
  /** u, wx and wy for a unit of u. */
  parts: readonly number[];
}

export function paintedWave(
  { start, slope, offset, parts }: DelayedWave,
  { min, max, width, height }: Raster,
): PaintedWave {
  const [dx, dy] = [(max[0] - min[0]) / width, (max[1] - min[1]) / height];
  return {
    start,
    slope: [slope[0] * dx, slope[1] * dy],
    offset: slope[0] * (min[0] + dx / 2) + slope[1] * (min[1] + dy / 2) + offset,
    admittance: [parts[1], parts[2]],
  };
}
