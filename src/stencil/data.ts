import type { RowStage } from "../solver/rows";
import type { GridLayout } from "../staggered/data";
import type { StencilTable } from "./table";

/** target ← y + span · table · source, and then the rows of `drive` and of each of `closure`. */
export interface Stage {
  /** Where the registers start in the state. */
  target: number;
  source: number;
  span: number;
  table: StencilTable;
  drive: RowStage;
  /** They set values that follow from others, such as ghosts, and read no signals. */
  closure: RowStage[];
}

/**
 * Everything that a back end needs to step y′ = A y + B s(t).
 *
 * y holds, in order: the planes (u, the two fluxes and any others), each row by row; the absorbers' memories; the
 * incident lines; and the scheme's further unknowns. The state is y and two scratch registers of the same size.
 */
export interface StencilData extends GridLayout {
  size: number;
  /** The part of y that does not depend on what is drawn. */
  sharedSize: number;
  /** Whether the fluxes lie on the nodes, not on the faces. */
  isCollocated: boolean;
  /** A */
  table: StencilTable;
  /** B. Its signal k stands for input k, which the program's signals give at each of `INPUT_TIMES`. */
  drive: RowStage;
  /** Given by a scheme that has a step of its own, in place of Runge–Kutta's. A and B are then its first stage's. */
  ownStages?: Stage[];
  /** For u and the fluxes: x² / (2 · gain) is the energy per unit area. Zero where there is none. */
  gain: Float64Array;
  initialState: Float64Array | undefined;
}
