import type { Point } from "../geometry/rings";
import type { RowStage } from "../solver/rows";
import type { WaveMedium } from "../sources/currents";
import type { Grid } from "./grid";
import type { Polarization } from "./polarization";

/** The absorbing lines across one axis. */
export interface Absorber {
  /** The cell index of each line. */
  lines: Int32Array;
  /** For each line, (decay, response, squeeze) on its faces and then on its nodes; see `absorber.ts`. */
  profile: Float64Array;
  /** Where the convolution terms start in the state: first the faces', then the nodes', each row by row. */
  memoryStart: number;
}

/** The one-dimensional grid that carries a plane wave. Its flux j lies midway between its nodes j − 1 and j. */
export interface IncidentLine {
  medium: WaveMedium;
  direction: Point;
  /** A point with grid coordinates p lies at node number slope · p + offset. */
  slope: Point;
  offset: number;
  scalarStart: number;
  fluxStart: number;
}

/** Adds weight · state[a] · state[b] to the energy per unit cell area. */
export type EnergyTerm = [a: number, b: number, weight: number];

/** What every method on this grid tells the painter. */
export interface GridLayout {
  grid: Grid;
  incidentLines: IncidentLine[];
  /** Each pixel of the raster stands for this many cells each way. */
  rasterStride: number;
}

/**
 * Everything that a back end needs to step a staggered grid.
 *
 * The state holds, in order: u, the x fluxes and the y fluxes, each row by row; the absorbers' convolution
 * terms; the incident lines; the further unknowns of irregular cells; and the polarization.
 * Each of the first three parts obeys
 * x ← x − loss · x − gain · (difference / spacing), and the sparse stages add whatever that rule cannot.
 */
export interface StaggeredData extends GridLayout {
  stateSize: number;
  /** The room to leave for the state, if revisions may make it grow. */
  capacity?: number;
  /** A revision holds only the gains and losses of the rows that changed. Its `gain` and `loss` are empty. */
  band?: {
    rows: [first: number, end: number];
    slices: { start: number; gain: Float64Array; loss?: Float64Array }[];
  };
  /** The part of the state before the irregular cells' unknowns, which does not depend on what is drawn. */
  sharedSize: number;
  /** Zero on dead nodes and closed faces. */
  gain: Float64Array;
  /** Absent in a lossless scene. */
  loss: Float64Array | undefined;
  absorbers: [Absorber, Absorber];
  polarization: Polarization;
  stages: {
    /** After the regular flux update. */
    flux: RowStage;
    /** Then sums the fluxes that have several branches. */
    gather: RowStage;
    /** After the regular scalar update. */
    scalar: RowStage;
    /** Fills the irregular unknowns from the regular ones, when fields come from elsewhere. */
    seed: RowStage;
  };
  energyTerms: EnergyTerm[];
  initialState: Float64Array | undefined;
}
