/** Harutyunyan, "Adaptive vector finite element methods for the Maxwell equations". */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { addOuter, type Field } from "../../edge/assembly";
import { axisVector, dot, minus, scaled, vectorOf } from "../../geometry/vectors";
import { evenLines, hexahedralLattice } from "../../mesh/solid/lattice";
import { cellRule } from "../../mesh/solid/quadrature";
import { type SolidScene, vacuumScene } from "../../mesh/solid/scene";
import { BUBBLES } from "../../methods/adaptive-fem/estimator";
import { MARKING, refine } from "../../methods/adaptive-fem/refine";
import { maxAbs } from "../../numerics/scalar";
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
import { cubes } from "./14-meshes";
import { leapfrogCases } from "./18-leapfrog";
import {
  type Example,
  ficheraField,
  gradientField,
  measure,
  type Measures,
  threeQuarters,
  wedgeInMetal,
  wedgeWithData,
} from "./18-measures";
import { cubeMode, cubeModeCurl, cutCube, fichera, times } from "./edge-runs";

const { sin, cos, PI } = Math;

const between = (quantity: string, got: number, low: number, high: number): Check =>
  near(quantity, got, (low + high) / 2, (high - low) / 2, "printed");

const localMatrices: PaperCase = {
  name: "1. Local matrices",
  run() {
    const { points, weights } = cellRule("hexahedron", 4);
    const [stiffness, mass] = (["curls", "values"] as const).map((part) => {
      const block = new Float64Array(81);
      points.forEach((point, q) =>
        addOuter(block, BUBBLES.hexahedron(point)[part], BUBBLES.hexahedron(point)[part], weights[q]),
      );
      return Matrix.from1DArray(9, 9, block);
    });
    const spectrumOf = (matrix: Matrix): number[] =>
      new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;
    const gap = (matrix: Matrix, row: number, printed: number[]): number =>
      maxAbs(printed.map((value, j) => matrix.get(row, j) - value / 1080));
    return [
      atMost(
        "rows 1 and 7 of S: largest error",
        gap(stiffness, 0, [8, 4, -1, 1, -1, 1, 2, 0, 0]) + gap(stiffness, 6, [2, 2, 0, 0, 0, 0, 0.8, 0, 0]),
        1e-13,
        "printed",
      ),
      atMost("row 1 of G: largest error", gap(mass, 0, [0.4, 0.2, 0, 0, 0, 0, 0.1, 0, 0]), 1e-13, "printed"),
      near(
        "least eigenvalue of S above zero",
        spectrumOf(stiffness)[1],
        4 / 675 - Math.sqrt(246) / 2700,
        1e-13,
        "printed",
      ),
      near(
        "largest eigenvalue of G",
        spectrumOf(mass)[8],
        1 / 3375 + Math.sqrt(246) / 54000,
        1e-13,
        "printed",
      ),
    ];
  },
};

// β, the tolerance on the printed effectivities, those, and the prototype's, for 4, 8 and 16 cubes a side.
// prettier-ignore
const COERCIVE: [number, number, number[], number[]][] = [
  [1e4, 0.01, [0.44, 0.37, 0.4], [0.4442, 0.3755, 0.4008]],
  [1e2, 0.035, [0.63, 0.65, 0.67], [0.611, 0.6303, 0.6411]],
  [1, 0.035, [0.67, 0.67, 0.67], [0.6431, 0.6449, 0.6453]],
];

const smooth: Example = { exact: cubeMode, curl: cubeModeCurl, current: times(cubeMode, 2 * PI ** 2 - 1) };
const rippled: Field = (point) =>
  vectorOf((axis) => sin(5 * PI * point[(axis + 1) % 3]) * sin(PI * point[(axis + 2) % 3]));
/** (4.61) with p = 5 and m = 1. */
const ripples: Example = {
  exact: rippled,
  curl: (point) =>
    vectorOf((axis) => {
      const [own, next, last] = [0, 1, 2].map((shift) => PI * point[(axis + shift) % 3]);
      return PI * (sin(5 * own) * cos(next) - 5 * cos(5 * last) * sin(own));
    }),
  current: times(rippled, 26 * PI ** 2 - 1),
};
const rough: Field = (point) => {
  const axis = point.findIndex((at) => Math.abs(at) === maxAbs(point));
  return axisVector(axis, -Math.sign(point[axis]));
};

