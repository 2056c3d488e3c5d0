import type { Share } from "../../numerics/damped-steppers";
import type { RowStage } from "../../solver/rows";
import type { GridLayout } from "../../staggered/data";

/**
 * How far an update moves an unknown whose rate of damping is r: by its rate of change times
 * `length` / (1 + `linear` · r + `quadratic` · r²).
 */
export interface Span {
  length: number;
  linear: number;
  quadratic: number;
}

export const spanAt = ({ length, linear, quadratic }: Span, rate: number): number =>
  length / (1 + rate * (linear + rate * quadratic));

/** target ← carry · source + span · (the source's rate of change), for the scalar, the fluxes or both. Then the rows. */
export interface Update extends Span {
  kind: "update";
  target: number;
  source: number;
  carry: 0 | 1;
  onScalar: boolean;
  onFlux: boolean;
  rows: RowStage;
}

export interface Blend {
  kind: "blend";
  target: number;
  shares: [Share, Share];
}

/** Registers are named by where they start in the state. */
export type Operation = Update | Blend;

/**
 * Yee's grid with time left continuous: x′ = −rate · x − gain · (difference / spacing) + sparse rows, for each unknown x.
 * The state is a stepper's registers, end to end. Each is laid out as on the staggered grid, with all at one time.
 */
export interface DampedData extends GridLayout {
  registerSize: number;
  stateSize: number;
  /** 1/a on nodes and 1/b on faces. Zero marks metal. */
  gain: Float64Array;
  /** Conduction and the sponge. */
  rate: Float64Array;
  /** One step. */
  operations: Operation[];
  /** Clears what lies in metal, when fields come from elsewhere. */
  clearing: Operation[];
  /** The factor on the magnetic field's squared rate of change in the energy, for the scalar and for the fluxes. */
  energyCorrection: [number, number];
  initialState: Float64Array | undefined;
}
