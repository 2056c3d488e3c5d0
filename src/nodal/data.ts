import type { Point } from "../geometry/rings";
import type { RowStage } from "../solver/rows";
import type { GridLayout } from "../staggered/data";
import type { DissipationStages } from "./dissipation";
import type { FaceStages } from "./face-rows";
import type { Memory } from "./memory";

/** The planes at the start of the state, each a value for every node, row by row. */
export const SCALAR = 0;
export const INCREMENT = 1;
/** The sum of u over past steps. Its slope gives the flux, half a step behind u. The scheme never reads it. */
export const POTENTIAL = 2;

/** The `stencil` of a node that the regular stencil leaves alone. */
export const NO_STENCIL = -1;

/** What a set of like nodes have in common. */
export interface Kind {
  /** Δt / a, or 0 in metal. */
  gain: number;
  /** Δt / b on the faces at the node's low sides, or 0 where they are closed. */
  faceGains: Point;
  stencil: number;
}

/**
 * Everything that a back end needs to step a node grid. It has the cells of the staggered grid, and a node at
 * the centre of each. A step applies the regular stencil, the `irregular` rows, the limiter and the `coupling` rows,
 * which only gather changes. Then it commits those, and applies the `finish` rows.
 */
export interface NodalData extends GridLayout {
  stateSize: number;
  /** Each node's place in `palette`. */
  kinds: Uint16Array;
  palette: Kind[];
  /** The regular stencil's neighbours. Its weights apply to their differences from the centre. */
  offsets: Point[];
  /** For each material and each offset, the weights of blocks A to D. */
  weights: Float64Array;
  /** Where the two planes of changes in u and w start. A leapfrog scheme has none: it adds straight to w. */
  changeStart: number | undefined;
  isLimited: boolean;
  /** Where the two planes start that add to the potential's flux: any initial flux, and what `faces` add. */
  extraFluxStart: number | undefined;
  /** The sponge's factor for one step, for each column and for each row. */
  decay: [Float64Array, Float64Array];
  stages: { irregular: RowStage; coupling: RowStage; finish: RowStage };
  /** For interfaces and poles in TE. They run before the stencil, and any `memory` is theirs. */
  faces?: FaceStages;
  dissipation?: DissipationStages;
  /** Absent where nothing is dispersive. */
  memory: Memory | undefined;
  initialState: Float64Array | undefined;
}