const onCubes = (level: number): PaperCase => {
  const count = 4 * 2 ** level;
  return {
    name: `2 and 3. ${count}³ cubes`,
    isSlow: level > 0,
    fitsFloat32: true,
    async run(context) {
      const checks: Check[] = [];
      for (const [beta, tolerance, printed, prototype] of COERCIVE) {
        const exact: Field = ([x]) => [0, 0, sin(PI * x)];
        const example: Example = {
          exact,
          curl: ([x]) => [0, -PI * cos(PI * x), 0],
          current: times(exact, PI ** 2 + beta),
          squared: -beta,
          hasWallData: true,
        };
        const { effectivity, wrongMarks } = await measure(example, cubes(count), context);
        checks.push(near(`β = ${beta}: effectivity`, effectivity, printed[level], tolerance, "printed"), {
          ...near(`β = ${beta}: effectivity, closely`, effectivity, prototype[level], 0.002, "prototype"),
          note: `${Math.round(100 * wrongMarks)}% of the marks are wrong.`,
        });
      }
      const [plain, corner] = [
        await measure(smooth, cubes(count), context),
        await measure(gradientField(ficheraField), fichera(count, "whole"), context),
      ];
      const wavy = await measure(ripples, cubes(count), context);
      return [
        ...checks,
        near(
          "smooth, with p = 5: effectivity",
          wavy.effectivity,
          [0.55, 0.64, 0.66][level],
          0.01,
          "prototype",
        ),
        nearRelative("smooth: error", plain.error, [0.87016, 0.43586, 0.21805][level], 1e-3, "prototype"),
        nearRelative(
          "smooth: estimate",
          plain.estimated,
          [0.77275, 0.3952, 0.19872][level],
          1e-3,
          "prototype",
        ),
        nearRelative("Fichera: error", corner.error, [0.388, 0.215, 0.116][level], 0.1, "prototype"),
        nearRelative("Fichera: effectivity", corner.effectivity, 0.675, 0.1, "prototype"),
        atLeast("Fichera: correlation", corner.correlation, 0.99, "prototype"),
      ];
    },
  };
};

const twoMeshes: PaperCase = {
  name: "3. A rough field on cubes, and a smooth one on tetrahedra",
  isSlow: true,
  async run(context) {
    const [errors, checks]: [number[], Check[]] = [[], []];
    for (const [count, error, estimated] of [
      [4, 1.0965, 1.5677],
      [8, 0.5611, 0.8173],
    ]) {
      errors.push(
        (
          await measure(
            gradientField(rough, false),
            vacuumScene(hexahedralLattice(evenLines(count, -1, 1))),
            context,
          )
        ).error,
      );
      const got = await measure(smooth, cutCube(count, "six"), context);
      checks.push(
        nearRelative(`Kuhn ${count}: error`, got.error, error, 0.01, "prototype"),
        nearRelative(`Kuhn ${count}: estimate`, got.estimated, estimated, 0.01, "prototype"),
      );
    }
    return [near("rough: order", lastOrder(errors), 0.5, 0.1, "order"), ...checks];
  },
};

/** Refines until there are so many edges, and gives each cycle's measures. */
async function adapted(
  example: Example,
  start: SolidScene,
  edges: number,
  context: CaseContext,
  rule = "worst",
): Promise<Measures[]> {
  const cycles: Measures[] = [];
  for (let scene = start; ;) {
    const latest = await measure(example, scene, context);
    cycles.push(latest);
    if (latest.edges >= edges) return cycles;
    scene = refine(scene, MARKING[rule](latest.squares, scene.mesh));
  }
}

/** A measure at some number of edges, on the straight line in logarithms through the two nearest cycles. */
function atEdges(cycles: Pick<Measures, "edges" | "error">[], edges: number): number {
  const after = Math.max(
    cycles.findIndex((cycle) => cycle.edges >= edges),
    1,
  );
  const [a, b] = [cycles[after - 1], cycles[after]];
  return a.error * (b.error / a.error) ** (Math.log(edges / a.edges) / Math.log(b.edges / a.edges));
}

const wedgeCoarse: PaperCase = {
  name: "4 and 5. Three-quarter cylinder",
  fitsFloat32: true,
  async run(context) {
    const scene = threeQuarters(4);
    const [inMetal, withData] = [
      await measure(wedgeInMetal, scene, context),
      await measure(wedgeWithData, scene, context),
    ];
    const enriched = [
      await measure(wedgeWithData, threeQuarters(2), context, "enriched"),
      await measure(wedgeWithData, scene, context, "enriched"),
    ];
    return [
      near("edges", inMetal.edges, 1700, 0, "prototype"),
      nearRelative("in metal: error", inMetal.error, 0.164, 0.03, "prototype"),
      between("in metal: effectivity", inMetal.effectivity, 1.1, 1.8),
      {
        ...atLeast("in metal: correlation", inMetal.correlation, 0.7, "printed"),
        note: `The residual indicator's is ${inMetal.residualCorrelation.toFixed(2)}.`,
      },
      between("with wall data: effectivity", withData.effectivity, 0.7, 1.25),
      atLeast("20 local functions: effectivity", enriched[0].effectivity, 5, "printed"),
      atLeast(
        "20 local functions: its growth",
        enriched[1].effectivity / enriched[0].effectivity,
        1,
        "printed",
      ),
    ];
  },
};

