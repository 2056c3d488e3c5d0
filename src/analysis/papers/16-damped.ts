/** Botchev and Verwer, "Numerical integration of damped Maxwell equations".  */
import { CpuBackend } from "../../engine/cpu-backend";
import { prepare } from "../../engine/plan";
import { advanceTo, startSimulation } from "../../engine/run";
import { Simulation } from "../../engine/simulation";
import type { DampedData } from "../../methods/damped/data";
import {
  globalExtrapolation,
  STAGGERED_CO2,
  type Stepper,
  type StepperName,
  STEPPERS,
} from "../../numerics/damped-steppers";
import { Oscillator, stepperGrowth } from "../../numerics/damped-systems";
import { maxAbs, sum, TAU } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import {
  atMost,
  type Basis,
  type CaseContext,
  type Check,
  lastOrder,
  near,
  nearRelative,
  type PaperCase,
} from "../checks";
import { CompactSystem } from "./16-compact";
import { GAMMA, SoundAndHeat } from "./16-sound-heat";
import { tetrahedra } from "./16-tetrahedra";
import { CLOSED_BOX, endurance } from "./endurance";

const stability: PaperCase = {
  name: "A. Stability",
  run() {
    const limitOf = (isStable: (z: number) => boolean): number => {
      let z = 0;
      while (z < 10 && isStable(z + 0.002)) z += 0.002;
      return z;
    };
    const isBounded = (name: StepperName, wave: number, damping: number): boolean =>
      stepperGrowth(STEPPERS[name], wave, damping) <= 1 + 1e-9;
    const waves = [
      ["co2", 2],
      ["gex4", 2],
      ["rk4", 2 * Math.SQRT2],
      ["lex4", 2.85],
      ["co4", 3],
    ] as const;
    return [
      ...waves.map(([name, limit]) =>
        near(
          `${name.toUpperCase()}: largest τs`,
          limitOf((z) => isBounded(name, z, 0)),
          limit,
          0.05,
          "printed",
        ),
      ),
      near(
        "RK4: largest τα",
        limitOf((z) => isBounded("rk4", 0, z)),
        2.78,
        0.01,
        "printed",
      ),
      {
        ...near(
          "CO4: largest τα",
          limitOf((z) => isBounded("co4", 0, z)),
          2.43,
          0.01,
          "prototype",
        ),
        note: "The paper gives about 2.5",
      },
      ...(["co2", "lex4"] as const).map((name) =>
        atMost(
          `${name.toUpperCase()}: growth at τs = 1.9, τα = 1000`,
          stepperGrowth(STEPPERS[name], 1.9, 1000),
          1,
          "printed",
        ),
      ),
    ];
  },
};

/** Section 5.5: driven so that u = sin 2πt. */
function drivenOscillator(stepper: Stepper, alpha: number, dt: number): Oscillator {
  const system = new Oscillator(
    dt,
    1,
    alpha,
    (t) => (TAU ** 2 - 1) * Math.sin(TAU * t) - TAU * alpha * Math.cos(TAU * t),
  );
  system.begin(stepper, [0, -TAU]);
  return system;
}

const oscillator: PaperCase = {
  name: "B. Driven oscillator",
  async run({ pause }) {
    const note = "The paper prints this for GEX4";
    const all: [string, Stepper, [undamped: number, damped: number], Basis, string?][] = [
      ["LEX4", STEPPERS.lex4, [3.1e-5, 6.3e-6], "printed"],
      ["Global extrapolation from τ and τ/3", globalExtrapolation(3), [2.2e-2, 6.3e-6], "printed", note],
      ["GEX4", STEPPERS.gex4, [6.0e-2, 1.4e-5], "prototype"],
    ];
    const checks: Check[] = [];
    for (const [label, stepper, errors, basis, remark] of all) {
      for (const [alpha, expected] of errors.entries()) {
        await pause();
        const system = drivenOscillator(stepper, alpha, 1 / 15);
        // u is 0 at every 50th period, up to time 30,000.
        const error = maxAbs(Array.from({ length: 600 }, () => system.advance(stepper, 750)[0]));
        const twoDigits = 0.05 * 10 ** Math.floor(Math.log10(expected));
        checks.push({
          ...near(`${label}: error in u, α = ${alpha}`, error, expected, twoDigits, basis),
          note: remark,
        });
      }
    }

    const staggered = [40, 80].map((steps) => {
      const system = drivenOscillator(STAGGERED_CO2, 1, 1 / steps);
      STAGGERED_CO2.start(system);
      return Math.abs(system.advance(STAGGERED_CO2, steps)[1] + TAU);
    });
    return [...checks, near("Staggered CO2: order", lastOrder(staggered), 2, 0.05, "order")];
  },
};

