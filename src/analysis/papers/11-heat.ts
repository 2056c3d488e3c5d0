/** Li, Ren, Long, Boerman and Zhao: the four plane examples, each drawn as a scene with an exact solution. */
import { prepare } from "../../engine/plan";
import { advanceTo } from "../../engine/run";
import { nodeAt, nodeCount, toScene } from "../../methods/heat/box";
import type { HeatData } from "../../methods/heat/data";
import { maxAbs, TAU } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import type { OptionValue } from "../../solver/contract";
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
import { table10 } from "./11-solid";
import { endurance } from "./endurance";
import { withSimulation } from "./node-runs";

type Objects = NonNullable<ScenarioInput["objects"]>;

const HALF_BOX = Math.PI / 3;
const WAVE = "sin(7*x) * cos(7*y)";
const WAVE_SLOPE = "7 * (nx * cos(7*x) * cos(7*y) - ny * sin(7*x) * sin(7*y))";
const wave = (x: number, y: number): number => Math.sin(7 * x) * Math.cos(7 * y);

interface Solution {
  at(x: number, y: number, t: number): number;
  value: string;
  slope: string;
  initial: string;
  heating(beta: number): string;
}

/** (26) */
const SUM: Solution = {
  at: (x, y, t) => wave(x, y) + Math.cos(t),
  value: `${WAVE} + cos(t)`,
  slope: WAVE_SLOPE,
  initial: `${WAVE} + 1`,
  heating: (beta) => `${98 * beta} * ${WAVE} - sin(t)`,
};

/** (29) */
const PRODUCT: Solution = {
  at: (x, y, t) => wave(x, y) * Math.cos(t),
  value: `${WAVE} * cos(t)`,
  slope: `${WAVE_SLOPE} * cos(t)`,
  initial: WAVE,
  heating: (beta) => `${WAVE} * (${98 * beta} * cos(t) - sin(t))`,
};

const flower = (depth: number, petals: number): Objects[number] => ({
  shape: "polygon",
  material: "vacuum",
  points: Array.from({ length: 8000 }, (_, k) => {
    const angle = (TAU * k) / 8000;
    const radius = 0.5 + depth * Math.sin(petals * angle);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  }),
});
const disc = (material: string, x: number, radius: number): Objects[number] => ({
  shape: "circle",
  center: [x, 0],
  radius,
  material,
});
const half = (material: string, side: number): Objects[number] => ({
  shape: "rectangle",
  center: [2 * side, 0],
  size: [4, 4],
  material,
});

function arch(): Objects[number] {
  const arc = (radius: number): number[][] =>
    Array.from({ length: 2001 }, (_, k) =>
      [Math.cos, Math.sin].map((part) => radius * part((Math.PI * k) / 2000)),
    );
  const foot = (x: number): number[] => [x, -0.8];
  const points = [foot(0.8), ...arc(0.8), foot(-0.8), foot(-0.3), ...arc(0.3).reverse(), foot(0.3)];
  return { shape: "polygon", material: "vacuum", points };
}

interface Example {
  solution: Solution;
  background: string;
  objects: () => Objects;
}

const EXAMPLES: Record<number, Example> = {
  1: { solution: SUM, background: "dirichlet", objects: () => [flower(0.22, 3)] },
  2: { solution: SUM, background: "robin", objects: () => [flower(0.13, 5)] },
  3: {
    solution: PRODUCT,
    background: "robin",
    objects: () => [half("neumann", 1), disc("vacuum", -0.2, 0.5), disc("vacuum", 0.2, 0.5)],
  },
  4: { solution: PRODUCT, background: "robin", objects: () => [half("neumann", -1), arch()] },
};

interface Run {
  /** Along each side of the paper's box. */
  nodes: number;
  until: number;
  steps: number;
  beta?: number;
  options?: Record<string, OptionValue>;
}

