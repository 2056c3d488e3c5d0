/** Angel, Banks and Henshaw, "High-order upwind schemes for the wave equation on overlapping grids", in 2D. */
import { discMode, planeWave, scatteredByMetal, throughGlass } from "../../exact/round-waves";
import type { Point } from "../../geometry/rings";
import { schemeFor as centredSchemeFor } from "../../methods/overset/solver";
import { upwindChanges, upwindScheme } from "../../methods/overset-upwind/scheme";
import { complex } from "../../numerics/complex";
import { linspace, maxAbs, TAU } from "../../numerics/scalar";
import type { Assembly } from "../../overlap/assembly";
import type { ExactProblem } from "../../overlap/exact";
import type { Known } from "../../overlap/fills";
import { atLeast, atMost, type CaseContext, type Check, near, nearRelative, type PaperCase } from "../checks";
import { growingMode, growthRate, searchGrids } from "./02-overlap-model";
import { skewedSquare } from "./04-operators";
import { enduranceOfSchemes } from "./endurance";
import {
  CRAMPED_BOX,
  type Errors,
  errorsOf,
  fieldAfter,
  fieldsOf,
  type OverlapRun,
  rodIn,
  UNIT_DISC,
} from "./overlap-runs";

type Choice = Pick<OverlapRun, "method" | "schemeFor" | "options">;

const methodOf = (order: 2 | 4): Choice => ({
  method: "overset-upwind",
  schemeFor: () => upwindScheme(order, false),
});

const K = 5 * TAU;
const S = complex(0, -K);
/** The tables fit the imaginary part of the complex solution. */
const IMAGINARY = complex(0, -1);

/** By resolution: the errors in Ex, Ey, Hz and ∂Hz/∂t. */
type Table = Record<number, number[] | undefined>;

async function against(
  table: Table,
  leastRatio: number,
  solve: (resolution: number) => Promise<Errors[]>,
): Promise<Check[]> {
  const checks: Check[] = [];
  const errors: number[] = [];
  for (const [resolution, printed] of Object.entries(table)) {
    const [field, rate] = await solve(Number(resolution));
    errors.unshift(field.Hz);
    if (!printed) continue;
    const where = `at h = 1/${resolution}`;
    checks.push(
      ...(["Ex", "Ey"] as const).map((name, k) =>
        near(
          `${name} ${where}, log₂ of the error over the table's`,
          Math.log2(field[name] / printed[k]),
          0,
          1,
          "printed",
        ),
      ),
      nearRelative(`Hz ${where}`, field.Hz, printed[2], 0.2, "printed"),
      nearRelative(`∂Hz/∂t ${where}`, rate.Hz, printed[3], 0.2, "printed"),
    );
  }
  return leastRatio
    ? [...checks, atLeast("Hz, ratio of the last two errors", errors[1] / errors[0], leastRatio, "order")]
    : checks;
}

function metalCylinder(order: 2 | 4, table: Table, leastRatio = 0): PaperCase {
  return {
    name: `Metal cylinder, order ${order}${leastRatio ? ", finest grids" : ""}`,
    isSlow: leastRatio > 0,
    run(context) {
      const problem = {
        s: S,
        field: fieldsOf(scatteredByMetal(K, 0.5), S, 1, IMAGINARY),
        incident: fieldsOf(planeWave(K), S, 1, IMAGINARY),
      };
      const cells = order === 2 ? 6 : 11;
      const run = { ...methodOf(order), scene: rodIn(2, 0.5), options: { collarCells: cells }, until: 0.25 };
      return against(table, leastRatio, (resolution) => {
        const layout = { wallNodes: Math.floor(Math.PI * (resolution + cells) + 1.5), standOff: cells / 2 };
        return errorsOf({ ...run, resolution, layout }, problem, context);
      });
    },
  };
}

