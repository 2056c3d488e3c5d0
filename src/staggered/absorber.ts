/**
 * The convolutional perfectly matched layer (Roden and Gedney, "Convolution PML"). A difference D across the
 * layer becomes D + squeeze · D + ψ, with ψ ← decay · ψ + response · D.
 */
import type { Point } from "../geometry/rings";
import { extentsOf } from "../scenario/domain";
import { frequenciesOf } from "../scenario/monitors";
import type { Scenario } from "../scenario/schema";
import { usefulBand } from "../sources/waveform";
import type { Assembly } from "./assembly";
import type { Absorber } from "./data";
import { type Axis, MARGIN } from "./grid";

export const PROFILE_STRIDE = 6;

const GRADING = 3;
/** The peak conductivity, in units of wave speed over spacing. */
const PEAK_CONDUCTIVITY = 0.7 * (GRADING + 1);
/** Real stretching makes evanescent fields die out before the outer wall, where they could pick up gain. */
const PEAK_KAPPA = 2;
/** The frequency shift, relative to the lowest angular frequency of interest. It lets static fields drain. */
const SHIFT = 0.25;

export interface AbsorberTuning {
  speed: number;
  lowestAngularFrequency: number;
}

/** σ at a depth from 0 to 1. */
export const conductivityAt = (depth: number, speed: number, spacing: number): number =>
  ((PEAK_CONDUCTIVITY * speed) / spacing) * depth ** GRADING;

/** The cells of an axis that lie in an absorber, and (decay, response, squeeze) at the start and the middle of each. */
export function absorberProfile(
  { size, first, count, spacing, sides }: Axis,
  dt: number,
  tuning: AbsorberTuning,
): { lines: number[]; profile: number[] } {
  const inner = [first - MARGIN, first + count + MARGIN];
  const lines: number[] = [];
  const profile: number[] = [];

  const coefficients = (depth: number): number[] => {
    const sigma = conductivityAt(depth, tuning.speed, spacing);
    const kappa = 1 + (PEAK_KAPPA - 1) * depth ** GRADING;
    const alpha = SHIFT * tuning.lowestAngularFrequency * (1 - depth);
    const decay = Math.exp(-(sigma / kappa + alpha) * dt);
    return [decay, (sigma * (decay - 1)) / (kappa * (sigma + kappa * alpha)), 1 / kappa - 1];
  };
  for (let cell = 1; cell < size - 1; cell++) {
    const end = cell < inner[0] ? 0 : 1;
    if (sides[end] !== "open" || (cell >= inner[0] && cell < inner[1])) continue;
    const thickness = end === 0 ? inner[0] - 1 : size - 1 - inner[1];
    lines.push(cell);
    for (const position of [cell, cell + 0.5]) {
      profile.push(...coefficients(Math.abs(position - inner[end]) / thickness));
    }
  }
  return { lines, profile };
}

export function createAbsorber(assembly: Assembly, axis: number, tuning: AbsorberTuning): Absorber {
  const { lines, profile } = absorberProfile(assembly.grid[axis], assembly.dt, tuning);
  const memoryStart = assembly.allocate(2 * lines.length * assembly.grid[1 - axis].size);
  return { lines: Int32Array.from(lines), profile: Float64Array.from(profile), memoryStart };
}

/** The state index of a face's convolution term and its squeeze, if the face lies in the absorber. */
export function faceStretch(
  assembly: Assembly,
  absorber: Absorber,
  axis: number,
  [i, j]: Point,
): { memory: number; squeeze: number } | undefined {
  const line = absorber.lines.indexOf(axis === 0 ? i : j);
  if (line < 0) return undefined;
  const within = axis === 0 ? j * absorber.lines.length + line : line * assembly.grid[0].size + i;
  return { memory: absorber.memoryStart + within, squeeze: absorber.profile[PROFILE_STRIDE * line + 2] };
}

/** The lowest frequency that the absorbers must take. Without sources, the domain's size sets it. */
export function lowestFrequency({ sources, monitors, domain }: Scenario): number {
  const driven = sources.map(({ waveform }) => usefulBand(waveform)[0]);
  const measured = monitors.flatMap(frequenciesOf);
  const lowest = Math.min(...driven, ...measured);
  return Number.isFinite(lowest) ? lowest : 0.25 / Math.max(...extentsOf(domain));
}
