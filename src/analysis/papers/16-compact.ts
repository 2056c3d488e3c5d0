/**
 * Botchev and Verwer's 1D problem (5.12), B_t = E_x and E_t = B_x − α(E − ψ) on [0, 1], by the fourth-order compact
 * scheme (5.14). A pulse splits and leaves through the ends, where the exact solution gives the values and their rates.
 */
import type { Stage } from "../../numerics/damped-steppers";
import { VectorSystem } from "../../numerics/damped-systems";

const ALPHA = 1;
const B = 0;
const E = 1;

const pulse = (x: number): number => Math.exp(-100 * (x - 0.5) ** 2);
const pulseSlope = (x: number): number => -200 * (x - 0.5) * pulse(x);
const exact = (field: number, x: number, t: number): number =>
  (pulse(x + t) + (field === B ? 1 : -1) * pulse(x - t)) / 2;
const exactRate = (field: number, x: number, t: number): number =>
  (pulseSlope(x + t) - (field === B ? 1 : -1) * pulseSlope(x - t)) / 2;

/** A register holds B and then E, at `count` inner nodes. */
export class CompactSystem extends VectorSystem {
  private readonly spacing: number;

  constructor(
    dt: number,
    private readonly count: number,
  ) {
    super(dt);
    this.spacing = 1 / (count + 1);
  }

  exactState(t: number): Float64Array {
    return Float64Array.from([...this.exactField(B, t), ...this.exactField(E, t)]);
  }

  kickU(register: number, length: number, time: number): void {
    const rate = this.magneticRate(register, time);
    const magnetic = this.fieldOf(register, B);
    rate.forEach((value, i) => (magnetic[i] += length * this.dt * value));
  }

  /** S is αM, so the implicit part is a division. */
  kickV(register: number, { a, b, start, end, boundaryTimes }: Stage): void {
    const [early, late] = [start, end].map((time, k) => this.electricRate(register, time, boundaryTimes[k]));
    const electric = this.fieldOf(register, E);
    for (let i = 0; i < this.count; i++)
      electric[i] += (this.dt * (b * early[i] + a * late[i])) / (1 + a * this.dt * ALPHA);
  }

  slope(target: number, source: number, time: number): void {
    const rates = [this.magneticRate(source, time), this.electricRate(source, time, time)];
    rates.forEach((rate, field) => this.fieldOf(target, field).set(rate.map((value) => this.dt * value)));
  }

  private fieldOf(register: number, field: number): Float64Array {
    return this.registers[register].subarray(field * this.count, (field + 1) * this.count);
  }

  private exactField(field: number, t: number): Float64Array {
    return new Float64Array(this.count).map((_, i) => exact(field, (i + 1) * this.spacing, t));
  }

  private magneticRate(register: number, time: number): Float64Array {
    return this.curl(register, B, this.timeAt(time), this.timeAt(time));
  }

  private electricRate(register: number, time: number, boundaryTime: number): Float64Array {
    const [electric, psi] = [this.fieldOf(register, E), this.exactField(E, this.timeAt(time))];
    return this.curl(register, E, this.timeAt(time), this.timeAt(boundaryTime)).map(
      (value, i) => value + ALPHA * (psi[i] - electric[i]),
    );
  }

  /** One field's rate of change from the other's slope. At the ends its own rate is taken at `t`, and the other's value at `otherTime`. */
  private curl(register: number, field: number, t: number, otherTime: number): Float64Array {
    const other = this.fieldOf(register, 1 - field);
    const last = this.count - 1;
    const [left, right] = [0, 1].map((x) => exact(1 - field, x, otherTime));
    const load = other.map(
      (_, i) => ((i < last ? other[i + 1] : right) - (i > 0 ? other[i - 1] : left)) / (2 * this.spacing),
    );
    load[0] -= exactRate(field, 0, t) / 6;
    load[last] -= exactRate(field, 1, t) / 6;
    return solveMass(load);
  }
}

/** Solves tridiag(1, 4, 1) x / 6 = load, by Thomas's algorithm. */
function solveMass(load: Float64Array): Float64Array {
  const x = load.map((value) => 6 * value);
  const pivots = new Float64Array(x.length).fill(4);
  for (let i = 1; i < x.length; i++) {
    pivots[i] -= 1 / pivots[i - 1];
    x[i] -= x[i - 1] / pivots[i - 1];
  }
  for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - (i + 1 < x.length ? x[i + 1] : 0)) / pivots[i];
  return x;
}