/** The table's meshes come from Algorithm 1. Marking the worst fifth evens the errors out more, so they correlate less. */
const wedgeAdapted = (rule: "spheres" | "worst"): PaperCase => ({
  name: `4. Three-quarter cylinder, adapted by ${rule === "spheres" ? "Algorithm 1" : "the worst fifth"}`,
  isSlow: true,
  async run(context) {
    const cycles = await adapted(wedgeInMetal, threeQuarters(3), 1e4, context, rule);
    const uniform = [
      await measure(wedgeInMetal, threeQuarters(4), context),
      await measure(wedgeInMetal, threeQuarters(8), context),
    ];
    return [
      ...cycles.flatMap(({ edges, effectivity, correlation }) => [
        {
          ...between(`${edges} edges: effectivity`, effectivity, 1.1, 1.8),
          note: rule === "worst" ? `The correlation is ${correlation.toFixed(3)}.` : undefined,
        },
        ...(rule === "spheres" ? [atLeast(`${edges} edges: correlation`, correlation, 0.55, "printed")] : []),
      ]),
      ...[
        [2828, 0.1268],
        [10541, 0.0787],
      ].map(([edges, printed]) =>
        between(
          `error at ${edges} edges, over the printed one`,
          atEdges(cycles, Math.min(edges, 1e4)) / printed,
          1 / 1.35,
          1.35,
        ),
      ),
      atMost(
        "adapted error over uniform, at 10,000 edges",
        atEdges(cycles, 1e4) / atEdges(uniform, 1e4),
        1,
        "printed",
      ),
    ];
  },
});

const cornerAdapted = (edges: number): PaperCase => ({
  name: `6. Fichera corner, to ${edges} edges`,
  isSlow: edges > 2000,
  async run(context) {
    const example = gradientField(ficheraField);
    const cycles = await adapted(example, fichera(4, "six"), edges, context);
    const uniform = [cycles[0], await measure(example, fichera(edges > 2000 ? 12 : 6, "six"), context)];
    return [
      atLeast("least correlation", Math.min(...cycles.map(({ correlation }) => correlation)), 0.6, "printed"),
      atMost(
        "largest effectivity",
        Math.max(...cycles.map(({ effectivity }) => effectivity)),
        0.3,
        "printed",
      ),
      atMost("adapted error over uniform", atEdges(cycles, edges) / atEdges(uniform, edges), 1, "printed"),
      ...(edges > 2000 ? [atMost("error", atEdges(cycles, edges), 0.27, "printed")] : []),
    ];
  },
});

const localSource: PaperCase = {
  name: "7. Fichera corner with a local source, by each marking rule",
  isSlow: true,
  async run(context) {
    const current: Field = (point) => {
      const offset = minus(point, [0.25, 0.25, 0.25]);
      return scaled(
        vectorOf((axis) => cos(PI * offset[(axis + 1) % 3]) * cos(PI * offset[(axis + 2) % 3])),
        4 * Math.exp(-4 * dot(offset, offset)),
      );
    };
    // There is no exact field, so the estimate stands in for the error.
    const example: Example = { exact: () => [0, 0, 0], curl: () => [0, 0, 0], current };
    const estimates = (cycles: Measures[]): Measures[] =>
      cycles.map((cycle) => ({ ...cycle, error: cycle.estimated }));
    const uniform = estimates([
      await measure(example, fichera(4, "six"), context),
      await measure(example, fichera(8, "six"), context),
    ]);
    const checks: Check[] = [];
    for (const rule of Object.keys(MARKING)) {
      const cycles = estimates(await adapted(example, fichera(4, "six"), 3000, context, rule));
      const steps = cycles.slice(1).map(({ error }, before) => error / cycles[before].error);
      checks.push(
        atMost(`${rule}: largest ratio of an estimate to the one before`, Math.max(...steps), 1, "printed"),
        atMost(
          `${rule}: estimate over uniform, at 3,000 edges`,
          atEdges(cycles, 3000) / atEdges(uniform, 3000),
          1,
          "printed",
        ),
      );
    }
    return checks;
  },
};

export const cases: PaperCase[] = [
  localMatrices,
  ...[0, 1, 2].map(onCubes),
  twoMeshes,
  wedgeCoarse,
  wedgeAdapted("spheres"),
  wedgeAdapted("worst"),
  cornerAdapted(1200),
  cornerAdapted(1e4),
  localSource,
  ...leapfrogCases,
];
