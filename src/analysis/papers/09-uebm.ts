/** The cases of Deng and Cai. Each takes the incoming wave at its open ends from the exact solution. */
import { flatLayersOf } from "../../geometry/flat-layers";
import type { Point } from "../../geometry/rings";
import type { JumpCondition, State } from "../../methods/uebm/interface";
import { uebmKind, UpwindedScheme } from "../../methods/uebm/scheme";
import { add, type Complex, complex, polar, scale } from "../../numerics/complex";
import { maxAbs, sum, TAU } from "../../numerics/scalar";
import { scaleTerms, sumTerms, type Terms, weighTerms } from "../../numerics/sparse";
import { parseScenario } from "../../scenario/parse";
import { toScene } from "../../staggered/grid";
import type { Scheme, SchemeContext } from "../../stencil/scheme";
import type { Sites } from "../../stencil/sites";
import {
  atLeast,
  atMost,
  type CaseContext,
  lastOrder,
  near,
  nearRelative,
  type PaperCase,
  withinFactor,
} from "../checks";
import { fitOrder } from "../convergence/order";
import { CLOSED_LINE, endurance } from "./endurance";
import {
  type Harmonic,
  harmonicRun,
  type Inputs,
  inTurn,
  nodesFrom,
  type Scene,
  setUp,
  sitesOf,
  staircasedKind,
  stepTo,
  valueAt,
} from "./stencil-runs";

interface Problem {
  scene: Scene;
  /** The exact wave in each material. */
  waves: Record<string, Harmonic>;
  /** For a 1D problem whose solution jumps: where, and the diagonal of R on each side. */
  jump?: { at: number; factors: number[] };
}

const DENSE = "dense";

/** Where an interface meets an open end, each correction reads what the other replaces, so the state must hold both. */
function withCorrectedState(scheme: UpwindedScheme, sites: Sites, inputRates: Map<number, Terms>): Scheme {
  const rateOf = (column: number): Terms => {
    if (column < 0) return inputRates.get(column) ?? [];
    const { plane, point } = sites.locate(column);
    return scheme.rate(plane, point, () => []);
  };
  return {
    gain: (plane, node) => scheme.gain(plane, node),
    slope: scheme.slope,
    rate: (plane, node) =>
      sumTerms(scheme.value(plane, node).map(([column, weight]) => [weight, rateOf(column)])),
  };
}