/** The largest error in B, at the paper's critical step (5.15). */
function compactError(stepper: Stepper, count: number, time: number): number {
  const steps = Math.ceil((time * 1.74 * (count + 1)) / stepper.limits.wave);
  const system = new CompactSystem(time / steps, count);
  system.begin(stepper, system.exactState(0));
  const solution = system.advance(stepper, steps);
  return maxAbs(
    system
      .exactState(time)
      .subarray(0, count)
      .map((value, i) => value - solution[i]),
  );
}

const orderReduction: PaperCase = {
  name: "C. Order reduction, on the 1D compact scheme",
  async run({ pause }) {
    // For each time: the order, and the errors by N.
    const all: [StepperName, Record<number, [number, Record<number, number>]>][] = [
      ["co2", { 0.1: [2, { 1280: 6.31e-6 }], 0.5: [2, { 160: 3.51e-3, 1280: 5.73e-5 }] }],
      ["gex4", { 0.1: [4, { 1280: 4.28e-10 }], 0.5: [4, { 160: 1.51e-5, 1280: 3.92e-9 }] }],
      ["lex4", { 0.1: [4, { 1280: 8.43e-10 }], 0.5: [2, { 160: 9.93e-5, 1280: 1.45e-6 }] }],
      ["rk4", { 0.1: [4, { 1280: 3.45e-9 }], 0.5: [2, { 160: 2.22e-4, 1280: 2.74e-6 }] }],
      ["co4", { 0.1: [4, { 1280: 3.23e-10 }], 0.5: [2, { 160: 1.1e-5, 1280: 2.26e-7 }] }],
    ];
    const sizes = [160, 640, 1280];
    const checks: Check[] = [];
    for (const [name, byTime] of all) {
      for (const [time, [order, expected]] of Object.entries(byTime)) {
        await pause();
        const label = `${name.toUpperCase()} at t = ${time}`;
        const errors = sizes.map((count) => compactError(STEPPERS[name], count, Number(time)));
        checks.push(near(`${label}: order`, lastOrder(errors), order, 0.15, "printed"));
        sizes.forEach(
          (count, i) =>
            count in expected &&
            checks.push(
              nearRelative(`${label}: error, N = ${count}`, errors[i], expected[count], 0.1, "prototype"),
            ),
        );
      }
    }
    return checks;
  },
};

/** The largest miss of (3.12) in any step, relative to the energy, in a closed scene of metal and conducting glass. */
async function energyMiss(physics: "tm" | "te"): Promise<number> {
  const plan = await prepare(
    parseScenario({
      version: 1,
      physics,
      domain: { min: [-1, -1], max: [1, 1], boundary: "pec" },
      materials: { lossy: { epsilon: 3, mu: 1.5, conductivity: "8 + 6 * x" } },
      objects: [
        { shape: "circle", center: [0.2, 0.1], radius: 0.5, material: "lossy" },
        { shape: "rectangle", center: [-0.5, -0.4], size: [0.6, 0.3], angle: 30, material: "pec" },
      ],
      initial: { [physics === "tm" ? "Ez" : "Hz"]: "exp(-10 * (x^2 + y^2))" },
      solver: { method: "co2", resolution: 12 },
    }),
  );
  const { cells, dt } = plan.program;
  const { gain, rate, grid } = plan.program.data as DampedData;
  plan.surveyStride = 1;
  const simulation = new Simulation(plan, await CpuBackend.create(plan));
  await simulation.advance(0);
  let miss = 0;
  for (let step = 0; step < 100; step++) {
    const [before, { energy }] = [await simulation.backend.readState(), simulation.latest];
    await simulation.advance(1);
    const after = await simulation.backend.readState();
    const heat = sum(
      rate.subarray(0, 3 * cells).map((r, i) => r && (r / gain[i]) * ((before[i] + after[i]) / 2) ** 2),
    );
    miss = Math.max(
      miss,
      Math.abs(simulation.latest.energy - energy + dt * heat * grid[0].spacing * grid[1].spacing) / energy,
    );
  }
  return miss;
}

