/**
 * The polarization of dispersive materials. An unknown x in such a material obeys
 *
 *   x′ + rate · x + factor · Σ P′ = drive        P = a0 y + a1 y′        y″ + b1 y′ + b0 y = x
 *
 * All of it is integrated by the trapezoidal rule, which keeps a passive material passive, so no pole can limit
 * the stable step. The implicit part is a scalar: it divides the unknown's gain. What is left is known before
 * the step, and a pointwise pass takes it from x just before the stencil adds the drive.
 *
 * With τ = dt/2, each pole stores V = y′/τ and Y = y/τ², less the share d · x of the newest x. The pass adds
 * that share first. It works in increments, because two-level recurrences lose their digits in float32.
 */
import { sum } from "../numerics/scalar";
import type { Values } from "../numerics/sparse";
import type { Poles } from "../scenario/poles";

/** (d, B0, B1, A0, A1): the pole's coefficients in units of τ, and d = 1 / (1 + B1 + B0). */
const TERM_STRIDE = 5;
/** (first unknown, count, memory, first term, terms, partner), as in `Run`. */
export const RUN_STRIDE = 6;
/** (drain, weight, fieldEnergy, poleEnergy), as in `Run`. */
export const FACTOR_STRIDE = 4;

/** Unknowns side by side with the same coefficients. Only they have polarization stored. */
interface Run {
  first: number;
  count: number;
  poles: Poles;
  /** The pass is x ← x − drain · x − weight · (the change in ΣP that is already known). */
  drain: number;
  weight: number;
  /** The run's energy is a bilinear form of it and its partner, which is mostly itself. */
  partner: number;
  fieldEnergy: number;
  poleEnergy: number;
}

export interface Polarization {
  /** Whether the poles act on the scalar, as in TM, or on the flux. */
  onScalar: boolean;
  /** A run's memory holds, for each pole in turn, `count` values of V and then `count` of Y. */
  runs: Int32Array;
  factors: Float64Array;
  terms: Float64Array;
}

export interface Response {
  poles: Poles;
  factor: number;
  rate: number;
}

export class PolarizationBuilder {
  private readonly runs: Run[] = [];
  private readonly tables = new Map<Poles, { first: number; instant: number }>();
  private readonly terms: number[] = [];

  constructor(private readonly dt: number) {}

  /** The time by which a step multiplies the drive. */
  span({ poles, factor, rate }: Response): number {
    return this.dt / (1 + factor * this.tableOf(poles).instant + (rate * this.dt) / 2);
  }

  /** `inertia` is the unknown's weight in the energy, and 0 where the survey does not look. */
  add(index: number, response: Response, inertia: number, isSurveyedByGain = true): void {
    const run = this.createRun(index, response, inertia);
    if (!isSurveyedByGain) run.fieldEnergy = 0;
    const last = this.runs.at(-1);
    const continues =
      last?.partner === this.runs.length - 1 &&
      last.first + last.count === index &&
      last.poles === run.poles &&
      last.drain === run.drain &&
      last.weight === run.weight &&
      last.poleEnergy === run.poleEnergy;
    if (continues) last.count++;
    else this.runs.push(run);
  }

  /** Two unknowns of one material, whose energy is their product. */
  addPair(first: number, second: number, response: Response): void {
    this.runs.push({ ...this.createRun(first, response, 1), partner: this.runs.length + 1 });
    this.runs.push(this.createRun(second, response, 0));
  }

  build(onScalar: boolean, allocate: (count: number) => number): Polarization {
    const runs = this.runs.flatMap(({ first, count, poles, partner }) => {
      const memory = allocate(2 * count * poles.length);
      return [first, count, memory, this.tableOf(poles).first, poles.length, partner];
    });
    const factors = this.runs.flatMap((run) => [run.drain, run.weight, run.fieldEnergy, run.poleEnergy]);
    return {
      onScalar,
      runs: Int32Array.from(runs),
      factors: Float64Array.from(factors),
      terms: Float64Array.from(this.terms),
    };
  }

  private createRun(first: number, response: Response, inertia: number): Run {
    const { poles, factor, rate } = response;
    const share = this.span(response) / this.dt;
    return {
      first,
      count: 1,
      poles,
      drain: share * (factor * this.tableOf(poles).instant + rate * this.dt),
      weight: share * factor,
      partner: this.runs.length,
      // The survey finds an unknown's inertia from its gain, which the implicit part has lowered.
      fieldEnergy: (inertia * (1 - 1 / share)) / 2,
      poleEnergy: (inertia * factor) / 2,
    };
  }

  /** Where the poles' terms start, and how much P changes in a step for each unit of the new x. */
  private tableOf(poles: Poles): { first: number; instant: number } {
    const known = this.tables.get(poles);
    if (known) return known;
    const tau = this.dt / 2;
    const terms = poles.map(({ a0, a1, b0, b1 }) => {
      const [B0, B1] = [b0 * tau ** 2, b1 * tau];
      return [1 / (1 + B1 + B0), B0, B1, a0 * tau ** 2, a1 * tau];
    });
    const instant = sum(terms.map(([d, , , A0, A1]) => d * (A0 + A1)));
    const table = { first: this.terms.length / TERM_STRIDE, instant };
    this.terms.push(...terms.flat());
    this.tables.set(poles, table);
    return table;
  }
}

/** Leaves the material unpolarized, whatever field is in it. */
export function depolarize({ runs, terms }: Polarization, state: Values): void {
  for (let run = 0; run < runs.length; run += RUN_STRIDE) {
    const [first, count, memory, firstTerm, termCount] = runs.subarray(run, run + RUN_STRIDE);
    for (let row = 0; row < 2 * termCount; row++) {
      const d = terms[TERM_STRIDE * (firstTerm + (row >> 1))];
      for (let i = 0; i < count; i++) state[memory + row * count + i] = -d * state[first + i];
    }
  }
}

/** The energy in the poles, per unit cell area. Its twin is `polarizationEnergy` in `poles.wgsl`. */
export function polarizationEnergy({ runs, factors, terms }: Polarization, state: Values): number {
  let energy = 0;
  for (let run = 0; run < runs.length / RUN_STRIDE; run++) {
    const fieldEnergy = factors[FACTOR_STRIDE * run + 2];
    const poleEnergy = factors[FACTOR_STRIDE * run + 3];
    if (poleEnergy === 0) continue;
    const own = RUN_STRIDE * run;
    const other = RUN_STRIDE * runs[own + 5];
    const count = runs[own + 1];
    for (let i = 0; i < count; i++) energy += fieldEnergy * state[runs[own] + i] * state[runs[other] + i];

    for (let pole = 0; pole < runs[own + 4]; pole++) {
      const term = TERM_STRIDE * (runs[own + 3] + pole);
      const d = terms[term];
      const kinetic = terms[term + 3] + terms[term + 4] * terms[term + 2];
      const elastic = terms[term + 3] * terms[term + 1];
      const mixed = terms[term + 4] * terms[term + 1];
      for (let i = 0, offset = 2 * pole * count; i < count; i++, offset++) {
        const share = d * state[runs[own] + i];
        const otherShare = d * state[runs[other] + i];
        const V = state[runs[own + 2] + offset] + share;
        const Y = state[runs[own + 2] + offset + count] + share;
        const otherV = state[runs[other + 2] + offset] + otherShare;
        const otherY = state[runs[other + 2] + offset + count] + otherShare;
        energy +=
          poleEnergy * (V * (kinetic * otherV + mixed * otherY) + Y * (elastic * otherY + mixed * otherV));
      }
    }
  }
  return energy;
}