function glassCylinder(order: 2 | 4, table: Table, leastRatio: number): PaperCase {
  return {
    name: `Dielectric cylinder, order ${order}`,
    run(context) {
      const sides = throughGlass(K, 0.4, 0.5).map((wave, region) =>
        fieldsOf(wave, S, region ? 0.25 : 1, IMAGINARY),
      );
      const problem: ExactProblem = { s: S, field: (at, region) => sides[region](at) };
      const run = {
        ...methodOf(order),
        scene: rodIn(1, 0.4, 0.25),
        options: { collarCells: 5 },
        until: 0.25,
      };
      return against(table, leastRatio, (resolution) => errorsOf({ ...run, resolution }, problem, context));
    },
  };
}

/** The collar keeps its four cells as the grid is refined. The paper does not name its mode, and this is J₁. */
function thinDisc(coarse: number, until: number): PaperCase {
  const k = 5.331442773525032;
  return {
    name: `Thin-grid disc, to t = ${until}`,
    isSlow: until > 10,
    async run(context) {
      const s = complex(0, -k);
      const problem = { s, field: fieldsOf(discMode(1, k), s) };
      const orderOf = async (runAt: (resolution: number) => Choice): Promise<number> => {
        const errors: number[] = [];
        for (const resolution of [coarse, 2 * coarse]) {
          const [{ Hz, Ex, Ey }] = await errorsOf(
            { ...runAt(resolution), scene: UNIT_DISC, resolution, until },
            problem,
            context,
          );
          // Together they hold the error's whole size, whatever the phase at the end.
          errors.push(Math.hypot(Hz, Ex, Ey));
        }
        return Math.log2(errors[0] / errors[1]);
      };
      const centred = (resolution: number): Choice => ({
        method: "overset",
        schemeFor: centredSchemeFor,
        options: { damping: "fixed", dissipation: resolution / 200 },
      });
      return [
        near("upwind, order", await orderOf(() => methodOf(4)), 4, 0.3, "printed"),
        near("centred with dissipation, order", await orderOf(centred), 3, 0.3, "printed"),
      ];
    },
  };
}

/** A standing wave on a skewed periodic square, which brings in the cross terms. */
function skewedOrder(order: number): Check {
  const [coarse, fine] = [24, 48].map((size) => {
    const until = 0.25;
    const { metric, wave } = skewedSquare(size, until / size);
    const { apply, plus } = metric.calculus;
    const [inU, inV] = upwindChanges(metric, order).map((pair) => pair.map((block) => plus(block)));
    let [u, V]: Float64Array[] = [wave, wave.map(() => 0)];
    for (let step = 0; step < size; step++) {
      const [A, B, C, D] = [...inU, ...inV].map((block, k) => apply(block, k % 2 ? V : u) as Float64Array);
      const rate = V;
      [u, V] = [u.map((value, k) => value + rate[k] + A[k] + B[k]), V.map((value, k) => value + C[k] + D[k])];
    }
    return maxAbs(u.map((value, k) => value - wave[k] * Math.cos(Math.SQRT2 * TAU * until)));
  });
  return near(`order ${order}`, Math.log2(coarse / fine), order, 0.3, "order");
}

function modelChecks(): Check[] {
  const model = { N: 5, delta: 1.5, alpha: 1.5, p: 1, q: 3, gamma: 0 };
  const mode = growingMode(model) ?? complex(NaN, NaN);
  const unstable = (gamma: number): number => searchGrids(gamma, 20).filter(growingMode).length;
  return [
    near("centred, growth rate of the mode", mode.re, 0.03309, 1e-4, "prototype"),
    near("centred, frequency of the mode", mode.im, 1.20083, 1e-4, "prototype"),
    near("centred, largest growth rate of the matrix", growthRate(model, 100), 0.03309, 1e-4, "prototype"),
    atMost(
      "upwind, largest growth rate of the matrix",
      growthRate({ ...model, gamma: 1 }, 100),
      0,
      "printed",
    ),
    atLeast("unstable grids at γ = 0.1", unstable(0.1), 1, "prototype"),
    ...[0.25, 1].map((gamma) => atMost(`unstable grids at γ = ${gamma}`, unstable(gamma), 0, "printed")),
  ];
}

