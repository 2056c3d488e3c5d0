/** Lee and Liu: a disc and three-quarter discs against a fine grid, and a disc against its series. */
import { cylinderField } from "../../exact/cylinder";
import type { Point } from "../../geometry/rings";
import { type Complex, scale, subtract } from "../../numerics/complex";
import { maxAbs, sum, TAU } from "../../numerics/scalar";
import type { SceneObject } from "../../scenario/schema";
import {
  atLeast,
  atMost,
  type CaseContext,
  type Check,
  lastOrder,
  near,
  type PaperCase,
  withinFactor,
} from "../checks";
import { type Fields, type Problem, SquareRun } from "./12-runs";
import { CLOSED_BOX, endurance } from "./endurance";

const REFERENCE = 640;
const GRIDS = [20, 40, 80, 160];
const NAMES = ["Ez", "Hx", "Hy"];

const DISC: SceneObject = { shape: "circle", center: [0.5, 0.5], radius: 0.2, material: "pec" };

/** The paper shows which quarter is missing only in a figure. Taking the lower right one reproduces its errors. */
function threeQuarters(centre: number, radius: number): SceneObject {
  const arc = Array.from({ length: 1201 }, (_, k) => {
    const angle = (0.75 * TAU * k) / 1200;
    return [centre + radius * Math.cos(angle), centre + radius * Math.sin(angle)];
  });
  return { shape: "polygon", points: [[centre, centre], ...arc], material: "pec" };
}

/** (3.1) */
const gaussian = (x: number, t: number): number =>
  ((x + 0.1 - t) / 0.01) * Math.exp(-((x + 0.1 - t) ** 2) / 0.01);

/** (3.2) */
const sineFront =
  (wavelength: number) =>
  (x: number, t: number): number =>
    x < t ? Math.sin((TAU * (x - t)) / wavelength) : 0;

const SINE_ON_DISC: Problem = { objects: [DISC], incident: sineFront(0.3) };

const runTo = async (
  problem: Problem,
  cells: number,
  time: number,
  context: CaseContext,
): Promise<SquareRun> => (await SquareRun.start(problem, cells)).advanceTo(time, context);

/** For each field, and each grid: the mean error in the collar. */
async function errorsOf(
  problem: Problem,
  grids: number[],
  time: number,
  truth: (at: Point) => Fields,
  context: CaseContext,
): Promise<number[][]> {
  const errors: number[][] = [[], [], []];
  for (const cells of grids) {
    const run = await runTo(problem, cells, time, context);
    const pairs = run.collar().map((at) => [run.fieldsAt(at), truth(at)]);
    errors.forEach((list, k) =>
      list.push(sum(pairs.map(([got, right]) => Math.abs(got[k] - right[k]))) / pairs.length),
    );
  }
  return errors;
}

async function againstFineGrid(problem: Problem, time: number, context: CaseContext): Promise<number[][]> {
  const reference = await runTo(problem, REFERENCE, time, context);
  return errorsOf(problem, GRIDS, time, (at) => reference.fieldsAt(at), context);
}

/** The paper does not define its norm or its source in full, so errors can match only to a factor. */
const TABLE_1 = [
  [1.18, 5.58e-1, 1.63e-1, 3.88e-2],
  [4.18e-1, 2.03e-1, 7.04e-2, 1.86e-2],
  [7.23e-1, 3.92e-1, 1.51e-1, 3.94e-2],
];
const TABLE_3 = [6.14e-1, 2.37e-1, 6.65e-2, 1.74e-2];

const pulseOnDisc: PaperCase = {
  name: "Table 1: a pulse on a disc",
  async run(context) {
    const errors = await againstFineGrid({ objects: [DISC], incident: gaussian }, 0.4, context);
    return errors.flatMap((list, k) => [
      ...list.map((error, g) =>
        withinFactor(`${NAMES[k]}, ${GRIDS[g]} cells`, error, TABLE_1[k][g], 1.6, "printed"),
      ),
      atLeast(`${NAMES[k]}: order`, lastOrder(list), 1.8, "order"),
    ]);
  },
};

const sineOnDisc: PaperCase = {
  name: "A sine front on a disc",
  isSlow: true,
  async run(context) {
    const errors = await againstFineGrid(SINE_ON_DISC, 0.8, context);
    return errors.map((list, k) => atLeast(`${NAMES[k]}: order`, lastOrder(list), 1.9, "order"));
  },
};

const oneWedge: PaperCase = {
  name: "Table 3: a three-quarter disc",
  isSlow: true,
  async run(context) {
    const [errors] = await againstFineGrid(
      { ...SINE_ON_DISC, objects: [threeQuarters(0.5, 0.2)] },
      0.8,
      context,
    );
    return [
      ...errors.map((error, g) => withinFactor(`Ez, ${GRIDS[g]} cells`, error, TABLE_3[g], 2, "printed")),
      atLeast("Ez: order", lastOrder(errors), 1.7, "order"),
    ];
  },
};

const twoWedges: PaperCase = {
  name: "Table 4: two three-quarter discs",
  isSlow: true,
  async run(context) {
    const objects = [threeQuarters(0.3, 0.15), threeQuarters(0.6, 0.15)];
    const [errors] = await againstFineGrid({ objects, incident: sineFront(0.2) }, 0.8, context);
    return [
      withinFactor("Ez, 160 cells", errors[3], 5.86e-2, 2, "printed"),
      atLeast("Ez: order", lastOrder(errors), 1.4, "order"),
    ];
  },
};

