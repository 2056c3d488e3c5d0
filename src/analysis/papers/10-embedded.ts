/** The cases of Ditkowski, Dridi and Hesthaven. The paper has only plots, so the errors are a prototype's. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { embeddedKind } from "../../methods/embedded/solver";
import { besselTable } from "../../numerics/bessel";
import { complex, polar } from "../../numerics/complex";
import { linspace, maxAbs, TAU } from "../../numerics/scalar";
import { createRegisters } from "../../stencil/cpu-stepper";
import type { SchemeKind } from "../../stencil/scheme";
import {
  atLeast,
  atMost,
  type CaseContext,
  type Check,
  lastOrder,
  near,
  nearRelative,
  type PaperCase,
  withinFactor,
} from "../checks";
import { fitOrder } from "../convergence/order";
import { SOLID_CASES } from "./10-solid";
import { CLOSED_BOX, endurance } from "./endurance";
import {
  cylinderWave,
  harmonicRun,
  inTurn,
  rootSumSquare,
  type Scene,
  setUp,
  staircasedKind,
  waveOf,
} from "./stencil-runs";

const PAPER = { method: "embedded", options: { damping: 0 } };

interface Cavity {
  name: string;
  /** Of the right half. */
  index: number;
  omega: number;
  tilt: number;
  /** At γ = ¼, for N = 80, 160 and 320. */
  errors: number[];
}

const CAVITIES: Cavity[] = [
  { name: "vacuum", index: 1, omega: TAU, tilt: 0, errors: [1.49e-2, 4.06e-3, 1.04e-3] },
  { name: "two media", index: 1.5, omega: 5.072181161825157, tilt: 0, errors: [1.34e-2, 3.71e-3, 9.5e-4] },
  {
    name: "a tilted interface",
    index: 1.5,
    omega: 5.05589071456588,
    tilt: 30,
    errors: [1.02e-2, 2.68e-3, 6.81e-4],
  },
];

/** Walls at ±1, with the first node γ of a cell inside. A staircase moves them `shift` cells, onto nodes. */
function cavityScene(index: number, intervals: number, gamma: number, shift = 0): Scene {
  const h = 2 / intervals;
  const [min, max] = [-1 + (gamma - 4.5) * h, 1 + (gamma + 4.5) * h];
  // Outlines are rounded to about 1e-5 of a cell, so this much puts a node that is on a wall into the metal.
  const wall = 2 - 2e-5 * h;
  return {
    physics: "tm",
    domain: { min: [min], max: [max], boundary: "pec" },
    materials: { glass: { epsilon: index ** 2 } },
    objects: [
      ...(index === 1 ? [] : [{ shape: "rectangle" as const, center: [1], size: [2], material: "glass" }]),
      ...[-wall, wall].map((x) => ({
        shape: "rectangle" as const,
        center: [x + shift * h],
        size: [2],
        material: "pec",
      })),
    ],
    solver: { ...PAPER, resolution: 1 / h },
  };
}

async function cavityError(
  { index, omega }: Cavity,
  kind: SchemeKind,
  [intervals, gamma, shift]: number[],
  context: CaseContext,
): Promise<number> {
  // (33) and (34)
  const left = (index * Math.cos(index * omega)) / Math.cos(omega);
  const profile = (z: number, material: string): number =>
    material === "glass" ? Math.sin(index * omega * (z - 1)) : left * Math.sin(omega * (z + 1));
  const wave = waveOf(
    omega,
    ([z], material) => polar(2 * profile(z, material), omega - Math.PI / 2),
    () => 1,
  );
  const run = harmonicRun(cavityScene(index, intervals, gamma, shift), kind, wave, false);
  const errors = await run.errorsAfter(TAU, Math.ceil(TAU * intervals), context);
  return rootSumSquare(errors) * Math.sqrt(2 / intervals);
}

const cavity = (given: Cavity): PaperCase => ({
  name: `1D cavity, ${given.name}`,
  async run(context) {
    const errorsOf = (kind: SchemeKind, gamma: number, shift = 0): Promise<number[]> =>
      inTurn([80, 160, 320], (intervals) => cavityError(given, kind, [intervals, gamma, shift], context));
    const gammas = [0, 0.25, 0.4];
    const errors = await inTurn(gammas, (gamma) => errorsOf(embeddedKind(given.tilt), gamma));
    const yee = lastOrder(await errorsOf(staircasedKind(), 0.25, 0.25));
    const checks: Check[] = [
      ...given.errors.map((expected, k) =>
        nearRelative(`error, γ = 0.25, N = ${80 * 2 ** k}`, errors[1][k], expected, 0.05, "prototype"),
      ),
      ...gammas.map((gamma, k) => near(`order, γ = ${gamma}`, lastOrder(errors[k]), 2, 0.15, "order")),
      near("staircased: order", yee, given.tilt > 0 ? 0 : 1, 0.15, "order"),
    ];
    if (given.index > 1) return checks;
    const onWall = await cavityError(given, staircasedKind(), [80, 0], context);
    return [
      ...checks,
      nearRelative("error over the staircased one, γ = 0", errors[0][0] / onWall, 1, 0.01, "exact"),
    ];
  },
});

