/**
 * What both back ends need to step the 3D grid. The state holds Ex, Ey, Ez, Hx, Hy and Hz, each for all cells, and
 * then the absorbers' memory and the irregular unknowns.
 */
import type { Vector } from "../../geometry/vectors";
import type { RowStage } from "../../solver/rows";
import type { WaveMedium } from "../../sources/currents";
import type { Polarization } from "../polarization";
import type { SolidGrid } from "./grid";

/** For each component of a kind of cell: x ← x − loss · x + gain · curl, and its inertia in the energy. */
export const KIND_STRIDE = 18;
export const [LOSS, GAIN, INERTIA] = [0, 6, 12];

/**
 * Each axis has these rows, each `longest` long, first for what lies on the nodes' planes and then for what lies
 * between them: the absorber's decay, response and squeeze, and the share of a cell that is inside the domain.
 */
export const PROFILE_ROWS = 4;
export const SHARE_ROW = 3;

export interface Absorbers {
  longest: number;
  profiles: Float64Array;
  /** For each axis: how many cells absorb at the low end, where those of the high end start, and how many in all. */
  layers: { low: number; high: number; count: number; memoryStart: number }[];
}

export interface SolidLine {
  medium: WaveMedium;
  direction: Vector;
  polarization: Vector;
  spacing: number;
  /** A place in grid coordinates lies at slope · place + offset on the line. */
  slope: Vector;
  offset: number;
  scalarStart: number;
  fluxStart: number;
}

/** The stages of rows, in the order that they run. The regular update of H comes first, and that of E after `magneticImages`. */
export const STAGES = [
  "magnetic",
  "magneticImages",
  "electric",
  "gather",
  "scatter",
  "electricImages",
] as const;

export interface SolidData {
  grid: SolidGrid;
  stateSize: number;
  /** The most values in one of the GPU's buffers. */
  capacity: number;
  /** Each cell's kind. Cells of one uniform material share theirs, so a cell costs four bytes beyond its fields. */
  cellKinds: Uint32Array;
  kinds: Float64Array;
  absorbers: Absorbers;
  lines: SolidLine[];
  polarization: Polarization;
  stages: Record<(typeof STAGES)[number], RowStage>;
  /** The inertias of the auxiliary unknowns, which lie side by side. */
  auxiliaries: { start: number; inertias: Float64Array };
  /** Each voxel of the raster stands for this many cells each way. */
  rasterStride: number;
  initialState?: Float64Array;
}