function sceneFor({ solution, background, objects }: Example, run: Run): ScenarioInput {
  const { nodes, until, steps, beta = 1, options } = run;
  const spacing = (2 * HALF_BOX) / (nodes - 1);
  // Nodes lie at the centres of the domain's cells.
  const side = HALF_BOX + spacing / 2;
  return {
    version: 1,
    physics: "heat",
    heat: { diffusivity: beta, heating: solution.heating(beta) },
    domain: { min: [-side, -side], max: [side, side], boundary: "pec" },
    materials: {
      dirichlet: { wall: { kind: "fixed", temperature: solution.value } },
      neumann: { wall: { kind: "flux", flux: `${beta} * ${solution.slope}` } },
      robin: {
        wall: { kind: "exchange", transfer: beta, temperature: `${solution.value} + ${solution.slope}` },
      },
    },
    background,
    objects: objects(),
    initial: { u: solution.initial },
    solver: {
      method: "heat",
      resolution: 1 / spacing,
      until,
      options: { steps, smoothStart: false, ...options },
    },
  };
}

interface Errors {
  largest: number;
  rms: number;
  all: number[];
}

/** At the nodes inside, at the end. */
async function errorsOf(number: number, run: Run, context: CaseContext): Promise<Errors> {
  const example = EXAMPLES[number];
  const plan = await prepare(parseScenario(sceneFor(example, run)));
  const { box } = plan.program.data as HeatData;
  const state = await withSimulation(plan, context, async (simulation) => {
    await advanceTo(simulation, run.until);
    return simulation.backend.readState();
  });
  const all: number[] = [];
  for (let node = 0; node < nodeCount(box); node++) {
    const isInside = state[nodeCount(box) + node] > 0;
    if (isInside) all.push(state[node] - example.solution.at(...toScene(box, nodeAt(box, node)), run.until));
  }
  const rms = Math.sqrt(all.reduce((total, error) => total + error ** 2, 0) / all.length);
  return { largest: maxAbs(all), rms, all };
}

async function series(number: number, runs: Run[], context: CaseContext): Promise<Errors[]> {
  const errors: Errors[] = [];
  for (const run of runs) errors.push(await errorsOf(number, run, context));
  return errors;
}

/** The paper takes 10,000 steps. These give the same digits, since the error in time is far the smaller. */
const inSpace = (nodes: number): Run => ({ nodes, until: 0.1, steps: nodes > 129 ? 100 : 40 });
/** Steps this long magnify what a wall solve leaves, which at 6 digits would show in the table's second digit. */
const inTime = (steps: number, nodes = 257): Run => ({ nodes, until: 1, steps, options: { digits: 8 } });

const meanOrder = (errors: number[]): number =>
  Math.log2(errors[0] / errors[errors.length - 1]) / (errors.length - 1);

const TABLE_1: Record<number, number[]> = {
  65: [6.71e-5, 1.25e-5],
  129: [3.89e-6, 5.86e-7],
  257: [1.19e-7, 3.74e-8],
};
const TABLE_2: Record<number, number> = { 2: 8.19e-4, 4: 1.69e-4, 8: 4.18e-5, 16: 1.04e-5 };
const TABLE_3: Record<number, number> = { 0.01: 7.74e-6, 1: 1.38e-5, 1000: 1.29e-5 };
const TABLE_4: Record<number, number[]> = {
  65: [1.56e-3, 5.76e-4],
  129: [1.99e-4, 5.45e-5],
  257: [8.26e-6, 2.4e-6],
};

const table4 = (nodes: number): PaperCase => ({
  name: `Table 4: Robin wall, ${nodes} nodes`,
  isSlow: nodes > 129,
  fitsFloat32: nodes === 65,
  async run(context) {
    const { largest, rms } = await errorsOf(2, inSpace(nodes), context);
    return [
      nearRelative("largest error", largest, TABLE_4[nodes][0], 0.02, "printed"),
      nearRelative("root mean square error", rms, TABLE_4[nodes][1], 0.02, "printed"),
    ];
  },
});

const table1 = (grids: number[]): PaperCase => ({
  name: `Table 1: Dirichlet wall, to ${grids.at(-1)} nodes`,
  isSlow: grids.length > 2,
  async run(context) {
    const errors = await series(1, grids.map(inSpace), context);
    const note = "The paper leaves out its Dirichlet stencil, so only the size can match.";
    return [
      ...errors.flatMap(({ largest, rms }, k): Check[] => [
        { ...atMost(`largest error, ${grids[k]} nodes`, largest, 6 * TABLE_1[grids[k]][0], "printed"), note },
        atMost(`root mean square error, ${grids[k]} nodes`, rms, 2.5 * TABLE_1[grids[k]][1], "printed"),
      ]),
      atLeast("mean order", meanOrder(errors.map(({ largest }) => largest)), 3.7, "order"),
    ];
  },
});

