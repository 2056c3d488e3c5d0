/** Botchev, Harutyunyan and van der Vegt, "The Gautschi time stepping scheme for edge finite element discretizations of the Maxwell equations". */
import { Matrix } from "ml-matrix";
import { stiffnessMatrix } from "../../edge/assembly";
import { uniform } from "../../edge/medium";
import { edgeIntegrals, tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { extremesOf } from "../../edge/stepping/operators";
import { conformingSystem } from "../../edge/systems";
import { axisVector, type Vector } from "../../geometry/vectors";
import { indicesBelow, tetrahedralLattice } from "../../mesh/solid/lattice";
import { vacuumScene } from "../../mesh/solid/scene";
import { gautschi } from "../../methods/gautschi/filters";
import { innerProduct } from "../../numerics/arrays";
import { linspace, maxAbs, sum } from "../../numerics/scalar";
import { applySparse } from "../../numerics/sparse-algebra";
import { lengthOf } from "../../solver/machine/solve";
import { noise } from "../../solver/machine/spectrum";
import { atMost, type Check, lastOrder, near, nearRelative, type PaperCase } from "../checks";
import { FILTERED_FREQUENCY, latticeFrequencies } from "../dispersion/edge-elements";
import { adaptive, type Cavity, counted, cubic, denseModes, drivenError, integratorOf } from "./19-runs";
import { cubeMode, driven, runSystem, scaledBy, solidEndurance, type State, vacuum } from "./edge-runs";

const { PI } = Math;
const FILTERS = ["gautschi", "newmark", "leapfrog"] as const;

/** (5.13), on cubes of side h, where ξ = h·k. */
const squaredFrequency = (xi: readonly number[], h: number): number =>
  sum(xi.map((x) => (6 * (1 - Math.cos(x))) / (2 + Math.cos(x)))) / h ** 2;

const spectrum: PaperCase = {
  name: "A. Spectrum and dispersion",
  async run(context) {
    const exact = [...indicesBelow([6, 6, 6])].flatMap((index) => {
      const copies = 2 - index.filter((i) => i === 0).length;
      return new Array<number>(Math.max(copies, 0)).fill(
        squaredFrequency(
          index.map((i) => (PI * i) / 6),
          1 / 6,
        ),
      );
    });
    const expected = [...new Array<number>(125).fill(0), ...exact].sort((a, b) => a - b);
    const { values } = denseModes(cubic(6).system);
    const { system, shape } = cubic(10);
    const omega = Math.sqrt(squaredFrequency([PI / 10, PI / 10], 0.1));
    const checks: Check[] = [
      atMost(
        "6³ cubes: largest error of any eigenvalue",
        maxAbs(values.map((value, i) => value - expected[i])),
        1e-9,
        "exact",
      ),
      nearRelative(
        "10³ cubes: leapfrog's limit",
        2 / Math.sqrt(extremesOf(system).wave),
        0.034565,
        2e-3,
        "prototype",
      ),
    ];
    for (const name of FILTERS) {
      const { u } = await runSystem(
        {
          system,
          integrator: integratorOf(name),
          initial: { u: shape },
          tolerance: 1e-12,
          until: 0.3,
          steps: 10,
        },
        context,
      );
      const found = Math.acos(innerProduct(u, shape) / innerProduct(shape, shape)) / 0.3;
      checks.push(
        near(`${name}: ω of the lowest mode`, found, FILTERED_FREQUENCY[name](omega, 0.03), 1e-8, "exact"),
      );
    }
    const sides = [0, 1, 2].map((axis) => axisVector(axis, 1 / 20));
    const oblique: Vector = [9, -4, 6];
    const newmarkError = (k: number): number =>
      FILTERED_FREQUENCY.newmark(latticeFrequencies(sides, [k, k, 0])[0], 0.025) / (Math.SQRT2 * k) - 1;
    const sheared = [sides[0], [0.03, 0.04, 0] as const, sides[2]];
    const shearError = (k: number): number =>
      Math.abs(latticeFrequencies(sheared, [k, 0, k])[1] / (Math.SQRT2 * k) - 1);
    return [
      ...checks,
      nearRelative(
        "the 3 × 3 problem on cubes: ω²",
        latticeFrequencies(sides, oblique)[1] ** 2,
        squaredFrequency(
          oblique.map((k) => k / 20),
          1 / 20,
        ),
        1e-10,
        "exact",
      ),
      near(
        "order of Newmark's error at τ = h/2 on a diagonal",
        lastOrder([4, 2].map(newmarkError)),
        4,
        0.1,
        "printed",
      ),
      near("order of the error on sheared cells", lastOrder([4, 2].map(shearError)), 2, 0.1, "order"),
    ];
  },
};

// prettier-ignore
const FIRST_PROBLEM = [[42, 1.3825e-1, 7.3291e-2], [84, 3.4289e-2, 1.8188e-2], [168, 8.4951e-3, 4.4923e-3, 1.0504e-2], [336, 2.119e-3, 1.1196e-3, 2.6192e-3]];

const firstProblem: PaperCase = {
  name: "B. Test problem 1",
  fitsFloat32: true,
  async run(context) {
    const cavity = cubic(10);
    const checks: Check[] = [];
    for (const [steps, ...errors] of FIRST_PROBLEM) {
      for (const [k, error] of errors.entries()) {
        const got = await drivenError(cavity, integratorOf(FILTERS[k]), [1, 10], 1.2 * PI, steps, context);
        checks.push(nearRelative(`${FILTERS[k]}, ${steps} steps: error`, got, error, 1e-3, "prototype"));
      }
    }
    return checks;
  },
};

const dimension: PaperCase = {
  name: "B. Krylov dimension",
  async run(context) {
    const cavity = cubic(14);
    const fixed = await drivenError(
      cavity,
      gautschi({ tolerance: 0, mostVectors: () => 12 }),
      [1, 10],
      1.2 * PI,
      42,
      context,
    );
    const checks: Check[] = [];
    for (const [process, tolerance] of [
      ["lanczos", 1e-4],
      ["arnoldi", 1e-2],
    ] as const) {
      const { integrator, dimensions, note } = counted(process, tolerance);
      const error = await drivenError(cavity, integrator, [1, 10], 1.2 * PI, 42, context, note);
      checks.push(
        atMost(`${process}: largest adaptive dimension`, Math.max(...dimensions), 8, "printed"),
        nearRelative(`${process}: error, against that with 12 vectors`, error, fixed, 0.01, "printed"),
      );
    }
    return checks;
  },
};

const constantSource: PaperCase = {
  name: "C. Constant source",
  async run(context) {
    const { system, shape } = cubic(10);
    const loads = [
      driven("v", scaledBy(applySparse(stiffnessMatrix(system.space, uniform(1)), shape), -1), "1"),
    ];
    const { u } = await runSystem(
      { system, integrator: adaptive(1e-8), loads, until: 50, steps: 500 },
      context,
    );
    const amplitude = 1 - Math.cos(50 * Math.sqrt(squaredFrequency([PI / 10, PI / 10], 0.1)));
    return [
      atMost(
        "error at 2.9 times leapfrog's limit",
        lengthOf(u.map((value, i) => value - amplitude * shape[i])) / lengthOf(shape),
        1e-6,
        "exact",
      ),
    ];
  },
};

// The errors of Lanczos' process at two tolerances, and the error and range of dimensions of Arnoldi's.
const ROUGH = [
  { stretch: 1, errors: [7.9e-7, 2.9e-10], entrywise: 1.4e-6, dimensions: [4, 6] },
  { stretch: 2, errors: [6.6e-4, 1.3e-8], entrywise: 1.5e-4, dimensions: [5, 7] },
  { stretch: 5, errors: [1e-2, 1e-7], entrywise: 2.4e-3, dimensions: [8, 11] },
  { stretch: 10, errors: [1.7e-2, 7.6e-7], entrywise: 2.1e-2, dimensions: [12, 15] },
];

const roughData: PaperCase = {
  name: "D. Rough data",
  async run(context) {
    const { system } = cubic(6);
    const { values, weightsOf, fieldOf } = denseModes(system);
    const start = noise(system.space.size);
    const weights = weightsOf.mmul(Matrix.columnVector(start)).to1DArray();
    const normOf = (field: Float64Array): number =>
      Math.sqrt(innerProduct(field, applySparse(system.mass.matrix, field)));
    const errorOf = (got: Float64Array, factor: (omega: number) => number): number => {
      const exact = fieldOf
        .mmul(
          Matrix.columnVector(
            weights.map((weight, i) => weight * factor(Math.sqrt(Math.max(values[i], 1e-20)))),
          ),
        )
        .to1DArray();
      return normOf(got.map((value, i) => value - exact[i])) / normOf(start);
    };
    const checks: Check[] = [];
    for (const { stretch, errors, entrywise, dimensions } of ROUGH) {
      const steps = Math.round(20 / (stretch * 0.061247));
      const until = steps * stretch * 0.061247;
      for (const process of ["arnoldi", "transposed"] as const) {
        const { integrator, dimensions: used, note } = counted(process, 1e-2);
        const watch = ({ memory }: State): void => note(memory);
        const { u } = await runSystem(
          { system, integrator, initial: { u: start }, until, steps, watch },
          context,
        );
        const label = `${stretch} × leapfrog's limit, ${process}`;
        checks.push(
          atMost(
            `${label}: error`,
            errorOf(u, (omega) => Math.cos(omega * until)),
            10 * entrywise,
            "prototype",
          ),
          near(`${label}: least dimension`, Math.min(...used), dimensions[0], 3, "prototype"),
          near(`${label}: largest dimension`, Math.max(...used), dimensions[1], 3, "prototype"),
        );
      }
      for (const [k, tolerance] of [1e-4, 1e-8].entries()) {
        const { u } = await runSystem(
          { system, integrator: adaptive(tolerance), initial: { u: start }, tolerance: 1e-13, until, steps },
          context,
        );
        checks.push(
          atMost(
            `${stretch} × leapfrog's limit, tolerance ${tolerance}: error`,
            errorOf(u, (omega) => Math.cos(omega * until)),
            10 * errors[k],
            "prototype",
          ),
        );
      }
    }
    const { u } = await runSystem(
      { system, integrator: adaptive(1e-10), initial: { v: start }, until: 3, steps: 10 },
      context,
    );
    return [
      ...checks,
      atMost(
        "from a rough velocity: error",
        errorOf(u, (omega) => -Math.sin(3 * omega) / omega),
        1e-7,
        "exact",
      ),
    ];
  },
};

function graded(): Cavity {
  const space = tetrahedralSpace(
    vacuumScene(tetrahedralLattice([[0, 0.034, 0.33, 0.67, 1], linspace(0, 1, 4), linspace(0, 1, 4)], "six")),
    "whitney",
  );
  return {
    system: conformingSystem(space, vacuum()),
    shape: edgeIntegrals(space, cubeMode).slice(0, space.size),
  };
}

const secondProblem = (label: string, build: () => Cavity): PaperCase => ({
  name: `E. Test problem 2, on ${label}`,
  isSlow: true,
  async run(context) {
    const cavity = build();
    const checks: Check[] = [];
    for (const name of FILTERS) {
      const [errors, { integrator, dimensions, note }] = [[] as number[], counted("lanczos", 1e-4)];
      const isFiltered = name === "gautschi";
      for (const steps of [4000, 8000]) {
        dimensions.length = 0;
        const own = isFiltered ? integrator : integratorOf(name);
        errors.push(await drivenError(cavity, own, linspace(1, 10, 101), 50, steps, context, note));
      }
      // Table 1: a product and a solve for each step, and for each Krylov vector.
      const work = 8000 + (isFiltered ? sum(dimensions) : 0);
      checks.push({
        ...near(`${name}: order`, lastOrder(errors), 2, 0.2, "order"),
        note: `An error of ${errors[1].toPrecision(2)} took ${work} products and solves.`,
      });
    }
    return checks;
  },
});

export const cases: PaperCase[] = [
  spectrum,
  firstProblem,
  dimension,
  constantSource,
  roughData,
  secondProblem("cubes", () => cubic(4)),
  secondProblem("graded tetrahedra", graded),
  ...FILTERS.map((method) => solidEndurance(method)),
];
