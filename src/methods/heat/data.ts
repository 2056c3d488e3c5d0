import type { BlockMatrix } from "../../numerics/block-sparse";
import type { SparseMatrix } from "../../numerics/sparse";
import type { RowStage } from "../../solver/rows";
import type { HeatBox } from "./box";
import type { JumpSystem } from "./jumps";
import type { Moment } from "./levels";

export interface IterationLimits {
  /** Of the residual's length, relative to the right side's. */
  tolerance: number;
  mostIterations: number;
}

/** The state is the temperature U at each node of the box, and then each node's area, which is 0 in a wall. */
export interface HeatData extends JumpSystem {
  box: HeatBox;
  initialState: Float64Array;
  /** See `inverseEigenvalues`. */
  factors: Float64Array;
  /** h²f/β at each node, from the levels. */
  heating: SparseMatrix;
  levelCount: number;
  levelRows: Record<Moment, RowStage>;
  /** The stored inverse of the Schur complement, or else how far BiCG goes in float64 and in float32. */
  schur: { inverse: BlockMatrix } | Record<"double" | "single", IterationLimits>;
  /** A stepper takes this many steps by backward Euler before it turns to Crank–Nicolson. */
  smoothSteps: number;
  /** β/h, which turns a difference between two nodes into a flux. */
  conductance: number;
}

/** Each solve is half a step of backward Euler. Taken twice over, with mean levels, its change is a step of Crank–Nicolson. */
export const SOLVES: Record<"smooth" | "centred", { moment: Moment; stretch: number }[]> = {
  smooth: [
    { moment: "middle", stretch: 1 },
    { moment: "end", stretch: 1 },
  ],
  centred: [{ moment: "mean", stretch: 2 }],
};

/** A wall solve that ends with a larger relative residual has failed, and the run is stopped. */
export const WORST_RESIDUAL = 1e-2;
/** How far, in cells, a node that an edit has freed looks for temperatures to take. */
export const FILL_REACH = 64;
