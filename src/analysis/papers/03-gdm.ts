/** The cases in 2D of Angel and others. On a Cartesian grid the field's components decouple, so each is run as a scalar. */
import { type Plan, prepare } from "../../engine/plan";
import { dispersionRoots } from "../../materials/roots";
import type { NodalData } from "../../nodal/data";
import { OWN_VALUES } from "../../nodal/memory";
import { abs, complex, exp, multiply, polar, scale, subtract } from "../../numerics/complex";
import { maxAbs, TAU } from "../../numerics/scalar";
import { susceptibility } from "../../scenario/poles";
import type { ScenarioInput } from "../../scenario/schema";
import { toScene } from "../../staggered/grid";
import {
  atLeast,
  atMost,
  type Basis,
  type Check,
  lastOrder,
  near,
  nearRelative,
  type PaperCase,
} from "../checks";
import { MATERIALS, type Name, pole, type Root, rootOf, ROOTS } from "./03-materials";
import { DISC_WAVENUMBER, overlappingCases } from "./03-overlapping";
import { fittedStep, growthFactors, Mode } from "./memory-runs";
import { planAt } from "./node-runs";
import { CLOSED_BOX, enduranceOfSchemes } from "./endurance";

const K = 4 * Math.PI;
const [SQUARE, BOX] = [Math.SQRT2 * K, Math.sqrt(3) * K];
/** The cylinder's is √(j² + π²) for the second zero j of J₁. */
const [DISK, CYLINDER] = [DISC_WAVENUMBER, 7.686875875333];

const TABLED: [table: string, name: Name, ck: number, resonant: number[], fast: number[], note?: string][] = [
  ["Table 2", "ND", SQUARE, [0, 0.9985737152943], [0, 17.79691522062]],
  ["Tables 2 and 4", "GDM", SQUARE, [-0.2490458903963, 0.9671824116021], [-0.1515848220324, 17.81237691252]],
  [
    "Table 3, square",
    "D",
    SQUARE,
    [-0.8971665345572, 0],
    [-0.001416732721401, 17.79957293694],
    "The fast root is printed with its decimal point misplaced.",
  ],
  ["Table 3, box", "D", BOX, [-0.8981074450078, 0], [-0.000946277496105, 21.7885132728]],
  ["Table 4, box", "GDM", BOX, [-0.2493648636708, 0.9675370281513], [-0.1510565353711, 21.79890966705]],
  ["Table 6, disk", "GDM", DISK, [-0.2469392239304, 0.9648621424962], [-0.1550353933625, 10.04274371916]],
  [
    "Table 6, cylinder",
    "GDM",
    CYLINDER,
    [-0.2448037385301, 0.9625463781759],
    [-0.1584659281007, 7.7825114437883],
    "The printed values are not roots of (11).",
  ],
];

const roots: PaperCase = {
  name: "Roots of the dispersion relation",
  run: () => [
    ...TABLED.flatMap(([table, name, ck, resonant, fast, note]) =>
      [resonant, fast].map(([re, im], i): Check => {
        const basis: Basis = ck === CYLINDER ? "prototype" : "printed";
        const gap = abs(subtract(rootOf(name, ck, ROOTS[i]), complex(re, im)));
        return {
          ...near(`${table}, ${name}: distance from the ${ROOTS[i]} root`, gap, 0, 1e-11, basis),
          note,
        };
      }),
    ),
    near("Section 6.6: the resonant root", rootOf("ND", K, "resonant").im, 0.99714456, 1e-8, "printed"),
    near(
      "Section 6.6: the non-resonant root",
      rootOf("ND", K, "non-resonant").im,
      12.602356,
      1e-6,
      "printed",
    ),
  ],
};

const planIn = (
  name: Name,
  order: number,
  domain: ScenarioInput["domain"],
  resolution: number,
  dt: number,
): Promise<Plan> =>
  planAt(
    {
      domain,
      materials: { [name]: { poles: MATERIALS[name].map((terms) => ({ kind: "general", ...terms })) } },
      background: name,
      solver: { method: "gdm", resolution, options: { scheme: `order${order}` } },
    },
    () => dt,
  );

interface Run {
  name: Name;
  root: Root;
  order: number;
  resolution: number;
  courant: number;
  until: number;
  /** `exact` holds the boundary and two lines of ghosts at the exact solution. */
  sides: "exact" | "periodic" | "metal";
}

