/** What is known exactly about a scene's scalar field. */
import type { Raster } from "../../solver/contract";

/** The scalar at each pixel's centre at a time, row by row. NaN marks a pixel that is not to be compared. */
export type ExactField = (time: number) => Float64Array;

export interface ExactFacts {
  /** What the scene was recognised as, and how it is solved. */
  name: string;
  /** The solution describes the run only between these times. */
  validFrom: number;
  validUntil: number;
  /** It is the state that a continuous source settles to. */
  isSteady: boolean;
}

export interface ExactSolution extends ExactFacts {
  on(raster: Raster): ExactField;
}

export const pixelSize = ({ min, max, width, height }: Raster, axis: number): number =>
  (max[axis] - min[axis]) / (axis === 0 ? width : height);

export const pixelCentres = (raster: Raster, axis: number): number[] =>
  Array.from(
    { length: axis === 0 ? raster.width : raster.height },
    (_, i) => raster.min[axis] + (i + 0.5) * pixelSize(raster, axis),
  );