/** The relative errors in u and in all fields, over the nodes and the interface states. */
async function solve(
  { scene, waves, jump }: Problem,
  { until, ratio, order = 4 }: { until: number; ratio: number; order?: number },
  context: CaseContext,
): Promise<{ scalar: number; all: number }> {
  const names = Object.keys(waves);
  const inputs: Inputs = (source, quadrature, time) =>
    (quadrature ? Math.sin : Math.cos)(waves[names[source]].omega * time);
  const schemes: UpwindedScheme[] = [];
  const full = { ...scene, solver: { ...scene.solver, method: "uebm" } };
  const closure = {
    layers: flatLayersOf(parseScenario({ ...full, version: 1 })),
    degree: order - 1,
    damping: 0,
  };
  const create = (schemeContext: SchemeContext): Scheme => {
    const { sites, input } = schemeContext;
    const exact = (name: string, at: Point, plane: number): Terms => {
      const { re, im } = waves[name].amplitude(plane, at, name);
      return weighTerms(
        [re, im],
        [false, true].map((quadrature) => input(names.indexOf(name), quadrature)),
      );
    };
    const outside = (axis: number, node: Point): State => {
      const [{ name }, at] = [sites.patch.regions[sites.regionAt(node)].fill, toScene(sites.grid, node)];
      return [exact(name, at, 0), exact(name, at, 1 + axis)];
    };
    const jumpOf = ({ at, factors: [below, above] }: Required<Problem>["jump"]): JumpCondition => {
      const [u, w] = [0, 1].map((plane) =>
        weighTerms(
          [-below, above],
          names.map((name) => exact(name, [at, 0], plane)),
        ),
      );
      return {
        below: [
          [below, 0],
          [0, below],
        ],
        above: [
          [above, 0],
          [0, above],
        ],
        data: [u, w],
      };
    };
    const scheme = new UpwindedScheme(schemeContext, closure, { outside, jump: jump && jumpOf(jump) });
    schemes.push(scheme);
    const inputRates = new Map(
      names.flatMap((name, source) => {
        const [cos, sin] = [false, true].map((quadrature) => sumTerms([[1, input(source, quadrature)]]));
        const { omega } = waves[name];
        return [
          [cos[0][0], scaleTerms(sin, -omega)],
          [sin[0][0], scaleTerms(cos, omega)],
        ] as const;
      }),
    );
    return withCorrectedState(scheme, sites, inputRates);
  };
  const experiment = setUp(full, { ...uebmKind(closure), create });
  const [{ sites, program }, [scheme]] = [experiment, schemes];

  const nameAt = (node: Point): string => sites.patch.regions[sites.regionAt(node)].fill.name;
  const exactAt = (name: string, plane: number, at: Point, time: number): number =>
    valueAt(waves[name].amplitude(plane, at, name), waves[name].omega * time);
  const all = sitesOf(sites, 3);
  const initial = new Float64Array(program.data.size);
  for (const { index, plane, point, at } of all) initial[index] = exactAt(nameAt(point), plane, at, 0);
  const steps = Math.round(until / (ratio * sites.grid[0].spacing));
  const state = await stepTo(experiment, context, { until, steps, inputs, initial });

  const times = program.signals.filter(({ timeOffset }) => timeOffset === 0);
  const read = (column: number): number =>
    column >= 0 ? state[column] : inputs(times[-1 - column].source, times[-1 - column].quadrature, until);
  const compare = (
    plane: number,
    terms: Terms,
    name: string,
    at: Point,
  ): { plane: number; exact: number; error: number } => {
    const exact = exactAt(name, plane, at, until);
    return { plane, exact, error: sum(terms.map(([column, weight]) => weight * read(column))) - exact };
  };
  const compared = all.flatMap(({ plane, point, at }) => {
    const cut = plane < 2 ? scheme.interfaceBeside(0, point, 1) : undefined;
    const limits = cut?.limits.map((limit, side) =>
      compare(
        plane,
        limit[plane],
        nameAt(cut.nodes[side][0]),
        toScene(sites.grid, [cut.crossing.position, point[1]]),
      ),
    );
    return [compare(plane, scheme.value(plane, point), nameAt(point), at), ...(limits ?? [])];
  });
  const size = maxAbs(compared.map(({ exact }) => exact));
  const largest = (items: typeof compared): number => maxAbs(items.map(({ error }) => error)) / size;
  return { scalar: largest(compared.filter(({ plane }) => plane === 0)), all: largest(compared) };
}

/** A line of so many intervals, of another material beyond `cut`. */
function line([min, max]: number[], intervals: number, cut: number, epsilon: number, mu: number): Scene {
  const { domain, resolution } = nodesFrom([min], [max], intervals);
  return {
    physics: "tm",
    domain,
    materials: { [DENSE]: { epsilon, mu } },
    objects: [{ shape: "rectangle", center: [cut + 1], size: [2], material: DENSE }],
    solver: { method: "embedded", resolution },
  };
}

const K = 8 * Math.PI;

/** (4.1): speeds 1 and 3, with the interface θ of a cell past the middle. */
function twoSpeeds(intervals: number, theta: number): Problem {
  const at = 0.5 + theta / intervals;
  const standing = (speed: number): Harmonic => ({
    omega: K * speed,
    amplitude: (plane, [x]) => (plane === 0 ? complex(Math.sin(K * x)) : complex(0, -Math.cos(K * x))),
  });
  return {
    scene: line([0, 1], intervals, at, 1 / 3, 1 / 3),
    waves: { vacuum: standing(1), [DENSE]: standing(3) },
    jump: { at, factors: [1, 1] },
  };
}

const TABLE_1 = [
  [0.103, 0.0505, 0.0248, 0.0123],
  [0.0159, 0.00438, 0.00111, 0.000278],
  [0.004, 0.000414, 4.87e-5, 6.18e-6],
  [0.00352, 0.000201, 1.27e-5, 7.9e-7],
];

const ghostDegree = (order: number): PaperCase => ({
  name: `Table 1, ghosts of degree ${order - 1}`,
  async run(context) {
    const grids = [100, 200, 400];
    const errors = await inTurn(
      grids,
      async (n) => (await solve(twoSpeeds(n, 0.5), { until: 10, ratio: 0.05, order }, context)).all,
    );
    const checks = errors.map((error, k) => {
      const [quantity, printed] = [`error, N = ${grids[k]}`, TABLE_1[order - 1][k]];
      return order === 4
        ? nearRelative(quantity, error, printed, 0.25, "printed")
        : withinFactor(quantity, error, printed, 1.5, "printed");
    });
    return [...checks, near("order", lastOrder(errors), order, 0.3, "order")];
  },
});

