/** Damped systems held in plain arrays, and the stability of steppers on the simplest of them. */
import type { DampedSystem, Share, Stage, Stepper } from "./damped-steppers";

export abstract class VectorSystem implements DampedSystem {
  registers: Float64Array[] = [];
  private steps = 0;

  constructor(readonly dt: number) {}

  /** Fills the stepper's registers with the state at time 0. */
  begin(stepper: Stepper, initial: ArrayLike<number>): void {
    this.registers = Array.from({ length: stepper.registers }, () => Float64Array.from(initial));
    this.steps = 0;
  }

  /** Returns the solution. */
  advance(stepper: Stepper, steps: number): Float64Array {
    for (let step = 0; step < steps; step++, this.steps++) stepper.step(this);
    return this.registers[0];
  }

  blend(target: number, [a, first]: Share, [b, second]: Share): void {
    const [result, x, y] = [this.registers[target], this.registers[first], this.registers[second]];
    for (let i = 0; i < result.length; i++) result[i] = a * x[i] + b * y[i];
  }

  abstract kickU(register: number, length: number, time: number): void;
  abstract kickV(register: number, stage: Stage): void;
  abstract slope(target: number, source: number, time: number): void;

  /** The time at a fraction of the present step. */
  protected timeAt(fraction: number): number {
    return (this.steps + fraction) * this.dt;
  }
}

/** One mode of a damped system: u′ = −s v, v′ = s u − α v + jv(t). */
export class Oscillator extends VectorSystem {
  constructor(
    dt: number,
    private readonly s: number,
    private readonly alpha: number,
    private readonly jv: (t: number) => number = () => 0,
  ) {
    super(dt);
  }

  kickU(register: number, length: number): void {
    const state = this.registers[register];
    state[0] -= length * this.dt * this.s * state[1];
  }

  kickV(register: number, { a, b, start, end }: Stage): void {
    const { dt, s, alpha, jv } = this;
    const state = this.registers[register];
    const drive = b * jv(this.timeAt(start)) + a * jv(this.timeAt(end));
    state[1] += (dt * ((a + b) * (s * state[0] - alpha * state[1]) + drive)) / (1 + a * dt * alpha);
  }

  slope(target: number, source: number, time: number): void {
    const { dt, s, alpha, jv } = this;
    const [u, v] = this.registers[source];
    this.registers[target].set([-dt * s * v, dt * (s * u - alpha * v + jv(this.timeAt(time)))]);
  }
}

/** The most that one step can multiply a mode by, at τ·s = `wave` and τ·σ/ε = `damping`. Stable where it is at most 1. */
export function stepperGrowth(stepper: Stepper, wave: number, damping: number): number {
  const [first, second] = [
    [1, 0],
    [0, 1],
  ].map((initial) => {
    const mode = new Oscillator(1, wave, damping);
    mode.begin(stepper, initial);
    mode.advance(stepper, 1);
    return mode.registers;
  });
  const radii = stepper.carried.map((register) => {
    const [[a, c], [b, d]] = [first[register], second[register]];
    const discriminant = ((a - d) / 2) ** 2 + b * c;
    return discriminant < 0 ? Math.sqrt(a * d - b * c) : Math.abs(a + d) / 2 + Math.sqrt(discriminant);
  });
  return Math.max(...radii);
}

const SAMPLES = 16;
const ROUND_OFF = 1e-7;

/** The largest step that is stable for every mode up to this angular frequency and this rate of damping. */
export function largestStableStep(stepper: Stepper, frequency: number, rate: number): number {
  const isStable = (dt: number): boolean => {
    for (let i = 0; i <= SAMPLES; i++) {
      // The rates in a scene may lie decades apart.
      for (let j = 0; j <= SAMPLES; j++) {
        const dampings = [(rate * dt * j) / SAMPLES, Math.min(rate * dt, 2 ** (j / 2 - 2))];
        if (
          dampings.some(
            (damping) => stepperGrowth(stepper, (frequency * dt * i) / SAMPLES, damping) > 1 + ROUND_OFF,
          )
        )
          return false;
      }
    }
    return true;
  };
  // Each limit holds on its own axis, but the region between them need not be a rectangle.
  let dt = Math.min(stepper.limits.wave / frequency, stepper.limits.damping / rate);
  while (rate > 0 && !isStable(dt)) dt *= 0.98;
  return dt;
}