/** The chirp that has entered the ground, which only the buried box's wall sees. The paper's own parameters are lost. */
function chirpOnBox(assembly: Assembly): Known {
  const [frequency, bandwidth, length, steepness] = [2 * TAU, 2, 1, 10];
  return ({ isRate }, _, [x, y]) => {
    if (y > -0.2) return [];
    const delay = `(t - ${1.05 + Math.sqrt(3) * (0.28 * x - 0.96 * (y + 1 / 3))})`;
    const envelope = `(tanh(${steepness} * ${delay}) - tanh(${steepness} * (${delay} - ${length}))) / 2`;
    const expression = `${envelope} * cos(${frequency} * ${delay} + ${bandwidth / (2 * length)} * ${delay}^2)`;
    const weights = isRate ? [1 / 12, -2 / 3, 0, 2 / 3, -1 / 12] : [0, 0, 1, 0, 0];
    return weights.flatMap((weight, k) => (weight ? assembly.expression(expression, weight, k - 1) : []));
  };
}

/** The air is a body so wide that no wave reaches its ends. */
async function buriedBox(context: CaseContext): Promise<Check[]> {
  const scene: OverlapRun["scene"] = {
    domain: { min: [-2.6, -1.6], max: [2.6, 1.5], boundary: "pec" },
    materials: { ground: { epsilon: 3 } },
    background: "ground",
    objects: [
      {
        shape: "wall",
        points: [
          [-1.7, 0.6],
          [1.7, 0.6],
        ],
        thickness: 1.2,
        rounded: true,
        material: "vacuum",
      },
      { shape: "rectangle", center: [0, -1 / 3 - 0.25], size: [1, 0.5], material: "pec" },
    ],
  };
  const points = linspace(-0.9, 0.9, 19).flatMap((x) =>
    [0.3, 0.1, -0.1, -0.25, -0.95].map((y): Point => [x, y]),
  );
  const fields: number[][] = [];
  for (const resolution of [40, 80, 160]) {
    const options = { electricField: "integrated", cornerRadius: 0.1 };
    const run = { ...methodOf(4), scene, resolution, options, until: 2 };
    fields.push(await fieldAfter(run, { incident: chirpOnBox }, points, context));
  }
  const [first, second] = [0, 1].map((k) => maxAbs(fields[k].map((value, i) => value - fields[k + 1][i])));
  return [atLeast("Hz, order by self-convergence", Math.log2(first / second), 3, "order")];
}

export const cases: PaperCase[] = [
  metalCylinder(2, { 20: [0.57, 1.3, 1.3, 49.8], 40: [0.17, 0.69, 0.69, 15.5], 80: [0.049, 0.21, 0.22, 4] }),
  metalCylinder(4, {
    20: [0.24, 0.77, 0.78, 21],
    40: [0.024, 0.1, 0.1, 1.9],
    80: [1.7e-3, 7.4e-3, 7.5e-3, 0.13],
  }),
  metalCylinder(2, { 80: undefined, 160: [0.013, 0.055, 0.055, 0.98] }, 3.5),
  metalCylinder(4, { 80: undefined, 160: [1.1e-4, 4.8e-4, 4.8e-4, 8.7e-3] }, 13),
  glassCylinder(
    2,
    { 40: [0.32, 0.61, 0.63, 18], 80: [0.089, 0.17, 0.18, 4.2], 160: [0.021, 0.043, 0.045, 1.1] },
    3.5,
  ),
  glassCylinder(4, { 80: undefined, 160: undefined }, 2 ** 3.6),
  thinDisc(20, 10),
  thinDisc(40, 100),
  { name: "Skewed mapping", run: () => [2, 4].map(skewedOrder) },
  { name: "Overlap in 1D", run: modelChecks },
  { name: "Buried box", isSlow: true, run: buriedBox },
  ...enduranceOfSchemes("overset-upwind", ["order2", "order4"], CRAMPED_BOX),
];
