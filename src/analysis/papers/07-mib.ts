/** The cases of Zhang et al. for the matched interface and boundary method: a cylinder with jumps in ε and μ. */
import { mibKind } from "../../methods/mib/solver";
import { maxAbs, TAU } from "../../numerics/scalar";
import { atLeast, atMost, type CaseContext, lastOrder, near, nearRelative, type PaperCase } from "../checks";
import { CLOSED_BOX, endurance } from "./endurance";
import {
  cylinderWave,
  type HarmonicRun,
  harmonicRun,
  inTurn,
  nodesFrom,
  rootSumSquare,
} from "./stencil-runs";

const RADIUS = 0.4;

interface Cylinder {
  physics: "tm" | "te";
  epsilon: number;
  mu: number;
  omega?: number;
  /** Left out, the scheme is the paper's. */
  isDamped?: boolean;
}

function cylinderRun({ physics, epsilon, mu, omega = TAU, isDamped }: Cylinder, nodes: number): HarmonicRun {
  const { domain, resolution } = nodesFrom([-1, -1], [1, 1], nodes - 1);
  return harmonicRun(
    {
      physics,
      domain,
      materials: { glass: { epsilon, mu } },
      objects: [{ shape: "circle", center: [0, 0], radius: RADIUS, material: "glass" }],
      solver: { method: "mib", resolution, options: isDamped ? {} : { damping: 0 } },
    },
    mibKind,
    cylinderWave(omega, RADIUS, physics === "tm" ? [epsilon, mu] : [mu, epsilon], true),
    true,
  );
}

/** (5.7) */
const stepsFor = (until: number, nodes: number, courant: number): number =>
  Math.ceil((until * Math.SQRT2 * (nodes - 1)) / (2 * courant));

const errorsOf = (cylinder: Cylinder, nodes: number, context: CaseContext): Promise<number[]> =>
  cylinderRun(cylinder, nodes).errorsAfter(1, stepsFor(1, nodes, 0.7), context);

const series: PaperCase = {
  name: "The series for the cylinder",
  run: () =>
    [
      { mu: 1, at: [0.2, 0.1] as const, material: "glass", fields: [-0.629303, 2.472235, 0.309701] },
      { mu: 10, at: [0.7, -0.3] as const, material: "vacuum", fields: [-0.128756, -0.10244, -0.04588] },
    ].flatMap(({ mu, at, material, fields }) => {
      const wave = cylinderWave(TAU, RADIUS, [10, mu], true);
      const [ez, wx, wy] = [0, 1, 2].map((plane) => wave.amplitude(plane, at, material).re);
      return [ez, wy, -wx].map((got, k) =>
        near(`${["Ez", "Hx", "Hy"][k]}, μ = ${mu}`, got, fields[k], 2e-6, "prototype"),
      );
    }),
};

/** Table 3: for each number of nodes, the largest and the root-mean-square error in Ez. */
const PRINTED: Record<number, number[][]> = {
  1: [
    [40, 0.267, 0.0532],
    [80, 0.0671, 0.0134],
    [160, 0.0167, 0.0033],
    [320, 0.0042, 0.000824],
  ],
  10: [
    [40, 3.62, 0.477],
    [80, 1.82, 0.19],
    [160, 0.573, 0.0517],
    [320, 0.15, 0.0131],
  ],
};

const table = (mu: number, isSlow: boolean): PaperCase => ({
  name: `Table 3, MIB, ε = 10, μ = ${mu}${isSlow ? ", finest grid" : ""}`,
  isSlow,
  fitsFloat32: true,
  async run(context) {
    const rows = isSlow ? PRINTED[mu].slice(3) : PRINTED[mu].slice(0, 3);
    const checks = await inTurn(rows, async ([nodes, largest, mean]) => {
      const errors = await errorsOf({ physics: "tm", epsilon: 10, mu }, nodes, context);
      return [
        nearRelative(`largest error, N = ${nodes}`, maxAbs(errors), largest, 0.15, "printed"),
        nearRelative(`L2 error, N = ${nodes}`, rootSumSquare(errors) / nodes, mean, 0.15, "printed"),
      ];
    });
    return checks.flat();
  },
});

const secondOrder = (name: string, cylinder: Cylinder, note?: string): PaperCase => ({
  name,
  fitsFloat32: true,
  async run(context) {
    const errors = await inTurn([80, 160], async (nodes) => maxAbs(await errorsOf(cylinder, nodes, context)));
    return [{ ...atLeast("order, N = 80 to 160", lastOrder(errors), 1.8, "order"), note }];
  },
});

const duality: PaperCase = {
  name: "MIB, TE against TM, ε = μ = 10",
  async run(context) {
    const [tm, te] = await inTurn(["tm", "te"] as const, (physics) =>
      errorsOf({ physics, epsilon: 10, mu: 10 }, 40, context),
    );
    return [atMost("largest difference", maxAbs(tm.map((error, i) => error - te[i])), 1e-12, "exact")];
  },
};

const stability = (nodes: number): PaperCase => ({
  name: `Tables 1 and 7, MIB, the critical step, N = ${nodes}`,
  isSlow: nodes > 40,
  async run(context) {
    const [UNTIL, BOUND] = [10, 100];
    const cylinders: Cylinder[] = [
      { physics: "tm", epsilon: 10, mu: 1 },
      { physics: "tm", epsilon: 10, mu: 10 },
      { physics: "te", epsilon: 10, mu: 1 },
    ];
    const checks = await inTurn(cylinders, async (cylinder) => {
      const run = cylinderRun(cylinder, nodes);
      const [stable, unstable] = await inTurn([1.1, 1.5], async (courant) =>
        maxAbs(await run.errorsAfter(UNTIL, stepsFor(UNTIL, nodes, courant), context)),
      );
      const label = `${cylinder.physics.toUpperCase()}, μ = ${cylinder.mu}`;
      return [
        atMost(`${label}: error at C = 1.1`, stable, BOUND, "printed"),
        atLeast(`${label}: error at C = 1.5`, Math.min(unstable || Infinity, 1e300), BOUND, "printed"),
      ];
    });
    return checks.flat();
  },
});

export const cases: PaperCase[] = [
  series,
  ...[false, true].flatMap((isSlow) => [table(1, isSlow), table(10, isSlow)]),
  duality,
  secondOrder("MIB, TE, ε = 10", { physics: "te", epsilon: 10, mu: 1 }),
  secondOrder(
    "MIB, curvature, μ = 10",
    { physics: "tm", epsilon: 1, mu: 10, omega: Math.PI / 2 },
    "Without the curvature terms, which the paper leaves out, this is first order.",
  ),
  secondOrder("MIB with damping, TE, ε = 10", { physics: "te", epsilon: 10, mu: 1, isDamped: true }),
  ...[40, 80, 160].map(stability),
  endurance("MIB", {
    ...CLOSED_BOX,
    objects: CLOSED_BOX.objects.slice(0, 1),
    solver: { method: "mib", resolution: 9 },
  }),
];
