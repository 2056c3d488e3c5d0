/** The cases of Nguyen and Zhao: a Gaussian pulse on gold. Lengths and times are in µm. */
import { runScenario } from "../../engine/run";
import type { Point } from "../../geometry/rings";
import { drudeKind } from "../../methods/mib-drude/solver";
import {
  abs,
  add,
  type Complex,
  complex,
  divide,
  exp,
  multiply,
  scale,
  sqrt,
  subtract,
} from "../../numerics/complex";
import { linspace, maxAbs, TAU } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import { toScene } from "../../staggered/grid";
import {
  atLeast,
  atMost,
  type CaseContext,
  near,
  nearRelative,
  type PaperCase,
  withinFactor,
} from "../checks";
import { fitOrder } from "../convergence/order";
import { CLOSED_BOX, CLOSED_LINE, enduranceOfSchemes } from "./endurance";
import {
  type Experiment,
  type Inputs,
  inTurn,
  nodesFrom,
  prescribing,
  type Scene,
  setUp,
  sitesOf,
  stepTo,
} from "./stencil-runs";

const [EPSILON, PLASMA, GAMMA] = [9.84, 46.0961, 0.364877];
const MATERIALS: Scene["materials"] = {
  gold: { epsilon: EPSILON, poles: [{ kind: "drude", plasma: PLASMA / TAU, damping: GAMMA / TAU }] },
};
const COURANT = 0.7;
const ONE = complex(1);

/** exp(−(x + delay − t)² / 2α²) */
interface Pulse {
  delay: number;
  width: number;
}

/** The sites for which `isFed` holds follow the incident pulse. Each input is the pulse's rate at a multiple of h/2. */
function pulsed(
  scene: Scene,
  scheme: string,
  { delay, width }: Pulse,
  isFed: (at: Point) => boolean,
): Experiment & { inputs: Inputs } {
  const full = {
    ...scene,
    materials: MATERIALS,
    solver: { ...scene.solver, method: "mib-drude", options: { scheme, damping: 0 } },
  };
  const kind = prescribing(
    drudeKind(parseScenario({ ...full, version: 1 }), scheme),
    ({ sites, input }, plane, point) => {
      // The far side is a conductor.
      if (point[0] > sites.grid[0].size - 2) return [];
      if (!isFed(toScene(sites.grid, point))) return undefined;
      return plane < 2 ? input(2 * point[0], false) : [];
    },
  );
  const experiment = setUp(full, kind);
  const inputs: Inputs = (place, _, time) => {
    const ahead = (toScene(experiment.sites.grid, [place / 2, 0])[0] + delay - time) / width;
    return (ahead / width) * Math.exp(-(ahead ** 2) / 2);
  };
  return { ...experiment, inputs };
}

const [SURFACE, FLAT_UNTIL] = [0.75 * Math.PI, 3.966254];
const FLAT_PULSE: Pulse = { delay: 1.5, width: 0.075 };
const GOLD_SIDE: Scene["objects"] = [
  { shape: "rectangle", center: [SURFACE + 1], size: [2], material: "gold" },
];

const indexAt = (s: Complex): Complex =>
  sqrt(add(complex(EPSILON), divide(complex(PLASMA ** 2), multiply(s, add(s, complex(GAMMA))))));
const reflectionOf = (index: Complex): Complex => divide(subtract(ONE, index), add(ONE, index));

/** Ez at the final time, by inverting its Laplace transform along Re s = ½. */
function exactFlatField(): (x: number) => number {
  const { delay, width } = FLAT_PULSE;
  const STEP = 0.1;
  const modes = linspace(0, 130, 1301).map((omega) => {
    const s = complex(0.5, omega);
    const index = indexAt(s);
    const phase = add(scale(s, FLAT_UNTIL - delay), scale(multiply(s, s), width ** 2 / 2));
    const weight = ((omega === 0 ? 0.5 : 1) * STEP * width * Math.sqrt(TAU)) / Math.PI;
    return { s, index, reflection: reflectionOf(index), amplitude: scale(exp(phase), weight) };
  });
  return (x) =>
    modes.reduce((total, { s, index, reflection, amplitude }) => {
      const after = (path: Complex): Complex => exp(multiply(s, scale(path, -1)));
      const field =
        x < SURFACE
          ? add(after(complex(x)), multiply(reflection, after(complex(2 * SURFACE - x))))
          : multiply(add(ONE, reflection), after(add(complex(SURFACE), scale(index, x - SURFACE))));
      return total + multiply(amplitude, field).re;
    }, 0);
}