/** The largest real and imaginary parts of the eigenvalues, times h/c. */
function spectrumOf(index: number, gamma: number): number[] {
  const INTERVALS = 20;
  const { table, size, gain } = setUp(cavityScene(index, INTERVALS, gamma), embeddedKind(0)).program.data;
  const { state, advance } = createRegisters(table, size);
  const stepped = [...gain.keys()].filter((unknown) => gain[unknown] > 0);
  const columns = stepped.map((unknown) => {
    state.fill(0)[size + unknown] = 1;
    advance(2 * size, 0, size, 2 / INTERVALS);
    return stepped.map((row) => state[2 * size + row]);
  });
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(columns));
  return [maxAbs(realEigenvalues), maxAbs(imaginaryEigenvalues)];
}

const spectrum: PaperCase = {
  name: "1D spectrum",
  run: () =>
    [1, 1.5, 3].flatMap((index) => {
      const spectra = linspace(0, 0.95, 20).map((gamma) => spectrumOf(index, gamma));
      const [growth, frequency] = [0, 1].map((part) => maxAbs(spectra.map((parts) => parts[part])));
      return [
        atMost(`n = ${index}: largest |Re λ| h/c`, growth, 1e-7, "exact"),
        atMost(`n = ${index}: largest |Im λ| h/c`, frequency, index === 1 ? 2.001 : 2.6, "printed"),
      ];
    }),
};

async function annulusError(kind: SchemeKind, resolution: number, context: CaseContext): Promise<number> {
  const [OMEGA, SHARE, UNTIL] = [9.8136959994284, 1.76368380110927, 5];
  const half = 0.5 + 2.5 / resolution;
  const [min, max] = [-half, half].map((end) => [0.137, 0.291].map((shift) => end + shift / resolution));
  const scene: Scene = {
    physics: "tm",
    domain: { min, max, boundary: "pec" },
    background: "pec",
    objects: [
      { shape: "circle", center: [0, 0], radius: 1 / 2, material: "vacuum" },
      { shape: "circle", center: [0, 0], radius: 1 / 6, material: "pec" },
    ],
    solver: { ...PAPER, resolution },
  };
  const mode = waveOf(
    OMEGA,
    ([x, y]) => {
      const bessel = besselTable(complex(OMEGA * Math.hypot(x, y)), 1);
      return polar(bessel.j[1].re + SHARE * bessel.y[1].re, -Math.atan2(y, x));
    },
    () => 1,
  );
  const errors = await harmonicRun(scene, kind, mode, false).errorsAfter(
    UNTIL,
    2 * UNTIL * resolution,
    context,
  );
  return rootSumSquare(errors) / resolution;
}

const annulus: PaperCase = {
  name: "Metal annulus",
  fitsFloat32: true,
  async run(context) {
    const [grids, expected] = [
      [20, 40, 80, 160],
      [1.46e-1, 2.83e-2, 8.14e-3, 1.53e-3],
    ];
    const errors = await inTurn(grids, (resolution) => annulusError(embeddedKind(0), resolution, context));
    const yee = await annulusError(staircasedKind(), 160, context);
    const note = "The paper's rule for curved metal blows up, so this is our symmetric closure.";
    return [
      ...errors.map((error, k) => ({
        ...withinFactor(`error, h = 1/${grids[k]}`, error, expected[k], 2, "prototype"),
        note,
      })),
      atLeast("order", fitOrder(grids, errors) ?? NaN, 1.8, "order"),
      atLeast("staircased error at h = 1/160 over ours at 1/40", yee / errors[1], 4, "prototype"),
    ];
  },
};

const cylinder = (
  [epsilon, mu]: number[],
  expected: number[],
  order: number,
  isDamped = false,
): PaperCase => ({
  name: `Cylinder, ε = ${epsilon}, μ = ${mu}${isDamped ? ", with damping" : ""}`,
  fitsFloat32: true,
  async run(context) {
    const RADIUS = Math.PI / 12;
    const grids = [40, 80, 160];
    const errors = await inTurn(grids, async (resolution) => {
      const half = 0.45 + 0.5 / resolution;
      const scene: Scene = {
        physics: "tm",
        domain: { min: [-half, -half], max: [half, half], boundary: "pec" },
        materials: { glass: { epsilon, mu } },
        objects: [{ shape: "circle", center: [0, 0], radius: RADIUS, material: "glass" }],
        solver: { ...PAPER, ...(isDamped && { options: {} }), resolution },
      };
      const run = harmonicRun(scene, embeddedKind(0), cylinderWave(TAU, RADIUS, [epsilon, mu], false), true);
      return rootSumSquare(await run.errorsAfter(1, 2 * resolution, context)) / resolution;
    });
    return [
      ...errors.map((error, k) => {
        const quantity = `error, h = 1/${grids[k]}`;
        if (mu === 1) return withinFactor(quantity, error, expected[k], 2, "prototype");
        const note =
          "Twice the prototype's. It drops a row of (43) that we extrapolate, so ours may be far smaller.";
        return { ...atMost(quantity, error, 2 * expected[k], "prototype"), note };
      }),
      atLeast("order", lastOrder(errors), order, "order"),
    ];
  },
});

export const cases: PaperCase[] = [
  ...CAVITIES.map(cavity),
  spectrum,
  annulus,
  ...[false, true].map((isDamped) => cylinder([12.96, 1], [1.32e-2, 3.47e-3, 9.58e-4], 1.7, isDamped)),
  cylinder([1, 2.25], [7.3e-3, 4.1e-3, 1.3e-3], 1.4),
  ...(["tm", "te"] as const).map((physics) =>
    endurance(`metal and glass in ${physics.toUpperCase()}`, {
      ...CLOSED_BOX,
      physics,
      solver: { method: "embedded", resolution: 9 },
    }),
  ),
  ...SOLID_CASES,
];