const energy: PaperCase = {
  name: "D. Energy",
  run: async () => [
    near("CO2: miss of the energy identity, TM", await energyMiss("tm"), 0, 1e-12, "exact"),
    near("CO2: miss of the energy identity, TE", await energyMiss("te"), 0, 1e-12, "exact"),
  ],
};

function solveSoundAndHeat(stepper: Stepper, size: number, steps: number): Float64Array {
  const system = new SoundAndHeat(1 / steps, size);
  system.begin(stepper, system.initialState());
  return system.advance(stepper, steps);
}

/** The errors are at the largest step (6.4) and at half of it, against a run with a far shorter one. */
const soundAndHeat = (size: number, expected?: Record<string, number[]>): PaperCase => ({
  name: `F. Sound and heat, h = 1/${size}`,
  isSlow: size > 32,
  async run({ pause }) {
    const fewestSteps = ({ limits }: Stepper): number =>
      Math.ceil((7 * size * Math.sqrt(2 * GAMMA)) / (5 * limits.wave));
    const reference = solveSoundAndHeat(STEPPERS.gex4, size, 8 * fewestSteps(STEPPERS.gex4));
    const checks: Check[] = [];
    for (const [name, order] of [
      ["co2", 2],
      ["gex4", 4],
      ["lex4", 4],
    ] as const) {
      await pause();
      const counts = [1, 2].map((factor) => factor * fewestSteps(STEPPERS[name]));
      const errors = counts.map((steps) =>
        maxAbs(solveSoundAndHeat(STEPPERS[name], size, steps).map((value, i) => value - reference[i])),
      );
      checks.push(near(`${name.toUpperCase()}: order`, lastOrder(errors), order, 0.2, "printed"));
      expected?.[name].forEach((error, i) =>
        checks.push(
          nearRelative(
            `${name.toUpperCase()}: error in ${counts[i]} steps`,
            errors[i],
            error,
            0.02,
            "prototype",
          ),
        ),
      );
    }
    return checks;
  },
});

/** The error of one damped mode of the Yee grid, against the exact solution of its equations in continuous time. */
async function yeeModeError(
  method: StepperName,
  courant: number,
  { gpu, pause }: CaseContext,
): Promise<number> {
  const [cells, alpha] = [4, 0.5];
  const scenario = parseScenario({
    version: 1,
    physics: "tm",
    domain: { min: [0, 0], max: [cells, cells], boundary: "periodic" },
    materials: { lossy: { conductivity: alpha } },
    background: "lossy",
    initial: { Ez: `cos(2 * pi * (x + y - 1) / ${cells})` },
    monitors: [{ id: "crest", kind: "probe", at: [0.5, 0.5] }],
    solver: { method, resolution: 1, options: { courant } },
  });
  await pause();
  const simulation = await startSimulation(scenario, gpu);
  const { dt } = simulation.plan.program;
  await advanceTo(simulation, 10);
  const [trace] = (await simulation.record()).traces;
  simulation.backend.dispose();
  const omega = Math.sqrt(8 * Math.sin(Math.PI / cells) ** 2 - alpha ** 2 / 4);
  const exact = (t: number): number =>
    Math.exp((-alpha * t) / 2) * (Math.cos(omega * t) - (alpha / (2 * omega)) * Math.sin(omega * t));
  return maxAbs(trace.map((value, n) => value - exact(n * dt)));
}

const yeeGrid: PaperCase = {
  name: "Order in time on a conducting Yee grid",
  fitsFloat32: true,
  async run(context) {
    const checks: Check[] = [];
    for (const name of Object.keys(STEPPERS) as StepperName[]) {
      const errors = [await yeeModeError(name, 0.4, context), await yeeModeError(name, 0.2, context)];
      checks.push(
        near(`${name.toUpperCase()}: order`, lastOrder(errors), name === "co2" ? 2 : 4, 0.2, "order"),
      );
    }
    return checks;
  },
};

export const cases: PaperCase[] = [
  stability,
  oscillator,
  orderReduction,
  energy,
  soundAndHeat(32, { co2: [5.68e-3, 1.38e-3], gex4: [5.18e-5, 3.27e-6], lex4: [4.98e-5, 3.35e-6] }),
  soundAndHeat(100),
  yeeGrid,
  tetrahedra,
  ...Object.keys(STEPPERS).map((method) =>
    endurance(method.toUpperCase(), {
      ...CLOSED_BOX,
      // So slight a loss leaves most of the energy to the end, where growth could not hide under it.
      materials: { medium: { epsilon: 4, conductivity: 1e-4 } },
      solver: { method },
    }),
  ),
];