/** The largest errors in E and in ΣP. */
async function errorsOf({ name, root, order, resolution, courant, until, sides }: Run): Promise<number[]> {
  const h = 1 / resolution;
  // Nodes are at cell centres, so these domains put them at multiples of h, or half way at a wall.
  const [low, high] = { exact: [-2.5 * h, 1 + 2.5 * h], periodic: [-h / 2, 1 - h / 2], metal: [0, 1] }[sides];
  // Ex is normal to the walls across x, and so even there, and odd at the others.
  const boundary = sides === "metal" ? ({ x: "pmc", y: "pec" } as const) : "periodic";
  const dt = fittedStep((courant * h) / Math.SQRT2, until);
  const plan = await planIn(name, order, { min: [low, low], max: [high, high], boundary }, resolution, dt);

  const s = rootOf(name, SQUARE, root);
  const back = exp(scale(s, -dt));
  const polarizations = MATERIALS[name].flatMap((terms) => {
    const chi = susceptibility([terms], -s.im, s.re);
    return [chi, multiply(chi, subtract(complex(1), back))];
  });
  const mode = new Mode(plan, s, [complex(0), back, complex(0), ...polarizations]);
  const { grid } = plan.program.data as NodalData;
  for (let j = grid[1].first; j < grid[1].first + grid[1].count; j++) {
    for (let i = grid[0].first; i < grid[0].first + grid[0].count; i++) {
      const [x, y] = toScene(grid, [i + 0.5, j + 0.5]);
      const amplitude =
        sides === "metal" ? complex(Math.cos(K * x) * Math.sin(K * y)) : polar(1, K * (x + y));
      const isHeld = sides === "exact" && Math.min(x, y, 1 - x, 1 - y) < h / 2;
      mode.add(j * grid[0].size + i, amplitude, isHeld ? "held" : "measured");
    }
  }
  const state = await mode.run(until);
  const slots = MATERIALS[name].map((_, m) => OWN_VALUES + 2 * m);
  return [maxAbs(mode.errors(state, until)), maxAbs(mode.errors(state, until, slots))];
}

const FIELDS = ["E", "P"];
const RESOLUTIONS = [10, 20, 40, 80, 160];
/** Figure 4: the errors in E and in P at each resolution. */
const FIGURE_4: Record<Root, number[][]> = {
  resonant: [
    [1.3e-2, 2.9e-4, 2.1e-5, 1.4e-6, 8.8e-8],
    [1e-3, 2.5e-5, 1.5e-6, 9.3e-8, 5.9e-9],
  ],
  "non-resonant": [
    [5.6e-2, 1.6e-3, 1.1e-4, 6.5e-6, 4e-7],
    [2.6e-4, 1.7e-5, 1e-6, 6.3e-8, 3.9e-9],
  ],
};

const planeWave = (root: Root): PaperCase => ({
  name: `Plane wave, ${root} (Figure 4)`,
  async run({ pause }) {
    const errors: number[][] = [];
    for (const resolution of RESOLUTIONS) {
      await pause();
      errors.push(
        await errorsOf({ name: "ND", root, order: 4, resolution, courant: 0.95, until: 0.5, sides: "exact" }),
      );
    }
    return FIELDS.flatMap((field, f) => [
      ...RESOLUTIONS.map((resolution, r): Check => {
        const [label, got, printed] = [
          `error in ${field}, h = 1/${resolution}`,
          errors[r][f],
          FIGURE_4[root][f][r],
        ];
        if (root === "resonant")
          return {
            ...atMost(label, got, 10 * printed, "printed"),
            note: `Printed as ${printed}, which the scheme as printed exceeds by up to 8 times.`,
          };
        if (field === "P") return nearRelative(label, got, printed, 0.15, "printed");
        return near(
          `${label}: log₂ of its ratio to the printed ${printed}`,
          Math.log2(got / printed),
          0,
          1,
          "printed",
        );
      }),
      ...[3, 4].map((r) =>
        near(
          `ratio of errors in ${field} at h = 1/${RESOLUTIONS[r]}`,
          errors[r - 1][f] / errors[r][f],
          16.25,
          1.25,
          "order",
        ),
      ),
    ]);
  },
});

const PERIODIC: [Root, number, number[]][] = [
  ["resonant", 2, [1.4e-2, 1.502e-3]],
  ["resonant", 4, [8.132e-5, 2.086e-5]],
  ["non-resonant", 2, [3.63e-3, 1.045e-3]],
  ["non-resonant", 4, [3.938e-5, 1.642e-5]],
];

