/** Sármány, Izsák and van der Vegt, "High-order accurate discontinuous Galerkin method for the indefinite time-harmonic Maxwell equations". */
import { type Field, loadOf, squaredErrors } from "../../edge/assembly";
import { solveHarmonic } from "../../edge/harmonic";
import { boundaryLoad, type Penalty } from "../../edge/penalty";
import { norm, plus, scaled, toVector } from "../../geometry/vectors";
import type { Quadrature } from "../../mesh/solid/quadrature";
import type { SolidScene } from "../../mesh/solid/scene";
import { harmonicForm, PENALTIES } from "../../methods/harmonic-dg/solver";
import { countBelow, eigenvalueAt } from "../../numerics/krylov/tridiagonal";
import { identity, mapOf } from "../../numerics/krylov/operations";
import { sum } from "../../numerics/scalar";
import { Recurrence } from "../../solver/machine/spectrum";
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
import {
  cubeMode,
  cubeModeCurl,
  cutCube,
  fichera,
  rootOfSum,
  shakenCube,
  squaredJumps,
  times,
} from "./edge-runs";

/** Every distinct order of each point's barycentric coordinates. */
function symmetricRule(orbits: [weight: number, a: number, b: number, c: number][]): Quadrature {
  const ordersOf = (values: number[]): number[][] =>
    values.length === 0
      ? [[]]
      : [...new Set(values)].flatMap((first) =>
          ordersOf(values.toSpliced(values.indexOf(first), 1)).map((rest) => [first, ...rest]),
        );
  const all = orbits.flatMap(([weight, ...three]) => {
    const fourth = 1 - sum(three);
    return ordersOf([...three, three.find((value) => Math.abs(value - fourth) < 1e-12) ?? fourth]).map(
      (point) => ({ point, weight }),
    );
  });
  return { points: all.map(({ point }) => toVector(point)), weights: all.map(({ weight }) => weight) };
}

const thrice = (weight: number, a: number): [number, number, number, number] => [weight, a, a, a];

/** Table VIII, by degree. They are exact only to 2p + 1, which the printed errors carry. */
const PAPER_RULES = [
  [thrice(-2 / 15, 1 / 4), thrice(3 / 40, 1 / 6)],
  [
    thrice(0.01224884051939366, 0.0927352503108912),
    thrice(0.01878132095300264, 0.3108859192633006),
    [0.007091003462846911, 0.0455037041256496, 0.0455037041256496, 0.4544962958743504],
  ],
  [
    thrice(0.0182642234661088, 1 / 4),
    [0.0009700176366843, 0, 0, 1 / 2],
    thrice(0.0105999415244142, 0.0782131923303186),
    thrice(-0.0625177401143299, 0.1218432166639044),
    thrice(0.0048914252630735, 0.3325391644464206),
    [0.0275573192239851, 0.1, 0.1, 0.2],
  ],
].map((orbits) => symmetricRule(orbits as Parameters<typeof symmetricRule>[0]));

interface Example {
  exact: Field;
  curl: Field;
  current: Field;
  squared: number;
}

const FIRST: Example = {
  exact: cubeMode,
  curl: cubeModeCurl,
  current: times(cubeMode, 2 * Math.PI ** 2 - 1),
  squared: 1,
};

interface Setting {
  flux?: string;
  rule?: Quadrature;
  isPreconditioned?: boolean;
  tolerance?: number;
}

async function errorsOf(
  example: Example,
  scene: SolidScene,
  degree: number,
  { gpu, pause }: CaseContext,
  setting: Setting = {},
): Promise<Record<"mean" | "curl" | "jumps", number>> {
  const { flux = "lifting", rule, isPreconditioned, tolerance = 1e-7 } = setting;
  await pause();
  const form = harmonicForm(scene, degree, PENALTIES[flux], example.squared, isPreconditioned);
  const { space } = form;
  const onWalls = boundaryLoad(form, example.exact);
  const right = loadOf(space, example.current, rule).map((value, i) => value + onWalls[i]);
  const { values } = await solveHarmonic(form, right, tolerance, { device: gpu?.device });
  return {
    mean: rootOfSum(squaredErrors([space, "values"], values, example.exact, rule)),
    curl: rootOfSum(squaredErrors([space, "curls"], values, example.curl, rule)),
    jumps: Math.sqrt(squaredJumps(space, values, example.exact)),
  };
}

