import type { NodalData } from "../../../nodal/data";
import type { Poles } from "../../../scenario/poles";
import type { RowStage } from "../../../solver/rows";

/** Columns beyond each end of a layer. */
export const GHOSTS = 2;
export const EX = 0;
export const EY = 1;

/** One material between two lines of nodes. Its neighbours have those lines too. */
export interface Layer {
  /** Its nodes are 0 to `cells`, from `start` at this spacing. Node 0 is in the column `first`. */
  start: number;
  spacing: number;
  cells: number;
  first: number;
  epsilon: number;
  mu: number;
  /** Relative to ε∞. */
  poles: Poles;
}

/**
 * A node grid whose columns are, layer by layer, those of Ex with their ghosts, and then those of Ey.
 * Its potential, the sum of E over past steps, gives Hz.
 */
export interface LayeredData extends NodalData {
  layers: Layer[];
  /** Of each component. */
  columns: number;
  /** After the node grid's step: the jump conditions' residuals, and then the ghost values that cancel them. */
  ghostStages: RowStage[];
  /** Where the Hz that magnetic currents have added starts. The columns of Ex hold the monitors', and those of Ey the painter's. */
  drivenStart: number;
  /** For each column, (Δt / μ, 1 / spacing, ε · width, μ · width). The width is what it covers of the domain. */
  columnTable: Float64Array;
  /** For each column of pixels, the nearest column of nodes, and the place of the incident Hz in the state or else 0. */
  pixelTable: Uint32Array;
  /** The incident Ey over the incident Hz. */
  impedance: number;
}