const table2 = (counts: number[], isSlow: boolean): PaperCase => ({
  name: `Table 2: ${counts.join(" and ")} steps in time`,
  isSlow,
  async run(context) {
    const errors = await series(
      1,
      counts.map((steps) => inTime(steps)),
      context,
    );
    return errors.map(({ largest }, k) => {
      const steps = counts[k];
      return nearRelative(
        `largest error, ${steps} steps`,
        largest,
        TABLE_2[steps],
        steps > 2 ? 0.02 : 0.2,
        "printed",
      );
    });
  },
});

const table3: PaperCase = {
  name: "Table 3: diffusivities from 0.01 to 1000",
  isSlow: true,
  async run(context) {
    const betas = [0.01, 1, 1000];
    const errors = await series(
      1,
      betas.map((beta) => ({ ...inTime(100), beta })),
      context,
    );
    return errors.map(({ largest }, k) =>
      atMost(`largest error, β = ${betas[k]}`, largest, TABLE_3[betas[k]], "printed"),
    );
  },
};

const orderInTime = (table: number, example: number): PaperCase => ({
  name: `Table ${table}: order in time, example ${example}`,
  isSlow: true,
  async run(context) {
    const errors = (await series(example, [inTime(2), inTime(4)], context)).map(({ largest }) => largest);
    return [near("order", lastOrder(errors), 2, 0.15, "order")];
  },
});

/** The error in space would show on a coarser grid. */
const table7: PaperCase = {
  name: "Table 7: two discs with mixed walls, in time",
  isSlow: true,
  async run(context) {
    const [two, four] = await series(3, [inTime(2, 513), inTime(4, 513)], context);
    return [
      nearRelative("largest error, 2 steps", two.largest, 6.88e-4, 0.05, "printed"),
      nearRelative("largest error, 4 steps", four.largest, 1.69e-4, 0.05, "printed"),
    ];
  },
};

const mixedWalls = (example: number): PaperCase => ({
  name: `Example ${example}: mixed walls and corners, order in space`,
  isSlow: true,
  async run(context) {
    const errors = await series(example, [65, 129, 257].map(inSpace), context);
    return [atLeast("mean order", meanOrder(errors.map(({ largest }) => largest)), 3.4, "order")];
  },
});

const twoSolves: PaperCase = {
  name: "The stored inverse and BiCG agree",
  async run(context) {
    const runs = ["lu", "bicg"].map((schur) => ({ ...inTime(4, 65), options: { schur, digits: 13 } }));
    const [stored, iterated] = await series(3, runs, context);
    const gap = maxAbs(stored.all.map((error, node) => error - iterated.all[node]));
    return [atMost("largest difference", gap, 1e-10, "exact")];
  },
};

/** Nothing can leave, so any drift shows in the heat held. */
const insulated = endurance(
  "insulated all round",
  {
    physics: "heat",
    domain: { min: [0, 0], max: [2, 1], boundary: "pmc" },
    materials: { insulator: { wall: { kind: "flux" } } },
    background: "insulator",
    objects: [{ shape: "ellipse", center: [1.02, 0.51], size: [1.1, 0.8], angle: 25, material: "vacuum" }],
    initial: { u: "x" },
    solver: { resolution: 10, options: { schur: "lu" } },
  },
  0.01,
);

export const cases: PaperCase[] = [
  table4(65),
  table4(129),
  table1([65, 129]),
  table2([4], false),
  twoSolves,
  table10([33]),
  table10([33, 65]),
  table4(257),
  table1([65, 129, 257]),
  table2([2, 8, 16], true),
  table3,
  orderInTime(5, 2),
  table7,
  orderInTime(9, 4),
  mixedWalls(3),
  mixedWalls(4),
  insulated,
];
