/**
 * The classical Runge–Kutta step for a linear system, in Horner's form. Each stage is
 *
 *   target ← y + share · Δt · (A · source + B · a mean of the inputs)
 *
 * which gives the same result as the usual four stages, inputs included, and needs no running sum.
 */
import type { Signal } from "../solver/contract";
import { RowStageBuilder, signalColumn } from "../solver/rows";
import type { Terms } from "../numerics/sparse";
import type { Stage, StencilData } from "./data";

export const REGISTERS = 3;
const INPUT_TIMES = [0, 1 / 2, 1];
const STAGES = [
  { target: 1, source: 0, share: 1 / 4, mean: [1, 0, 0] },
  { target: 2, source: 1, share: 1 / 3, mean: [1 / 2, 1 / 2, 0] },
  { target: 1, source: 2, share: 1 / 2, mean: [1 / 3, 2 / 3, 0] },
  { target: 0, source: 1, share: 1, mean: [1 / 6, 4 / 6, 1 / 6] },
];

export const signalsFor = (inputs: readonly Signal[]): Signal[] =>
  inputs.flatMap((input) => INPUT_TIMES.map((timeOffset) => ({ ...input, timeOffset })));

export function stagesOf({ size, table, drive, ownStages }: StencilData, dt: number): Stage[] {
  if (ownStages) return ownStages;
  return STAGES.map(({ target, source, share, mean }) => {
    const rows = new RowStageBuilder();
    drive.targets.forEach((index, row) => {
      for (let entry = drive.offsets[row]; entry < drive.offsets[row + 1]; entry++) {
        const first = INPUT_TIMES.length * (-1 - drive.columns[entry]);
        const weight = share * dt * drive.weights[entry];
        const terms: Terms = mean.map((part, time) => [signalColumn(first + time), part * weight]);
        rows.add(target * size + index, terms);
      }
    });
    return {
      target: target * size,
      source: source * size,
      span: share * dt,
      table,
      drive: rows.build(),
      closure: [],
    };
  });
}

/** The largest stable step, for eigenvalues up to this size. Unless `decays`, they are imaginary. */
export function largestStep(size: number, decays: boolean): number {
  // The stability region reaches √8 along the imaginary axis, and holds the left half of a disc of radius 2.6.
  return (decays ? 2.6 : Math.sqrt(8)) / size;
}
