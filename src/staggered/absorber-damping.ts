/**
 * A perfectly matched layer amplifies a wave whose energy runs against its phase,
 * and a film with ε < 0 guides such waves in TE. On a film, k·v_g/ω is above −0.14,
 * so they gain at under 0.14 σ. Where layers run through an absorber, their poles are damped enough to outweigh
 * that. The damping grows with σ, smoothly, so it reflects little. An absorber in one material is left exact.
 */
import type { Point } from "../geometry/rings";
import { frequencyOfGain, isPassive, type Pole, type Poles } from "../scenario/poles";
import { conductivityAt } from "./absorber";
import { AXES, MARGIN, oriented } from "./grid";
import type { Medium } from "./medium";
import { type Patch, patchCell } from "./patch";

/** The added damping rate as a fraction of σ, and its ceiling as a fraction of the pole's own frequency. */
export const SHARE = 0.4;
const CEILING = 1;

/** The poles to use in a cell of the grid. */
export type PoleDamper = (poles: Poles, position: Point) => Poles;

export function createPoleDamper(patch: Patch, medium: Medium, speed: number): PoleDamper {
  if (patch.metalPins) return (poles) => poles;
  const [columns, rows] = AXES.map((axis) => dampingAlong(patch, medium, axis, speed));
  // Equal poles stay one object, so that they still form runs.
  const known = new Map<Poles, Map<number, Poles>>();
  return (poles, [i, j]) => {
    const rate = columns[i] + rows[j];
    if (rate === 0 || poles.length === 0) return poles;
    const byRate = known.get(poles) ?? new Map<number, Poles>();
    const damped = byRate.get(rate) ?? damp(poles, rate);
    known.set(poles, byRate.set(rate, damped));
    return damped;
  };
}

export function damp(poles: Poles, rate: number): Poles {
  const dampIf = (isChosen: (pole: Pole) => boolean): Poles =>
    poles.map((pole) => {
      // Only a pole with inertia can make ε negative.
      if (pole.a0 <= 0 || !isChosen(pole)) return pole;
      return { ...pole, b1: pole.b1 + Math.min(rate, CEILING * Math.sqrt(pole.b0 + pole.a0)) };
    });
  if (poles.every(isPassive)) return dampIf(() => true);
  // Where only the sum is passive, widening a line could uncover gain. Broad lines absorb enough as they are.
  const damped = dampIf(({ b0, b1, a0 }) => b1 < 0.1 * Math.sqrt(b0 || a0));
  return frequencyOfGain(damped, 0) === undefined ? damped : poles;
}

function dampingAlong(patch: Patch, { filling }: Medium, axis: number, speed: number): Float64Array {
  const { size, first, count, spacing, sides } = patch.grid[axis];
  const rates = new Float64Array(size);
  [first - MARGIN, first + count + MARGIN].forEach((inner, end) => {
    if (sides[end] !== "open") return;
    const regions = Array.from(
      { length: patch.grid[1 - axis].size },
      (_, across) => filling[patchCell(patch, oriented(axis, inner, across))],
    );
    if (new Set(regions).size === 1) return;
    const thickness = end === 0 ? inner - 1 : size - 1 - inner;
    for (let depth = 0; depth <= thickness; depth++) {
      const cell = end === 0 ? inner - 1 - depth : inner + depth;
      rates[cell] = SHARE * conductivityAt((depth + 0.5) / thickness, speed, spacing);
    }
  });
  return rates;
}
