import type { SparseMatrix } from "../numerics/sparse";
import type { PaintedWave } from "../solver/painted-wave";
import type { Pass } from "./sweeps";

/** Everything that a back end needs to step overlapping grids. Every scheme on them is linear. */
export interface OverlapData {
  stateSize: number;
  passes: Pass[];
  /** The order of the passes in a step. One may run more than once. */
  order: number[];
  initialState: Float64Array | undefined;
  /** The values from 0 up to this are watched for blow-up. */
  watched: number;
  picture: Picture;
}

/** A pixel's u, wx and wy are three rows of a pattern, whose columns count from the pixel's own anchor. */
export interface Picture {
  width: number;
  /** An anchor and a pattern for each pixel. Pattern 0 is empty, for metal. */
  pixels: Int32Array;
  patterns: SparseMatrix;
  /** For each pattern: the energy of a unit u and of a unit w, and 1 if it gives only the scattered field. */
  traits: Float64Array;
  waves: PaintedWave[];
}

export const TRAIT_STRIDE = 3;

/** A plane wave is kept in the state at evenly spaced delays, and interpolated from this many. */
export const WAVE_STENCIL = 6;
