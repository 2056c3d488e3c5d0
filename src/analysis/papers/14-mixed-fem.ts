/** Rieben, Rodrigue and White, "A high order mixed vector finite element method for solving the time dependent Maxwell equations on unstructured grids". */
import { type Field, ruleFor, squaredErrors, stiffnessMatrix } from "../../edge/assembly";
import { uniform } from "../../edge/medium";
import { finish, frequenciesBelow, pencilOf } from "../../edge/modes";
import { composed } from "../../edge/stepping/composed";
import { extremesOf, solveMass } from "../../edge/stepping/operators";
import { leftPart, mixedSystem } from "../../edge/systems";
import { turnedAxes, vectorOf } from "../../geometry/vectors";
import { weighted } from "../../mesh/solid/mesh";
import { vacuumScene } from "../../mesh/solid/scene";
import { SYMPLECTIC } from "../../methods/mixed-fem/symplectic";
import { innerProduct } from "../../numerics/arrays";
import { STAGGERED_CO2 } from "../../numerics/damped-steppers";
import { stepperGrowth } from "../../numerics/damped-systems";
import { linspace, maxAbs, sum, TAU } from "../../numerics/scalar";
import { applySparse, semidefiniteFactor, toDense } from "../../numerics/sparse-algebra";
import { transposeSparse } from "../../numerics/sparse-product";
import { noise, Recurrence } from "../../solver/machine/spectrum";
import { atLeast, atMost, type Check, lastOrder, near, nearRelative, type PaperCase } from "../checks";
import { guideCases } from "./14-guides";
import { ball, chevron, cubes, formsOn, type MixedSystem, shuffled, systemOn } from "./14-meshes";
import { driven, rootOfSum, runSystem, solidEndurance, vacuum } from "./edge-runs";

const { sin, cos, PI } = Math;

const modeOf =
  ([l, m, n]: number[]): Field =>
  ([x, y, z]) => [
    m * cos(l * PI * x) * sin(m * PI * y) * sin(n * PI * z),
    -l * sin(l * PI * x) * cos(m * PI * y) * sin(n * PI * z),
    0,
  ];

/** The discrete mode that most resembles an exact one. On cubes, its interpolant holds only a few others. */
function discreteMode(system: MixedSystem, indices: number[]): { frequency: number; vector: Float64Array } {
  const start = system.edges.interpolate(modeOf(indices)).slice(0, system.edges.size);
  const recurrence = new Recurrence(pencilOf(system, 1e-12), start).extend(
    system.edges.degree === 1 ? 1 : 5 * system.edges.degree ** 2,
  );
  const pair = recurrence
    .pairsBetween(1, Infinity)
    .reduce((best, other) => (Math.abs(other.weights[0]) > Math.abs(best.weights[0]) ? other : best));
  return { frequency: Math.sqrt(pair.value) / TAU, vector: finish(recurrence.vectorsOf([pair]))[0] };
}

// prettier-ignore
const CAVITY_MODES = [[0, 2, 2], [0, 2, 4], [2, 2, 5]];

// For each degree: the unknowns, CG iterations and step limit, and for each mode the semi-discrete and the printed error.
// prettier-ignore
const CAVITY = [
  { unknowns: 1944, iterations: 20, limit: 0.04407, errors: [[3.657e-2, 3.7279e-2], [1.9617e-1, 1.9809e-1], [3.558e-1, 3.6144e-1]] },
  { unknowns: 13872, iterations: 24, limit: 0.01911, errors: [[3.6209e-4, 1.0391e-3], [6.8323e-3, 8.5e-3], [1.8946e-2, 2.2692e-2]] },
  { unknowns: 45000, iterations: 25, limit: 0.01126, errors: [[1.6113e-6, 1.0529e-4], [1.2269e-4, 4.8903e-4], [5.404e-4, 2.4745e-3]] },
];

const cavity = (degree: number): PaperCase => ({
  name: `A. Cubic cavity, degree ${degree}`,
  isSlow: degree > 1,
  async run(context) {
    const { unknowns, iterations, limit, errors } = CAVITY[degree - 1];
    const system = systemOn(cubes(8), degree);
    const { mass, space } = system;
    const checks: Check[] = [
      near("unknowns", space.total, unknowns, 0, "printed"),
      atMost(
        "CG iterations",
        solveMass(mass, noise(space.size), 1e-8).iterations,
        1.3 * iterations,
        "printed",
      ),
      nearRelative("largest step", 2 / Math.sqrt(extremesOf(system).wave), limit, 2e-3, "prototype"),
    ];
    for (const [k, indices] of CAVITY_MODES.entries()) {
      const [exact, { frequency, vector }] = [Math.hypot(...indices) / 2, discreteMode(system, indices)];
      const until = degree === 3 ? 0.05 : 0.1;
      const { v } = await runSystem(
        { system, integrator: composed(STAGGERED_CO2), initial: { v: vector }, until, steps: 10 },
        context,
      );
      const error = Math.acos(innerProduct(v, applySparse(mass.matrix, vector))) / (TAU * until) - exact;
      const [name, [semiDiscrete, printed]] = [`mode (${indices.join(",")})`, errors[k]];
      checks.push(
        nearRelative(`${name}: error in space`, frequency - exact, semiDiscrete, 1e-4, "prototype"),
        degree < 3
          ? near(`${name}: error of a run`, error, printed, 6e-4, "printed")
          : atMost(`${name}: error of a run`, Math.abs(error), 1.5 * printed, "printed"),
      );
    }
    return checks;
  },
});

