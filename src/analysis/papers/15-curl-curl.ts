/** Sármány, Botchev, van der Vegt and Verwer, "Comparing DG and Nédélec finite element discretisations of the second-order time-domain Maxwell equation". */
import { loadOf, squaredErrors } from "../../edge/assembly";
import { discontinuousSpace } from "../../edge/spaces/discontinuous";
import { type Family, tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { composed } from "../../edge/stepping/composed";
import { CURL_STEPPERS } from "../../edge/stepping/curl-steppers";
import { extremesOf, solveMass } from "../../edge/stepping/operators";
import { conformingSystem, discontinuousSystem, type MaxwellSystem } from "../../edge/systems";
import type { SolidScene } from "../../mesh/solid/scene";
import { PENALTY } from "../../methods/curl-dg/solver";
import { Oscillator, stepperGrowth } from "../../numerics/damped-systems";
import { sum, TAU } from "../../numerics/scalar";
import {
  atLeast,
  atMost,
  type CaseContext,
  type Check,
  lastOrder,
  near,
  nearRelative,
  type PaperCase,
} from "../checks";
import { blochFrequencies, steppedFrequency } from "../dispersion/edge-elements";
import {
  cubeMode,
  cubeModeCurl,
  cutCube,
  driven,
  runSystem,
  scaledBy,
  shakenCube,
  solidEndurance,
  squaredJumps,
  times,
  vacuum,
} from "./edge-runs";

const { PI } = Math;
const OMEGA = Math.sqrt(8) * PI;

// Degree, cubes a side, and the errors in ω of Tables XI (space), XIII (CO2), XII (SSPRK) and XV (LEX4's damping).
// prettier-ignore
const DISPERSION = [
  [1, 4, 5.4283e-1, 9.7283e-3, 7.1799e-5, -6.9642e-7],
  [1, 8, 1.6117e-1, 2.1439e-3, 3.6525e-6, -1.6998e-8],
  [1, 16, 4.138e-2, 5.1472e-4, 2.136e-7, -4.9043e-10],
  [2, 2, 5.88e-1, 1.4229e-2, 1.5242e-4, -1.7825e-6],
  [2, 4, 4.1831e-2, 2.9674e-3, 7.0867e-6, -3.9053e-8],
  [2, 8, 2.9628e-3, 7.3172e-4, 4.3347e-7, -1.1891e-9],
  [3, 2, 2.8869e-2, 6.0353e-3, 2.9293e-5, -2.3027e-7],
  [3, 4, 1.7173e-3, 1.493e-3, 1.8039e-6, -7.0689e-9],
  [3, 8, 3.085e-5, 3.7292e-4, 1.1265e-7, -2.2071e-10],
];

const spaceDispersion = (wanted: number): PaperCase => ({
  name: `A. Dispersion in space, degree ${wanted}`,
  isSlow: wanted > 1,
  run: () =>
    DISPERSION.filter(([degree]) => degree === wanted).map(([degree, cubes, printed]) => {
      const errors = blochFrequencies(degree, PENALTY, 1 / cubes, [TAU, -TAU, 0], 9.6).map(
        (omega) => omega - OMEGA,
      );
      const nearest = errors.reduce((best, error) =>
        Math.abs(error - printed) < Math.abs(best - printed) ? error : best,
      );
      return near(
        `h = 1/${cubes}: error in ω`,
        nearest,
        printed,
        printed < 1e-4 ? 0.05 * printed : 1e-4,
        "printed",
      );
    }),
});

const timeDispersion: PaperCase = {
  name: "B. Dispersion in time",
  run: () =>
    DISPERSION.flatMap(([degree, cubes, inSpace, co2, ssprk, lex4]) => {
      const [omega, dt, label] = [
        OMEGA + inSpace,
        0.2 / (cubes * (2 * degree + 1)),
        `degree ${degree}, h = 1/${cubes}`,
      ];
      const stepped = (name: string): { re: number; im: number } =>
        steppedFrequency(CURL_STEPPERS[name], omega, dt);
      return [
        nearRelative(`${label}: CO2's phase error`, stepped("co2").re - omega, co2, 1e-4, "printed"),
        nearRelative(`${label}: SSPRK's phase error`, stepped("ssprk").re - omega, ssprk, 1e-4, "printed"),
        nearRelative(
          `${label}: LEX4's damping`,
          stepped("lex4").im,
          lex4,
          lex4 > -1e-9 ? 1e-3 : 1e-4,
          "printed",
        ),
        atMost(
          `${label}: damping of CO2 and CO4`,
          Math.abs(stepped("co2").im) + Math.abs(stepped("co4").im),
          1e-12,
          "exact",
        ),
      ];
    }),
};

const scalarModel: PaperCase = {
  name: "D. Orders and limits of the integrators",
  run: () =>
    Object.entries({ co2: [2, 2], co4: [4, 3], gex4: [4, 2], lex4: [4, 2.85], ssprk: [3, 2.15] }).flatMap(
      ([name, [order, printed]]) => {
        const stepper = CURL_STEPPERS[name];
        // u = sin 2t, with unit frequency and damping.
        const errors = [40, 80].map((steps) => {
          const mode = new Oscillator(2 / steps, 1, 1, (t) => 3 * Math.sin(2 * t) - 2 * Math.cos(2 * t));
          mode.begin(stepper, [0, -2]);
          const [u, v] = mode.advance(stepper, steps);
          return Math.hypot(u - Math.sin(4), v + 2 * Math.cos(4));
        });
        let limit = 1;
        while (stepperGrowth(stepper, limit + 1e-3, 0) < 1 + 1e-9) limit += 1e-3;
        const label = name.toUpperCase();
        return [
          near(`${label}: order`, lastOrder(errors), order, 0.1, "order"),
          nearRelative(`${label}: largest τω`, limit, printed, 0.02, "printed"),
        ];
      },
    ),
};

interface Setting {
  method: "DG" | "conforming";
  degree: number;
  /** Over π. */
  sigma: number;
  stepper: string;
}

const systemFor = ({ method, degree, sigma }: Setting, scene: SolidScene): MaxwellSystem =>
  method === "DG"
    ? discontinuousSystem(discontinuousSpace(scene, degree), vacuum(sigma * PI), PENALTY)
    : conformingSystem(tetrahedralSpace(scene, degree as Family), vacuum(sigma * PI));

const labelOf = ({ method, degree, sigma, stepper }: Setting): string =>
  `${method}, degree ${degree}, σ = ${sigma}π, ${stepper.toUpperCase()}`;

/** (26), to T = 12π, with u = E. On `cubes`³ cubes the step is the paper's, and otherwise 0.8 of the limit. */
async function manufactured(
  setting: Setting,
  scene: SolidScene,
  cubes: number | undefined,
  context: CaseContext,
): Promise<{ size: number; products: number; mean: number; energy: number }> {
  const { method, degree, sigma, stepper } = setting;
  const system = systemFor(setting, scene);
  const { space, mass } = system;
  const shape = loadOf(space, cubeMode);
  const amplitude = [1, 1 / 2, 1 / 3]
    .map((w) => `${2 * PI ** 2 - w * w} * cos(${w} * t) - ${sigma * PI * w} * sin(${w} * t)`)
    .join(" + ");
  const stretch = stepper === "co4" || stepper === "lex4" ? 1.5 : 1;
  const longest =
    cubes &&
    Math.min(
      (stretch * (method === "DG" ? 0.2 : 0.5)) / (cubes * (2 * degree + 1)),
      stepper === "co4" ? 2.4 / (sigma * PI) : 1,
    );
  const { u, data, dt } = await runSystem(
    {
      system,
      integrator: composed(CURL_STEPPERS[stepper]),
      loads: [driven("v", scaledBy(shape, -1), amplitude)],
      initial: { u: scaledBy(solveMass(mass, shape).values, 3) },
      tolerance: 1e-8,
      until: 12 * PI,
      steps: longest ? Math.ceil((12 * PI) / longest) : { share: 0.8 },
    },
    context,
  );
  const squared = sum(squaredErrors([space, "values"], u, times(cubeMode, 3)));
  const rest =
    sum(squaredErrors([space, "curls"], u, times(cubeModeCurl, 3))) +
    squaredJumps(space, u, times(cubeMode, 3));
  const perStep = data.step.filter(
    (each) => each.kind === "product" && each.matrix === system.force[0],
  ).length;
  return {
    size: space.size,
    products: perStep * Math.round((12 * PI) / dt),
    mean: Math.sqrt(squared),
    energy: Math.sqrt(squared + rest),
  };
}

const UNKNOWNS = { DG: [3840, 9600, 19200], conforming: [504, 2388, 6640] };
const UNDER_INTEGRATED = "The paper's errors are under-integrated, so a true norm may be up to twice them.";

const row = (
  method: Setting["method"],
  degree: number,
  sigma: number,
  stepper: string,
  [printed, matvecs]: number[],
  prototype?: number,
): PaperCase => {
  const setting = { method, degree, sigma, stepper };
  return {
    name: `C. ${labelOf(setting)}`,
    isSlow: degree > 1,
    fitsFloat32: degree === 1,
    async run(context) {
      const { size, products, mean } = await manufactured(setting, cutCube(4, "five"), 4, context);
      return [
        near("unknowns", size, UNKNOWNS[method][degree - 1], 0, "printed"),
        {
          ...near("L² error over the printed one", mean / printed, 1.35, 0.65, "printed"),
          note: UNDER_INTEGRATED,
        },
        // The paper counts a product with the mass beside each with the stiffness. Its CG counts hang on its basis.
        ...(matvecs ? [nearRelative("matrix-vector products", 2 * products, matvecs, 1e-3, "printed")] : []),
        ...(prototype ? [nearRelative("L² error", mean, prototype, 1e-3, "prototype")] : []),
      ];
    },
  };
};

const convergence = (method: Setting["method"], degree: number): PaperCase => ({
  name: `D. Orders in space, ${method}, degree ${degree}`,
  isSlow: true,
  async run(context) {
    const setting = { method, degree, sigma: 60, stepper: "co2" };
    const runs = [];
    for (const cubes of degree === 1 ? [4, 8] : [2, 4])
      runs.push(await manufactured(setting, cutCube(cubes, "five"), cubes, context));
    return [
      near("order in L²", lastOrder(runs.map(({ mean }) => mean)), degree + 1, 0.4, "order"),
      near("order in the energy norm", lastOrder(runs.map(({ energy }) => energy)), degree, 0.4, "order"),
    ];
  },
});

const unstructured: PaperCase = {
  name: "E. Unstructured mesh",
  isSlow: true,
  async run(context) {
    const scene = shakenCube(4);
    const checks: Check[] = [];
    for (const [method, sigma, printed] of [
      ["DG", 0, 0.19583],
      ["conforming", 0, 0.19113],
      ["conforming", 450, 0.12498],
    ] as const) {
      const setting = { method, degree: 1, sigma, stepper: "co2" };
      const { mean } = await manufactured(setting, scene, undefined, context);
      checks.push(
        near(
          `${labelOf(setting)}: log₃ of the error over the printed one`,
          Math.log(mean / printed) / Math.log(3),
          0,
          1,
          "printed",
        ),
      );
    }
    const { wave, damping } = extremesOf(
      systemFor({ method: "conforming", degree: 1, sigma: 450, stepper: "co4" }, scene),
    );
    const reach = (name: string): number =>
      composed(CURL_STEPPERS[name]).longestStep(Math.sqrt(wave), damping) * 450 * PI;
    return [
      ...checks,
      near("CO4: τγ at σ = 450π", reach("co4"), 2.4, 0.06, "printed"),
      ...["gex4", "lex4"].map((name) =>
        atLeast(`${name.toUpperCase()}: τγ at σ = 450π`, reach(name), 24, "printed"),
      ),
    ];
  },
};

export const cases: PaperCase[] = [
  ...[1, 2, 3].map(spaceDispersion),
  timeDispersion,
  row("conforming", 1, 0, "co2", [2.7283e-1], 0.28778),
  row("conforming", 2, 0, "co2", [1.3642e-2], 0.015547),
  row("conforming", 2, 0, "gex4", [1.2942e-2]),
  row("conforming", 3, 0, "co4", [7.4117e-4]),
  row("conforming", 3, 0, "gex4", [7.7523e-4]),
  row("conforming", 3, 0, "lex4", [8.5234e-4]),
  row("DG", 1, 0, "co2", [1.2174e-1, 4526], 0.15026),
  row("DG", 2, 0, "co2", [1.1696e-2, 7542]),
  row("DG", 2, 0, "gex4", [1.2303e-2, 22624]),
  row("DG", 3, 0, "co4", [7.0432e-4, 35192]),
  row("DG", 3, 0, "gex4", [9.0148e-4, 31672]),
  row("DG", 3, 0, "lex4", [6.1762e-4, 28154]),
  row("DG", 1, 60, "co2", [6.6817e-2, 4526], 0.11014),
  row("DG", 2, 60, "co2", [8.4244e-3, 7542], 0.011253),
  row("DG", 2, 60, "gex4", [8.4243e-3, 22624]),
  row("DG", 3, 60, "co4", [5.5619e-4, 35192]),
  row("DG", 3, 60, "gex4", [5.5612e-4, 31672]),
  row("DG", 3, 60, "lex4", [5.5612e-4, 28154]),
  {
    name: "C. Unknowns of conforming degree 3",
    run: () => [
      near("unknowns", tetrahedralSpace(cutCube(4, "five"), 3).size, UNKNOWNS.conforming[2], 0, "printed"),
    ],
  },
  scalarModel,
  ...[1, 2].flatMap((degree) => [convergence("DG", degree), convergence("conforming", degree)]),
  unstructured,
  solidEndurance("nedelec", { options: { degree: 1 } }),
  solidEndurance("curl-dg"),
];