const periodicWave: PaperCase = {
  name: "Periodic wave with two damped poles",
  async run() {
    const checks: Check[] = [];
    for (const [root, order, expected] of PERIODIC) {
      const errors = await errorsOf({
        name: "GDM",
        root,
        order,
        resolution: 40,
        courant: 0.95,
        until: 0.5,
        sides: "periodic",
      });
      checks.push(
        ...FIELDS.map((field, f) =>
          nearRelative(
            `order ${order}, ${root}: error in ${field}`,
            errors[f],
            expected[f],
            0.01,
            "prototype",
          ),
        ),
      );
    }
    return checks;
  },
};

const metalSquare = (name: Name): PaperCase => ({
  name: `Metal square, material ${name}`,
  async run({ pause }) {
    const checks: Check[] = [];
    for (const root of ROOTS) {
      for (const [order, least] of [
        [2, 1.8],
        [4, 3.7],
      ]) {
        await pause();
        const at = (resolution: number): Promise<number[]> =>
          errorsOf({ name, root, order, resolution, courant: 0.9, until: 0.7, sides: "metal" });
        const [coarse, fine] = [await at(20), await at(80)];
        checks.push(
          ...FIELDS.map((field, f) =>
            atLeast(
              `order ${order}, ${root}: order in ${field}`,
              lastOrder([coarse[f], fine[f]]) / 2,
              least,
              "order",
            ),
          ),
        );
      }
    }
    return checks;
  },
});

const CELLS = 10;
const HALF = Array.from({ length: CELLS / 2 + 1 }, (_, i) => i);
/** The constant mode is left out. It has a double root at 1, which round-off splits. */
const MODES = HALF.flatMap((i) => HALF.map((j): [number, number] => [i, j])).slice(1);

const stability: PaperCase = {
  name: "Stability",
  async run() {
    const checks: Check[] = [];
    for (const name of Object.keys(MATERIALS) as Name[]) {
      for (const order of [2, 4]) {
        const growthAt = async (courant: number): Promise<number> => {
          const plan = await planIn(
            name,
            order,
            { min: [0, 0], max: [1, 1], boundary: "periodic" },
            CELLS,
            courant / CELLS / Math.SQRT2,
          );
          return Math.max(...(await growthFactors(plan, MATERIALS[name].length, MODES))) - 1;
        };
        checks.push(
          atMost(
            `${name}, order ${order}: growth in a step at C = 0.99`,
            await growthAt(0.99),
            1e-6,
            "printed",
          ),
          atLeast(
            `${name}, order ${order}: growth in a step at C = 1.02`,
            await growthAt(1.02),
            1e-6,
            "printed",
          ),
        );
      }
    }

    // A scene may not hold a material with gain, so this one goes in after the checks.
    const active = pole(0.1, 1, 1, 0.1);
    const { scenario } = await planIn("ND", 4, { min: [0], max: [TAU], boundary: "periodic" }, 10, 0.05);
    const plan = await prepare({
      ...scenario,
      materials: { ND: { ...scenario.materials.ND, poles: [{ kind: "general", ...active }] } },
    });
    const [factor] = await growthFactors(plan, 1, [[1, 0]]);
    return [
      ...checks,
      near(
        "a model with gain: its own rate of growth",
        Math.max(...dispersionRoots([active], 1).map(({ re }) => re)),
        0.14711,
        1e-5,
        "exact",
      ),
      near(
        "a model with gain: the scheme's rate of growth",
        Math.log(factor) / plan.program.dt,
        0.14711,
        1e-5,
        "exact",
      ),
    ];
  },
};

const NEARLY_LOSSLESS = {
  epsilon: 2,
  poles: [
    { kind: "drude" as const, plasma: 0.5, damping: 1e-4 },
    { kind: "lorentz" as const, strength: 0.8, frequency: 0.9, damping: 1e-4 },
  ],
};

export const cases: PaperCase[] = [
  roots,
  ...ROOTS.map(planeWave),
  periodicWave,
  metalSquare("D"),
  metalSquare("GDM"),
  stability,
  ...overlappingCases,
  ...(["tm", "te"] as const).flatMap((physics) =>
    enduranceOfSchemes("gdm", ["order2", "order4"], {
      ...CLOSED_BOX,
      physics,
      materials: { medium: NEARLY_LOSSLESS },
    }),
  ),
];