const rung: PaperCase = {
  name: "A. Cubic cavity, degree 1, rung at random to T = 200",
  isSlow: true,
  async run(context) {
    const system = systemOn(cubes(8), 1);
    const [shape, record]: [Float64Array, number[]] = [noise(system.space.size), []];
    await runSystem(
      {
        system,
        integrator: composed(STAGGERED_CO2),
        loads: [driven("v", shape, "(t - 0.5) * exp(-100 * (t - 0.5)^2)")],
        tolerance: 1e-8,
        until: 200,
        steps: 20000,
        watch: ({ v }, step) => record.push(innerProduct(v, shape) * sin((PI * step) / 20000) ** 2),
      },
      context,
    );
    const strength = (frequency: number): number =>
      Math.hypot(
        ...[cos, sin].map((wave) => sum(record.map((value, n) => value * wave(TAU * frequency * n * 0.01)))),
      );
    return CAVITY_MODES.map((indices, k) => {
      const [exact, printed] = [Math.hypot(...indices) / 2, CAVITY[0].errors[k][1]];
      const errors = linspace(printed - 5e-3, printed + 5e-3, 101);
      const strengths = errors.map((error) => strength(exact + error));
      const peak = errors[strengths.indexOf(Math.max(...strengths))];
      return near(`mode (${indices.join(",")}): error of its peak`, peak, printed, 6e-4, "printed");
    });
  },
};

const distorted = (degree: number, count: number, lowest: number[]): PaperCase => ({
  name: `B. Distorted cube, degree ${degree}`,
  isSlow: degree < 3,
  run: () =>
    [chevron(count), shuffled(chevron(count))].flatMap((mesh, k) => {
      const system = systemOn(vacuumScene(mesh), degree);
      const { size } = system.space;
      const found = frequenciesBelow(pencilOf(system), 0.75 * TAU);
      const rank = semidefiniteFactor(toDense(stiffnessMatrix(system.space, uniform(1))), size).length / size;
      const label = k === 0 ? "" : ", shuffled";
      return [
        ...lowest.map((frequency, i) =>
          near(`frequency ${i + 1}${label}`, found[i] / TAU, frequency, 5e-7, "prototype"),
        ),
        near(`zero eigenvalues${label}`, size - rank, (count * degree - 1) ** 3, 0, "exact"),
      ];
    }),
});

const structure: PaperCase = {
  name: "C. Structure and charge",
  async run(context) {
    const scene = vacuumScene(shuffled(chevron(2)));
    const [nodes, edges, faces, cells] = formsOn(scene, 3, [0, 1, 2, 3]);
    const [gradient, curl, divergence] = [
      nodes.derivativeInto(edges),
      edges.derivativeInto(faces),
      faces.derivativeInto(cells),
    ];
    const system = mixedSystem(edges, faces, vacuum());
    const toNodes = leftPart(transposeSparse(gradient, nodes.total), edges.size);
    const chargeOf = (e: Float64Array): Float64Array =>
      applySparse(toNodes, applySparse(system.mass.matrix, e)).slice(0, nodes.size);
    const initial = noise(edges.size);
    const { u, v } = await runSystem(
      {
        system,
        integrator: composed(SYMPLECTIC[3]),
        initial: { v: initial },
        tolerance: 1e-13,
        until: 0.5,
        steps: { share: 0.9 },
      },
      context,
    );
    const [before, after] = [chargeOf(initial), chargeOf(v)];
    return [
      atMost(
        "curl of a gradient",
        maxAbs(applySparse(curl, applySparse(gradient, noise(nodes.total)))),
        1e-12,
        "exact",
      ),
      atMost(
        "divergence of a curl",
        maxAbs(applySparse(divergence, applySparse(curl, noise(edges.total)))),
        1e-12,
        "exact",
      ),
      atMost("div B after a run", maxAbs(applySparse(divergence, u)) / maxAbs(u), 1e-12, "exact"),
      atMost(
        "change in the charge",
        maxAbs(after.map((charge, i) => charge - before[i])) / maxAbs(before),
        1e-10,
        "exact",
      ),
    ];
  },
};