/** The steady field round the disc at a wavelength of 1. H comes from differences of Ez over a tiny step. */
function steadyField(): (at: Point, t: number) => Fields {
  const STEP = 1e-7;
  // A hair smaller, so that the differences at a node on its surface lie outside it.
  const radius = 0.2 - 2 * STEP;
  const ez = (x: number, y: number): Complex =>
    cylinderField({ polarization: "tm", shells: [{ radius, medium: "pec" }] }, 1, [x - 0.5, y - 0.5]);
  const known = new Map<string, Complex[]>();
  return ([x, y], t) => {
    if (Math.hypot(x - 0.5, y - 0.5) < 0.2 - STEP) return [0, 0, 0];
    const key = `${x} ${y}`;
    if (!known.has(key)) {
      const here = ez(x, y);
      const slopes = [ez(x + STEP, y), ez(x, y + STEP)].map((next) =>
        scale(subtract(next, here), 1 / (TAU * STEP)),
      );
      known.set(key, [here, ...slopes]);
    }
    const [value, alongX, alongY] = known.get(key) ?? [];
    const [cos, sin] = [Math.cos(TAU * t), Math.sin(TAU * t)];
    return [
      value.re * cos + value.im * sin,
      alongY.im * cos - alongY.re * sin,
      alongX.re * sin - alongX.im * cos,
    ];
  };
}

const series = (grids: number[]): PaperCase => ({
  name: `A disc against its series, to ${grids.at(-1)} cells`,
  isSlow: grids[0] > 40,
  async run(context) {
    const whole = steadyField();
    const errorsWith = async (curvature: boolean): Promise<number[]> =>
      (await errorsOf({ objects: [DISC], whole, curvature }, grids, 0.2, (at) => whole(at, 0.2), context))[0];
    const curved = await errorsWith(true);
    const checks = [atLeast("Ez: order with the curvature term", lastOrder(curved), 1.9, "order")];
    if (grids[0] <= 40) return checks;
    const flat = atMost(
      "Ez: order without it, as in the paper",
      lastOrder(await errorsWith(false)),
      1.5,
      "prototype",
    );
    return [...checks, { ...flat, note: "The paper's even condition holds only on a flat wall." }];
  },
});

const shorterSteps: PaperCase = {
  name: "Shorter steps keep the amplitude",
  isSlow: true,
  async run(context) {
    const reference = await runTo(SINE_ON_DISC, REFERENCE, 0.8, context);
    const checks: Check[] = [];
    for (const courant of [0.1, 0.2, 0.4, 0.64, 0.8, 1]) {
      const run = await runTo({ ...SINE_ON_DISC, courant }, 160, 0.8, context);
      const collar = run.collar();
      const [ours, fine] = [run, reference].map((each) => collar.map((at) => Math.abs(each.fieldsAt(at)[0])));
      checks.push(
        near(
          `λ = ${courant}: share of the reference's l₁ norm`,
          sum(ours) / sum(fine),
          0.99,
          0.025,
          "printed",
        ),
        atLeast(`λ = ${courant}: share of its largest value`, maxAbs(ours) / maxAbs(fine), 0.92, "printed"),
      );
    }
    return checks;
  },
};

const largestEz = (run: SquareRun): number => maxAbs(run.collar().map((at) => run.fieldsAt(at)[0]));

const longTime: PaperCase = {
  name: "The amplitude holds in a long run",
  isSlow: true,
  async run(context) {
    const run = await runTo(SINE_ON_DISC, 160, 3.8, context);
    const early = largestEz(run);
    return [
      near(
        "largest Ez at 12.8 over that at 3.8",
        largestEz(await run.advanceTo(12.8, context)) / early,
        1,
        1e-3,
        "printed",
      ),
    ];
  },
};

const stabilityLimit: PaperCase = {
  name: "Stable up to λ = 1.405",
  async run(context) {
    const largestAt = async (courant: number, time: number): Promise<number> =>
      largestEz(await runTo({ ...SINE_ON_DISC, courant }, 40, time, context));
    return [
      atMost("largest Ez at λ = 1.4", await largestAt(1.4, 30), 3, "exact"),
      atLeast("largest Ez at λ = 1.45", await largestAt(1.45, 8), 1e6, "exact"),
    ];
  },
};

const endures = endurance("corners, a thin wall and an absorber", {
  ...CLOSED_BOX,
  physics: "tm",
  domain: { ...CLOSED_BOX.domain, boundary: { xMin: "open", xMax: "pmc", y: "pec" } },
  objects: [
    { shape: "rectangle", center: [1.43, 0.58], size: [0.5, 0.17], angle: 25, material: "pec" },
    { shape: "circle", center: [0.1, 0.08], radius: 0.3, material: "pec" },
  ],
  solver: { method: "bfecc", resolution: 10, options: { absorberCells: 6 } },
});

export const cases: PaperCase[] = [
  pulseOnDisc,
  series([40, 80]),
  stabilityLimit,
  sineOnDisc,
  oneWedge,
  twoWedges,
  series([160, 320]),
  shorterSteps,
  longTime,
  endures,
];