const tabulated = (
  degree: number,
  rows: [cubes: number, mean: number, printed: number][],
  isSlow = false,
): PaperCase => ({
  name: `A. Table III, degree ${degree}${isSlow ? ", finer" : ""}`,
  isSlow,
  fitsFloat32: true,
  async run(context) {
    const checks: Check[] = [];
    for (const [cubes, expected, printed] of rows) {
      const { mean, jumps } = await errorsOf(FIRST, cutCube(cubes, "fiveOdd"), degree, context, {
        rule: PAPER_RULES[degree - 1],
        tolerance: 1e-10,
      });
      const label = `${5 * cubes ** 3} elements`;
      checks.push(nearRelative(`${label}: L² error`, mean, expected, 1e-4, "printed"), {
        ...nearRelative(`${label}: "DG" error`, Math.hypot(mean, mean, jumps), printed, 1e-4, "printed"),
        note: "The printed column counts the L² term twice, and has no curl term.",
      });
    }
    return checks;
  },
});

const trueErrors = (degree: number, cubes: number, expected: number, full: number): PaperCase => ({
  name: `B. True errors, degree ${degree}, ${5 * cubes ** 3} elements`,
  isSlow: degree * cubes > 6,
  fitsFloat32: degree < 4,
  async run(context) {
    const scene = cutCube(cubes, "fiveOdd");
    const { mean, curl, jumps } = await errorsOf(FIRST, scene, degree, context, {
      isPreconditioned: degree === 2,
      tolerance: 1e-8,
    });
    const interior = await errorsOf(FIRST, scene, degree, context, { flux: "interior", tolerance: 1e-8 });
    return [
      nearRelative("L² error", mean, expected, 2e-3, "prototype"),
      nearRelative("DG error", Math.hypot(mean, curl, jumps), full, 2e-3, "prototype"),
      near("interior penalty's L² error over that", interior.mean / mean, 0.875, 0.125, "prototype"),
    ];
  },
});

/** `printed` has Table IV's and Table II's errors on 432 elements. Ours are 48 and then 384. */
const unstructured = (degree: number, printed: number[]): PaperCase => ({
  name: `C. Unstructured, degree ${degree}`,
  isSlow: degree > 1,
  async run(context) {
    const checks: Check[] = [];
    for (const [k, flux] of ["lifting", "interior"].entries()) {
      const errors = [];
      for (const levels of [0, 1])
        errors.push(
          (await errorsOf(FIRST, shakenCube(2, levels), degree, context, { flux, tolerance: 1e-5 })).mean,
        );
      checks.push(
        atLeast(`${flux}: order`, lastOrder(errors), degree + 0.4, "order"),
        near(
          `${flux}: log₃ of the error over the printed one`,
          Math.log(errors[1] / printed[k]) / Math.log(3),
          0,
          1,
          "printed",
        ),
      );
    }
    return checks;
  },
});

const singular: Field = (point) =>
  scaled(point, (Math.exp(norm(point)) * (Math.sin(norm(point)) + Math.cos(norm(point)))) / norm(point));

const corner = (degree: number, expected: number[]): PaperCase => ({
  name: `D. Fichera corner, degree ${degree}`,
  isSlow: degree > 1,
  async run(context) {
    const example: Example = {
      exact: singular,
      curl: () => [0, 0, 0],
      current: times(singular, -1),
      squared: 1,
    };
    const checks: Check[] = [];
    for (const flux of ["lifting", "interior"]) {
      const errors = [];
      for (const cubes of [2, 4])
        errors.push((await errorsOf(example, fichera(cubes, "fiveOdd"), degree, context, { flux })).mean);
      if (flux === "lifting")
        checks.push(
          ...errors.map((error, i) =>
            nearRelative(`${[35, 280][i]} elements: L² error`, error, expected[i], 0.1, "prototype"),
          ),
        );
      checks.push(near(`${flux}: order`, lastOrder(errors), 1.25, 0.85, "order"));
    }
    return checks;
  },
});