const orders: PaperCase = {
  name: "C. Orders in time and in space",
  async run(context) {
    const system = systemOn(cubes(3), 1);
    const { frequency, vector } = discreteMode(system, [0, 1, 1]);
    const [omega, curl] = [
      TAU * frequency,
      applySparse(
        system.edges.derivativeInto(system.faces),
        Float64Array.of(...vector, ...new Float64Array(system.space.total)),
      ),
    ];
    const checks: Check[] = [];
    for (const order of [1, 2, 3, 4]) {
      const errors: number[] = [];
      for (const steps of [100, 200]) {
        const { u, v } = await runSystem(
          {
            system,
            integrator: composed(SYMPLECTIC[order]),
            initial: { v: vector },
            tolerance: 1e-14,
            until: 0.5,
            steps,
          },
          context,
        );
        const ofE = maxAbs(v.map((value, i) => value - cos(omega / 2) * vector[i])) / maxAbs(vector);
        errors.push(
          Math.hypot(
            ofE,
            maxAbs(u.map((value, i) => omega * value + sin(omega / 2) * curl[i])) / maxAbs(curl),
          ),
        );
      }
      let limit = 1;
      while (stepperGrowth(SYMPLECTIC[order], limit + 1e-4, 0) < 1 + 1e-9) limit += 1e-4;
      checks.push(
        near(`stepper ${order}: order`, lastOrder(errors), order, 0.1, "order"),
        near(`stepper ${order}: largest τω`, limit, [2, 2, 2.507, 1.573][order - 1], 1e-3, "prototype"),
      );
    }
    for (const [degree, count, error] of [
      [1, 4, 1.8285e-2],
      [1, 8, 4.5519e-3],
      [2, 4, 1.8105e-4],
      [2, 8, 1.1584e-5],
    ]) {
      const found = discreteMode(systemOn(cubes(count), degree), [0, 1, 1]).frequency;
      checks.push(
        nearRelative(
          `degree ${degree}, ${count}³ cells: lowest mode's error`,
          found - Math.SQRT1_2,
          error,
          1e-4,
          "prototype",
        ),
      );
    }
    return checks;
  },
};

const interpolation = (degrees: number[]): PaperCase => ({
  name: `C. Interpolation, degrees ${degrees.join(", ")}`,
  isSlow: degrees[0] > 3,
  run: () =>
    degrees.flatMap((degree) => {
      const fields: Field[] = [
        ([x, y, z]) => [sin(z), cos(x), Math.exp(y)],
        ([x, y, z]) => [sin(y), cos(z), Math.exp(x)],
      ];
      return fields.map((field, k) => {
        const errors = [1, 2].map((count) => {
          const [space] = formsOn(cubes(count), degree, [k === 0 ? 1 : 2]);
          return rootOfSum(squaredErrors([space, "values"], space.interpolate(field), field, ruleFor(space)));
        });
        return atLeast(`degree ${degree}: order of ${"EB"[k]}`, lastOrder(errors), degree - 0.1, "order");
      });
    }),
});

const tensor: PaperCase = {
  name: "A cavity of anisotropic glass, turned in space",
  run() {
    const axes = turnedAxes([20, 35, 10]);
    const { mesh } = cubes(3);
    const scene = vacuumScene({ ...mesh, points: mesh.points.map((point) => weighted(axes, point)) });
    const principal = [2, 3, 4];
    const epsilon = [0, 1, 2].map((row) =>
      weighted(
        axes,
        vectorOf((k) => principal[k] * axes[k][row]),
      ),
    );
    const [edges, faces] = formsOn(scene, 2, [1, 2]);
    const [lowest] = frequenciesBelow(
      pencilOf(mixedSystem(edges, faces, { ...vacuum(), epsilon: uniform(epsilon) })),
      2.4,
    );
    return [nearRelative("lowest ω, polarised along ε = 4", lowest, PI / Math.SQRT2, 1e-3, "exact")];
  },
};

const sphere: PaperCase = {
  name: "D. Sphere",
  run() {
    const system = systemOn(ball(2, 1), 3, 2);
    const [lowest] = frequenciesBelow(pencilOf(system, 1e-7), 3, 1e-3);
    return [
      near("unknowns", system.space.total, 2832, 0, "printed"),
      near("lowest frequency", lowest / TAU, 0.436675, 2e-3, "exact"),
    ];
  },
};

const fineSphere: PaperCase = {
  name: "D. Sphere, finely meshed",
  isSlow: true,
  run() {
    const system = systemOn(ball(16, 16), 1);
    const [lowest] = frequenciesBelow(pencilOf(system, 1e-7), 3, 1e-3);
    return [
      near("unknowns", system.space.total, 87632, 0, "printed"),
      near("lowest frequency", lowest / TAU, 0.436675, 2e-3, "exact"),
    ];
  },
};

export const cases: PaperCase[] = [
  ...[1, 2, 3].map(cavity),
  rung,
  distorted(1, 8, [0.7120622, 0.7134862, 0.7150766]),
  distorted(2, 4, [0.7073053, 0.7073457, 0.7075646]),
  distorted(3, 2, [0.7071717, 0.7071745, 0.7072432]),
  structure,
  orders,
  interpolation([1, 2, 3]),
  interpolation([4, 5, 6]),
  tensor,
  sphere,
  fineSphere,
  ...guideCases,
  solidEndurance("mixed-fem"),
];
