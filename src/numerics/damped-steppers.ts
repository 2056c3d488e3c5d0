/**
 * The time steppers of Botchev and Verwer, "Numerical integration of damped Maxwell equations", for any system
 *
 *   Mu u′ = −K v + ju(t)        Mv v′ = Kᵀu − S v + jv(t)
 *
 * A system holds numbered registers, each a whole state (u, v). Register 0 is the solution. All lengths and times are in
 * steps, and times count from the start of the step.
 */

/** One stage's work on v. It is explicit for a time `b`, from `start`, and then implicit for a time `a`, up to `end`. */
export interface Stage {
  a: number;
  b: number;
  start: number;
  end: number;
  /** The times at which the explicit and the implicit jv take u's boundary values. */
  boundaryTimes: [number, number];
}

export type Share = [weight: number, register: number];

export interface DampedSystem {
  /** u += length · τ · Mu⁻¹(−K v + ju(time)) */
  kickU(register: number, length: number, time: number): void;
  /** Solves (Mv + aτS) Δv = τ [(a + b)(Kᵀu − S v) + b · jv(start) + a · jv(end)], and adds Δv. */
  kickV(register: number, stage: Stage): void;
  /** Sets the target to τ times the source's rate of change. */
  slope(target: number, source: number, time: number): void;
  /** Sets the target to a weighted sum of two registers, of which it may be one. */
  blend(target: number, first: Share, second: Share): void;
}

export interface Stepper {
  registers: number;
  /** The registers that carry the run from step to step. Each starts as the initial state, and so does register 0. */
  carried: number[];
  /** Products with the pair K and Kᵀ in one step. */
  evaluations: number;
  /** The largest stable τ·s without damping, s being the highest frequency, and the largest τ·σ/ε. */
  limits: { wave: number; damping: number };
  step(system: DampedSystem): void;
}

type Weights = [b: number, a: number][];

/** (5.8). Each stage's last kick on u is merged with the next one's first. CO4 reads u's boundary values in the `middle` of a stage. */
function compose(
  system: DampedSystem,
  register: number,
  stages: Weights,
  clock: "ends" | "middle" = "ends",
): void {
  let [start, owed] = [0, 0];
  for (const [b, a] of stages) {
    const [middle, end] = [start + b, start + b + a];
    system.kickU(register, owed + b, start);
    system.kickV(register, {
      a,
      b,
      start,
      end,
      boundaryTimes: clock === "ends" ? [start, end] : [middle, middle],
    });
    [start, owed] = [end, a];
  }
  system.kickU(register, owed, 1);
}

/** (3.6), taken `count` times with a step that much shorter. */
const co2Steps = (count: number): Weights => Array.from({ length: count }, () => [0.5 / count, 0.5 / count]);

/** (5.9) */
function co4Stages(): Weights {
  const r = Math.sqrt(19);
  const beta = [(14 - r) / 108, (-23 - 20 * r) / 270, 1 / 5, (-2 + 10 * r) / 135, (146 + 5 * r) / 540];
  return beta.map((b, k) => [b, beta[4 - k]]);
}

/** (5.11): cancels the error in τ² between one step and `count` shorter ones. */
function extrapolate(system: DampedSystem, coarse: number, fine: number, count: number): void {
  const excess = 1 / (count * count - 1);
  system.blend(0, [1 + excess, fine], [-excess, coarse]);
}

/** Two runs that never meet, combined only for output. */
export const globalExtrapolation = (count: number): Stepper => ({
  registers: 3,
  carried: [1, 2],
  evaluations: 1 + count,
  limits: { wave: 2, damping: Infinity },
  step(system) {
    compose(system, 1, co2Steps(1));
    compose(system, 2, co2Steps(count));
    extrapolate(system, 1, 2, count);
  },
});

/** (5.1), with registers for the stage, its slope and the running sum. */
function rungeKutta(system: DampedSystem): void {
  const [STAGE, SLOPE, SUM] = [1, 2, 3];
  const times = [0, 1 / 2, 1 / 2, 1];
  [1 / 6, 1 / 3, 1 / 3, 1 / 6].forEach((weight, k) => {
    system.slope(SLOPE, k === 0 ? 0 : STAGE, times[k]);
    if (k < 3) system.blend(STAGE, [1, 0], [times[k + 1], SLOPE]);
    system.blend(k < 3 ? SUM : 0, [1, k === 0 ? 0 : SUM], [weight, SLOPE]);
  });
}

const CO4_STAGES = co4Stages();

export const STEPPERS = {
  co2: {
    registers: 1,
    carried: [0],
    evaluations: 1,
    limits: { wave: 2, damping: Infinity },
    step: (system) => compose(system, 0, co2Steps(1)),
  },
  rk4: {
    registers: 4,
    carried: [0],
    evaluations: 4,
    limits: { wave: 2 * Math.SQRT2, damping: 2.78 },
    step: rungeKutta,
  },
  // The paper's damping limit, 2.5, lies beyond a pole at 2.45.
  co4: {
    registers: 1,
    carried: [0],
    evaluations: 5,
    limits: { wave: 3, damping: 2.4 },
    step: (system) => compose(system, 0, CO4_STAGES, "middle"),
  },
  gex4: globalExtrapolation(2),
  lex4: {
    registers: 2,
    carried: [0],
    evaluations: 4.5,
    limits: { wave: 2.85, damping: Infinity },
    // With two short steps in place of three it would be unstable under strong damping.
    step(system) {
      system.blend(1, [1, 0], [0, 0]);
      compose(system, 0, co2Steps(1));
      compose(system, 1, co2Steps(3));
      extrapolate(system, 0, 1, 3);
    },
  },
} satisfies Record<string, Stepper>;

export type StepperName = keyof typeof STEPPERS;

/** CO2's staggered twin (3.7), which keeps u half a step ahead of v. Call `start` once, before the first step. */
export const STAGGERED_CO2: Stepper & { start(system: DampedSystem): void } = {
  ...STEPPERS.co2,
  start: (system) => system.kickU(0, 1 / 2, 0),
  step(system) {
    system.kickV(0, { a: 1 / 2, b: 1 / 2, start: 1 / 2, end: 1 / 2, boundaryTimes: [1 / 2, 1 / 2] });
    system.kickU(0, 1, 1);
  },
};