const spectrum: PaperCase = {
  name: "E. Penalty and spectrum",
  run() {
    /** The least eigenvalue, and the least of those clear of zero. */
    const lowest = (degree: number, penalty: Penalty): number[] => {
      const { operator, space } = harmonicForm(cutCube(2, "fiveOdd"), degree, penalty, 0);
      const recurrence = new Recurrence(() => ({
        size: space.size,
        stiffness: mapOf(operator),
        mass: identity,
        inverseMass: identity,
      })).extend(1500);
      const settled = recurrence.pairsBetween(1e-3, 30).find(({ error }) => error < 1e-4);
      return [
        eigenvalueAt(recurrence.matrix, 0),
        settled?.value ?? NaN,
        countBelow(recurrence.matrix, -1e-6),
      ];
    };
    const [first, second] = [1, 2].map((degree) => lowest(degree, PENALTIES.lifting));
    return [
      near("lifting: negative eigenvalues", first[2] + second[2], 0, 0, "prototype"),
      near("lifting, degree 1: lowest mode", first[1], 24.61, 5e-3, "prototype"),
      near("lifting, degree 2: lowest mode", second[1], 20.06, 5e-3, "prototype"),
      atLeast(
        "lifting with η = 0: lowest mode",
        lowest(1, { flux: "lifting", constant: 4 })[1],
        19,
        "prototype",
      ),
      near(
        "interior penalty of 2: spurious mode",
        lowest(1, { flux: "interior", constant: 2 })[1],
        3.68,
        5e-3,
        "prototype",
      ),
      atMost(
        "interior penalty of 1: least eigenvalue",
        lowest(1, { flux: "interior", constant: 1 })[0],
        -1e-3,
        "prototype",
      ),
    ];
  },
};

const consistency: PaperCase = {
  name: "F. Consistency",
  fitsFloat32: true,
  async run(context) {
    const exact: Field = ([x, y, z]) => [y * y + z, x * z - 1, x * x + 2 * y];
    const example: Example = {
      exact,
      curl: ([x, y, z]) => [2 - x, 1 - 2 * x, z - 2 * y],
      current: (point) => plus([-2, 0, -2], exact(point), -4),
      squared: 4,
    };
    const checks: Check[] = [];
    for (const flux of ["lifting", "interior"]) {
      const { mean } = await errorsOf(example, cutCube(1, "six"), 2, context, { flux, tolerance: 1e-13 });
      checks.push(atMost(`${flux}: error in a quadratic field`, mean, 1e-9, "exact"));
    }
    return checks;
  },
};

// prettier-ignore
export const cases: PaperCase[] = [
  tabulated(1, [[1, 5.2216e-1, 7.4201e-1], [2, 3.0615e-1, 4.3594e-1], [4, 7.1871e-2, 1.0625e-1]]),
  tabulated(2, [[1, 3.0892e-1, 4.3901e-1], [2, 3.3887e-2, 4.9367e-2]]),
  tabulated(3, [[1, 6.4391e-2, 9.1864e-2], [2, 4.773e-3, 6.9565e-3]]),
  tabulated(1, [[8, 1.7673e-2, 2.992e-2], [16, 4.4003e-3, 1.0473e-2]], true),
  tabulated(2, [[4, 4.085e-3, 6.7364e-3], [8, 5.0782e-4, 1.1718e-3]], true),
  tabulated(3, [[4, 2.4716e-4, 4.3197e-4]], true),
  trueErrors(1, 4, 7.39e-2, 1.02),
  trueErrors(2, 2, 3.422e-2, 5.146e-1),
  trueErrors(2, 4, 4.631e-3, 1.361e-1),
  trueErrors(3, 2, 4.998e-3, 9.984e-2),
  trueErrors(4, 2, 6.174e-4, 1.557e-2),
  trueErrors(5, 2, 6.936e-5, 2.053e-3),
  unstructured(1, [9.4108e-2, 7.1925e-2]),
  unstructured(2, [5.4652e-3, 4.9945e-3]),
  unstructured(3, [5.2925e-4, 4.9752e-4]),
  corner(1, [0.278, 0.128]),
  corner(2, [0.0882, 0.0459]),
  spectrum,
  consistency,
];
