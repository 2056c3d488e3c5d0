/** What the cases on overlapping grids share: running a problem from its exact solution, and measuring the errors. */
import { CPU_CAPACITY, planFor } from "../../engine/plan";
import { advanceTo } from "../../engine/run";
import type { Wave } from "../../exact/round-waves";
import type { Point } from "../../geometry/rings";
import type { Layout } from "../../mesh/overlap";
import { methodById, resolveOptions } from "../../methods/registry";
import { type Complex, complex, divide, exp, multiply, scale } from "../../numerics/complex";
import { sum } from "../../numerics/scalar";
import { discretise, type Extras, type OverlapDiscretisation } from "../../overlap/discretise";
import { type ExactProblem, forEachIn } from "../../overlap/exact";
import { INTERIOR, type OverlapScheme } from "../../overlap/scheme";
import { parseScenario } from "../../scenario/parse";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import type { Options, OptionValue } from "../../solver/contract";
import type { CaseContext } from "../checks";
import { withSimulation } from "./node-runs";

export interface OverlapRun {
  method: string;
  schemeFor: (options: Options, scenario: Scenario) => OverlapScheme;
  /** It is TE, with E stepped, unless it says otherwise. */
  scene: Partial<ScenarioInput>;
  resolution: number;
  options?: Record<string, OptionValue>;
  layout?: Layout;
  until: number;
}

export const squareOf = (half: number): ScenarioInput["domain"] => ({
  min: [-half, -half],
  max: [half, half],
});

export const rodIn = (half: number, radius: number, epsilon?: number): Partial<ScenarioInput> => ({
  domain: squareOf(half),
  materials: epsilon ? { glass: { epsilon } } : {},
  objects: [{ shape: "circle", center: [0, 0], radius, material: epsilon ? "glass" : "pec" }],
});

export const UNIT_DISC: Partial<ScenarioInput> = {
  domain: squareOf(1.1),
  background: "pec",
  objects: [{ shape: "circle", center: [0, 0], radius: 1, material: "vacuum" }],
};

/** u and w for a wave that goes as exp(st), where b s w = −grad u, all times `factor`. */
export const fieldsOf =
  (wave: Wave, s: Complex, b = 1, factor = complex(1)) =>
  (at: Point): Complex[] =>
    wave(at).map((part, component) => multiply(factor, component === 0 ? part : divide(part, scale(s, -b))));

export const insetBy = (domain: Scenario["domain"], inset: number): Scenario["domain"] => ({
  ...domain,
  min: domain.min.map((low) => low + inset),
  max: domain.max.map((high) => high - inset),
});

/** Takes whole steps to the end. */
async function runOverlap(
  { method: id, schemeFor, scene, resolution, options, layout, until }: OverlapRun,
  extras: Extras,
  context: CaseContext,
): Promise<{ state: ArrayLike<number>; discretisation: OverlapDiscretisation; scheme: OverlapScheme }> {
  const solver = { method: id, resolution, options: { electricField: "stepped", ...options } };
  const drawn = parseScenario({ version: 1, physics: "te", ...scene, solver });
  // Nodes lie at the centres of cells. Half a cell in, the first that take exact data lie on the edge, as in the papers.
  const inset = extras.exact ? 0.5 / resolution : 0;
  const scenario = { ...drawn, domain: insetBy(drawn.domain, inset) };
  const method = methodById(id);
  const settings = { ...resolveOptions(method, scenario), resolution, capacity: 4 * CPU_CAPACITY };
  const scheme = schemeFor(settings, scenario);
  const chooseStep = (stableDt: number): number =>
    until / Math.ceil(until / (settings.options.courant * stableDt));
  const discretisation = discretise(scenario, settings, scheme, { ...extras, layout, chooseStep });
  const state = await withSimulation(
    planFor(scenario, method, resolution, discretisation),
    context,
    async (simulation) => {
      await advanceTo(simulation, until);
      return simulation.backend.readState();
    },
  );
  return { state, discretisation, scheme };
}

/** u at some points, when the run ends. */
export async function fieldAfter(
  run: OverlapRun,
  extras: Extras,
  points: Point[],
  context: CaseContext,
): Promise<number[]> {
  const { state, discretisation } = await runOverlap(run, extras, context);
  return points.map((at) =>
    sum(discretisation.sample(0, at).terms.map(([index, weight]) => weight * state[index])),
  );
}

export type Errors = Record<"Hz" | "Ex" | "Ey", number>;

/** The largest errors over the stepped nodes, for each quantity that the scheme fills: u first, then its rate or its poles. */
export async function errorsOf(
  run: OverlapRun,
  problem: ExactProblem,
  context: CaseContext,
): Promise<Errors[]> {
  const { state, discretisation, scheme } = await runOverlap(run, { exact: problem }, context);
  const { assembly, patches, exact } = discretisation;
  if (!exact) return [];
  return scheme.filled.map((quantity) => {
    const errors = [0, 0, 0];
    for (const patch of patches) {
      const factor = multiply(exact.factorOf(quantity, patch.medium.poles), exp(scale(problem.s, run.until)));
      forEachIn(patch, INTERIOR, (node) => {
        for (const component of assembly.components) {
          const wanted = multiply(exact.amplitudes[node][component], factor).re;
          const got = state[assembly.planeStart(quantity.plane, component) + node];
          errors[component] = Math.max(
            errors[component],
            Math.abs(got - wanted) / (quantity.isRate ? assembly.dt : 1),
          );
        }
      });
    }
    return { Hz: errors[0], Ey: errors[1], Ex: errors[2] };
  });
}

export const FIELDS = ["Ex", "Ey", "Hz"] as const;

/** A non-convex blob, drawn as a user would, with a few points. */
export const BLOB = [
  [0.62, 0],
  [0.42, 0.42],
  [0, 0.41],
  [-0.45, 0.45],
  [-0.65, 0],
  [-0.38, -0.43],
  [0.02, -0.56],
  [0.44, -0.42],
];

/** Glass and metal in a closed box, with just enough room for their grids at resolution 6. */
export const CRAMPED_BOX = {
  physics: "te",
  domain: { min: [0, 0], max: [7.2, 5], boundary: "pec" },
  materials: { medium: { epsilon: 2.25 } },
  objects: [
    { shape: "ellipse", center: [4.7, 2.5], size: [2.4, 2.3], angle: 25, material: "medium" },
    { shape: "circle", center: [1.88, 2.2], radius: 0.6, material: "pec" },
  ],
  sources: [{ kind: "point", at: [0.5, 4.4], waveform: { kind: "pulse", frequency: 0.4, bandwidth: 0.8 } }],
} satisfies Partial<ScenarioInput>;