const TABLE_2: [label: string, theta: number, errors: number[]][] = [
  ["1e-8", 1e-8, [0.00299, 0.00027, 1.9e-5]],
  ["1/4", 0.25, [0.00299, 0.000214, 1.48e-5]],
  ["1/2", 0.5, [0.0035, 0.000204, 1.28e-5]],
  ["3/4", 0.75, [0.00473, 0.000274, 1.69e-5]],
  ["1 − 1e-8", -1e-8, [0.0041, 0.000207, 1.7e-5]],
];

const cellFraction =
  (isSlow: boolean) =>
  ([label, theta, printed]: (typeof TABLE_2)[number]): PaperCase => ({
    name: `Table 2, θ = ${label}${isSlow ? ", finer grids" : ""}`,
    isSlow,
    async run(context) {
      const levels = isSlow ? [1, 2] : [0, 1];
      const errors = await inTurn(
        levels,
        async (k) => (await solve(twoSpeeds(100 * 2 ** k, theta), { until: 100, ratio: 0.2 }, context)).all,
      );
      return [
        ...levels.map((k, i) =>
          withinFactor(`error, N = ${100 * 2 ** k}`, errors[i], printed[k], 3, "printed"),
        ),
        atLeast("order", lastOrder(errors), 3.5, "order"),
      ];
    },
  });

const stability: PaperCase = {
  name: "One step limit for every θ",
  async run(context) {
    const checks = await inTurn(TABLE_2, async ([label, theta]) => {
      const [stable, unstable] = await inTurn(
        [0.68, 0.69],
        async (ratio) => (await solve(twoSpeeds(100, theta), { until: 100, ratio }, context)).all,
      );
      return [
        atMost(`θ = ${label}: error at Δt/Δx = 0.68`, stable, 1, "printed"),
        atLeast(`θ = ${label}: error at Δt/Δx = 0.69`, Math.min(unstable || Infinity, 1e300), 1, "printed"),
      ];
    });
    return checks.flat();
  },
};

const advection: PaperCase = {
  name: "Advection with jumps in speed and value",
  async run(context) {
    // Both media have the same impedance, so a wave with w = u only moves forwards, as the scalar of section 2 does.
    const moving = (speed: number, k: number): Harmonic => ({
      omega: k * speed,
      amplitude: (_, [x]) => polar(1, k * x),
    });
    const errors = await inTurn([100, 200], async (intervals) => {
      const at = 0.5 + 0.3 / intervals;
      const waves = { vacuum: moving(1, K), [DENSE]: moving(3, K / 2) };
      const problem = {
        scene: line([0, 1], intervals, at, 1 / 3, 1 / 3),
        waves,
        jump: { at, factors: [1, 3] },
      };
      return (await solve(problem, { until: 2, ratio: 0.2 }, context)).all;
    });
    return [atLeast("order", lastOrder(errors), 3.7, "order")];
  },
};

/** A wave on (ε, μ) = (10, 2), as section 4.2 has it. */
const REFLECTED: Harmonic = {
  omega: TAU,
  amplitude(plane, [z], material): Complex {
    const impedance = Math.sqrt(2 / 10);
    const r = (impedance - 1) / (impedance + 1);
    if (material === DENSE)
      return scale(polar(1 + r, -TAU * Math.sqrt(20) * z), plane === 0 ? 1 : -1 / impedance);
    return add(polar(plane === 0 ? 1 : -1, -TAU * z), polar(r, TAU * z));
  },
};

async function maxwellError(end: number, intervals: number, context: CaseContext): Promise<number> {
  const problem = {
    scene: line([-0.5, end], intervals, 0, 10, 2),
    waves: { vacuum: REFLECTED, [DENSE]: REFLECTED },
  };
  return (await solve(problem, { until: 100, ratio: 0.5 }, context)).all;
}

/** Its H nodes lie where the other scheme's nodes do. */
async function yeeError(end: number, intervals: number, context: CaseContext): Promise<number> {
  const h = (end + 0.5) / intervals;
  const run = harmonicRun(
    line([-0.5 - h / 2, end + h / 2], intervals + 1, 0, 10, 2),
    staircasedKind(0),
    REFLECTED,
    true,
  );
  return maxAbs(await run.errorsAfter(100, Math.round(200 / h), context));
}