/** The largest error after a given number of steps. */
function flatRun(order: number, nodes: number, context: CaseContext): (steps: number) => Promise<number> {
  const h = 3 / (nodes - 1);
  const ghosts = order / 2;
  const { domain, resolution } = nodesFrom([-ghosts * h], [3], nodes - 1 + ghosts);
  const scene: Scene = { physics: "tm", domain, objects: GOLD_SIDE, solver: { resolution } };
  const experiment = pulsed(scene, `order${order}`, FLAT_PULSE, ([x]) => x < h / 4);
  const field = exactFlatField();
  const exact = sitesOf(experiment.sites, 1).map(({ index, at }) => ({ index, value: field(at[0]) }));
  return async (steps) => {
    const state = await stepTo(experiment, context, { until: FLAT_UNTIL, steps, inputs: experiment.inputs });
    return maxAbs(exact.map(({ index, value }) => state[index] - value));
  };
}

/** (21). The paper's grid also has Δy = 1/3, along which nothing varies. */
const flatSteps = (nodes: number): number =>
  Math.ceil((FLAT_UNTIL * Math.hypot((nodes - 1) / 3, 3)) / COURANT);

const exactField: PaperCase = {
  name: "The exact field at flat gold",
  run() {
    const field = exactFlatField();
    return [
      [2.2, -0.50241642],
      [2.25, -0.68220231],
      [2.4, 0.09263103],
    ].map(([x, expected]) => near(`Ez at x = ${x}`, field(x), expected, 1e-5, "prototype"));
  },
};

const TABLE_2: Record<number, number[]> = {
  2: [6.44e-2, 1.33e-2, 3.0e-3, 8.36e-4],
  4: [1.45e-2, 1.2e-3, 4.48e-5, 7.9e-7],
  6: [2.74e-2, 3.42e-4, 4.75e-6, 1.26e-7],
};

const flatGold = (order: number): PaperCase => ({
  name: `Table 2, flat gold, order ${order}`,
  fitsFloat32: order === 2,
  run: (context) =>
    inTurn([...TABLE_2[order].entries()], async ([level, printed]) => {
      const nodes = 200 * 2 ** level + 1;
      const [quantity, error] = [
        `error, N = ${nodes}`,
        await flatRun(order, nodes, context)(flatSteps(nodes)),
      ];
      if (order === 6) return withinFactor(quantity, error, printed, 2.5, "printed");
      return nearRelative(quantity, error, printed, order === 2 ? 0.05 : 0.1, "printed");
    }),
});

const criticalSteps: PaperCase = {
  name: "Table 1, the fewest steps, order 2",
  run: (context) =>
    inTurn(
      [
        [101, 91],
        [201, 182],
        [401, 365],
        [801, 739],
      ],
      async ([nodes, printed]) => {
        const errorAfter = flatRun(2, nodes, context);
        let [unstable, stable] = [Math.floor(flatSteps(nodes) / 3), flatSteps(nodes)];
        while (stable - unstable > 1) {
          const steps = (stable + unstable) >> 1;
          if ((await errorAfter(steps)) < 1) stable = steps;
          else unstable = steps;
        }
        return nearRelative(`steps, N = ${nodes}`, stable, printed, 0.02, "printed");
      },
    ),
};

const spectrum: PaperCase = {
  name: "Reflection from gold",
  fitsFloat32: true,
  async run({ gpu }) {
    // The paper's pulse holds 1% of its peak up to f = 6.4.
    const frequencies = linspace(0.4, 6.4, 31);
    const scenario = parseScenario({
      version: 1,
      physics: "tm",
      domain: { min: [1.5], max: [3] },
      materials: MATERIALS,
      objects: GOLD_SIDE,
      sources: [{ kind: "plane", waveform: { kind: "pulse", frequency: 3.4, bandwidth: 6.4 } }],
      monitors: [{ id: "power", kind: "transmission", frequencies }],
      solver: { method: "mib-drude", resolution: 1600 / 3, until: 30 },
    });
    const { reflectance } = (await runScenario(scenario, { gpu })).monitors.power;
    const errors = frequencies.map(
      (f, i) => Math.sqrt(Number(reflectance[i])) / abs(reflectionOf(indexAt(complex(0, TAU * f)))) - 1,
    );
    return [atMost("largest relative error in |r|", maxAbs(errors), 0.02, "exact")];
  },
};

const [SIDE, CURVED_UNTIL] = [3.5, 4.017219];
const CENTRE = [0.7 * Math.PI, 1.75];
const polarPoint = (radius: number, angle: number): number[] => [
  CENTRE[0] + radius * Math.cos(angle),
  CENTRE[1] + radius * Math.sin(angle),
];

const DISC: Scene["objects"] = [{ shape: "circle", center: CENTRE, radius: 0.5, material: "gold" }];
const THREE_QUARTERS: Scene["objects"] = [
  ...DISC,
  {
    shape: "polygon",
    points: [CENTRE, polarPoint(1, 0.75 * Math.PI), polarPoint(1, 1.25 * Math.PI)],
    material: "vacuum",
  },
];
const leaves = (count: number, depth: number): Scene["objects"] => {
  const angles = linspace(0, TAU, 4001).slice(1);
  return [
    {
      shape: "polygon",
      points: angles.map((angle) => polarPoint(0.5 + depth * Math.sin(count * angle), angle)),
      material: "gold",
    },
  ];
};