const GRIDS = [50, 100, 200, 400];

const maxwell: PaperCase = {
  name: "Table 3, jumps in ε and μ",
  async run(context) {
    const rows = [
      [100, 5.89e-3],
      [200, 2.92e-4],
      [400, 1.56e-5],
    ];
    const checks = await inTurn(rows, async ([n, printed]) =>
      nearRelative(`error, N = ${n}`, await maxwellError(0.5, n, context), printed, 0.03, "printed"),
    );
    const yee = await inTurn(GRIDS, (n) => yeeError(0.5, n, context));
    return [...checks, near("Yee: order", fitOrder(GRIDS, yee) ?? NaN, 2, 0.3, "order")];
  },
};

const offGrid: PaperCase = {
  name: "The same, with the interface off the grid",
  async run(context) {
    const errors = await inTurn(GRIDS, (n) => maxwellError(0.51, n, context));
    // On coarser grids, dispersion hides the error of the misplaced interface.
    const fine = [200, 400, 800];
    const yee = await inTurn(fine, (n) => yeeError(0.51, n, context));
    return [
      atLeast("order", fitOrder(GRIDS, errors) ?? NaN, 3.7, "order"),
      near("Yee: order, N = 200 to 800", fitOrder(fine, yee) ?? NaN, 1, 0.5, "order"),
    ];
  },
};

/** A guided mode of the slab |x| ≤ ½, on N × N cells of 2/N by 1/N. */
function slab(epsilon: number, cells: number): Problem {
  const ky = (TAU / 3) * Math.sqrt((1 + 3 * epsilon) / (epsilon - 1));
  const omega = (2 * TAU) / (3 * Math.sqrt(epsilon - 1));
  const mode: Harmonic = {
    omega,
    amplitude(plane, [x, y], material) {
      const [k, decay] = [TAU / 3, TAU / Math.sqrt(3)];
      const tail = Math.exp(decay * (0.5 - Math.abs(x)));
      const [profile, slope] =
        material === DENSE
          ? [2 * Math.cos(k * x), -2 * k * Math.sin(k * x)]
          : [tail, -Math.sign(x) * decay * tail];
      if (plane === 0) return complex(profile * Math.sin(ky * y));
      return complex(0, -(plane === 1 ? slope * Math.sin(ky * y) : ky * profile * Math.cos(ky * y)) / omega);
    },
  };
  const [hx, hy] = [2 / cells, 1 / cells];
  return {
    scene: {
      physics: "tm",
      domain: { min: [-1 - hx / 2, -hy / 2], max: [1 + hx / 2, 1 + hy / 2], boundary: "pec" },
      materials: { [DENSE]: { epsilon } },
      objects: [{ shape: "rectangle", center: [0, 0.5], size: [1, 2], material: DENSE }],
      solver: { resolution: cells, options: { cellAspect: 2 } },
    },
    waves: { vacuum: mode, [DENSE]: mode },
  };
}

const slabMode = (epsilon: number, printed: number[]): PaperCase => ({
  name: `Table 5, a slab of ε = ${epsilon}`,
  async run(context) {
    const errorAt = async (cells: number, until: number): Promise<number> =>
      (await solve(slab(epsilon, cells), { until, ratio: 0.2 }, context)).scalar;
    const errors = await inTurn([40, 80], (cells) => errorAt(cells, 1));
    return [
      ...errors.map((error, k) =>
        withinFactor(`error in Ez, N = ${40 * 2 ** k}`, error, printed[k], 4, "printed"),
      ),
      atLeast("order", lastOrder(errors), 3.3, "order"),
      atMost(
        "error at t = 10 over that at t = 1, N = 40",
        (await errorAt(40, 10)) / errors[0],
        10,
        "prototype",
      ),
    ];
  },
});

export const cases: PaperCase[] = [
  ...[1, 2, 3, 4].map(ghostDegree),
  ...[false, true].flatMap((isSlow) => TABLE_2.map(cellFraction(isSlow))),
  stability,
  advection,
  maxwell,
  offGrid,
  slabMode(2, [2.2e-4, 1.2e-5]),
  slabMode(4, [2.38e-4, 1.45e-5]),
  endurance("a slab in a cavity", { ...CLOSED_LINE, solver: { method: "uebm", resolution: 12 } }),
];