/** Ez at node (i, j) of N × N, at the final time. */
async function curvedField(
  objects: Scene["objects"],
  nodes: number,
  context: CaseContext,
): Promise<(i: number, j: number) => number> {
  const { domain, resolution } = nodesFrom([0, 0], [SIDE, SIDE], nodes - 1);
  const margin = 0.25 / resolution;
  const isFed = ([x, y]: Point): boolean => x < margin || y < margin || y > SIDE - margin;
  const experiment = pulsed(
    { physics: "tm", domain, objects, solver: { resolution } },
    "order2",
    { delay: 1.75, width: 0.25 },
    isFed,
  );
  const steps = Math.ceil((CURVED_UNTIL * Math.SQRT2 * resolution) / COURANT);
  const state = await stepTo(experiment, context, { until: CURVED_UNTIL, steps, inputs: experiment.inputs });
  return (i, j) => state[(j + 1) * (nodes + 2) + i + 1];
}

/** For each grid, the largest difference from the finer grid that `finerOf` names, on the nodes they share. */
async function differences(
  objects: Scene["objects"],
  grids: number[],
  finerOf: (nodes: number) => number,
  context: CaseContext,
): Promise<number[]> {
  const needed = [...new Set([...grids, ...grids.map(finerOf)])];
  const fields = await inTurn(needed, (nodes) => curvedField(objects, nodes, context));
  return grids.map((nodes) => {
    const [coarse, fine] = [nodes, finerOf(nodes)].map((count) => fields[needed.indexOf(count)]);
    const stride = (finerOf(nodes) - 1) / (nodes - 1);
    const gapAt = (i: number, j: number): number => coarse(i, j) - fine(stride * i, stride * j);
    return maxAbs(Array.from({ length: nodes ** 2 }, (_, k) => gapAt(k % nodes, Math.floor(k / nodes))));
  });
}

const doubled = (nodes: number): number => 2 * nodes - 1;
const orderOf = (grids: number[], errors: number[]): number =>
  fitOrder(
    grids.map((nodes) => nodes - 1),
    errors,
  ) ?? NaN;

const discChange = (nodes: number, expected: number): PaperCase => ({
  name: `Gold disc, the change from N = ${nodes}`,
  isSlow: nodes > 101,
  fitsFloat32: true,
  async run(context) {
    const [change] = await differences(DISC, [nodes], doubled, context);
    return [nearRelative("largest change in Ez", change, expected, 0.3, "prototype")];
  },
});

const discTable: PaperCase = {
  name: "Table 5, gold disc, against N = 1601",
  isSlow: true,
  async run(context) {
    const [grids, printed] = [
      [101, 201, 401, 801],
      [1.57e-2, 4.6e-3, 1.0e-3, 2.28e-4],
    ];
    const errors = await differences(DISC, grids, () => 1601, context);
    return errors.map((error, k) =>
      nearRelative(`error, N = ${grids[k]}`, error, printed[k], 0.3, "printed"),
    );
  },
};

const leafOrder = ([count, depth]: number[]): PaperCase => ({
  name: `${count} leaves`,
  isSlow: true,
  async run(context) {
    const grids = [101, 201, 401];
    const changes = await differences(leaves(count, depth), grids, doubled, context);
    return [atLeast("order, N = 101 to 801", orderOf(grids, changes), 1.7, "order")];
  },
});

const cornerTable: PaperCase = {
  name: "Table 8, three quarters of a disc, against N = 1601",
  isSlow: true,
  async run(context) {
    const [grids, printed] = [
      [201, 321, 401, 801],
      [6.1e-3, 5.7e-3, 2.7e-3, 2.9e-4],
    ];
    const errors = await differences(THREE_QUARTERS, grids, () => 1601, context);
    return [
      ...errors.map((error, k) => atMost(`error, N = ${grids[k]}`, error, 2 * printed[k], "printed")),
      atLeast("order", orderOf(grids, errors), 1.6, "order"),
    ];
  },
};

const LOSSLESS_METAL = {
  physics: "tm",
  materials: { medium: { epsilon: 2, poles: [{ kind: "drude", plasma: 1, damping: 0 }] } },
  solver: { resolution: 12 },
} satisfies Partial<Scene>;

export const cases: PaperCase[] = [
  exactField,
  ...[2, 4, 6].map(flatGold),
  criticalSteps,
  spectrum,
  discChange(101, 1.3e-2),
  discChange(201, 3.7e-3),
  discTable,
  ...[
    [2, 1 / 4],
    [3, 1 / 9],
    [4, 1 / 9],
    [5, 1 / 11],
  ].map(leafOrder),
  cornerTable,
  ...enduranceOfSchemes("mib-drude", ["order2"], {
    ...CLOSED_BOX,
    ...LOSSLESS_METAL,
    objects: CLOSED_BOX.objects.slice(0, 1),
  }),
  ...enduranceOfSchemes("mib-drude", ["order4", "order6"], { ...CLOSED_LINE, ...LOSSLESS_METAL }),
];
