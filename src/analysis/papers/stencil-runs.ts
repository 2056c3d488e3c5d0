/**
 * What the cases of the embedded-boundary papers share. They start from exact fields and take exact data on the
 * domain's edge, which no scenario can say, so they wrap a method's scheme before the engine's back ends step it.
 */
import { CPU_CAPACITY, type Plan, planFor } from "../../engine/plan";
import { cylinderHarmonics } from "../../exact/layers";
import type { Point } from "../../geometry/rings";
import { SLOTS } from "../../gpu/kernel";
import { methodById, resolveOptions } from "../../methods/registry";
import {
  add,
  type Complex,
  complex,
  conjugate,
  divide,
  polar,
  scale,
  subtract,
} from "../../numerics/complex";
import { sum } from "../../numerics/scalar";
import { type Terms, weighTerms } from "../../numerics/sparse";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import type { Program } from "../../solver/contract";
import { toScene } from "../../staggered/grid";
import type { StencilData } from "../../stencil/data";
import {
  applyDifference,
  drivingAxes,
  partnerOf,
  type Scheme,
  type SchemeContext,
  type SchemeKind,
  YEE_DIFFERENCE,
  YEE_KIND,
} from "../../stencil/scheme";
import { shifted, type Sites } from "../../stencil/sites";
import { discretise } from "../../stencil/solver";
import type { CaseContext } from "../checks";
import { withSimulation } from "./node-runs";

export type Scene = Omit<ScenarioInput, "version">;

/** The value at a time of what `SchemeContext.input` names. */
export type Inputs = (source: number, quadrature: boolean, time: number) => number;

export interface Experiment {
  plan: Plan;
  program: Program<StencilData>;
  sites: Sites;
}

export function setUp(scene: Scene, kind: SchemeKind): Experiment {
  const scenario = parseScenario({ ...scene, version: 1 });
  const method = methodById(scenario.solver.method);
  const resolution = scenario.solver.resolution ?? 1;
  const settings = { ...resolveOptions(method, scenario), resolution, capacity: CPU_CAPACITY };
  const seen: Sites[] = [];
  const create = (context: SchemeContext): Scheme => {
    seen.push(context.sites);
    return kind.create(context);
  };
  const discretisation = discretise(scenario, settings, { ...kind, create });
  return {
    plan: planFor(scenario, method, resolution, discretisation),
    program: discretisation.program,
    sites: seen[0],
  };
}

/** A domain whose outermost nodes lie at `min` and `max`, so many intervals apart along x. */
export function nodesFrom(
  min: number[],
  max: number[],
  intervals: number,
): Pick<Scene, "domain"> & { resolution: number } {
  const h = (max[0] - min[0]) / intervals;
  const domain = { min: min.map((x) => x - h / 2), max: max.map((x) => x + h / 2), boundary: "pec" as const };
  return { domain, resolution: 1 / h };
}

/** Gives the unknowns for which `rateAt` answers that rate of change, in place of the scheme's. */
export const prescribing = (
  kind: SchemeKind,
  rateAt: (context: SchemeContext, plane: number, point: Point) => Terms | undefined,
): SchemeKind => ({
  ...kind,
  create(context) {
    const scheme = kind.create(context);
    return {
      ...scheme,
      rate: (plane, point, currents) => rateAt(context, plane, point) ?? scheme.rate(plane, point, currents),
    };
  },
});

/** The state after so many equal steps. It may have blown up. */
export function stepTo(
  { plan, program }: Experiment,
  context: CaseContext,
  { until, steps, inputs, initial }: { until: number; steps: number; inputs: Inputs; initial?: Float64Array },
): Promise<ArrayLike<number>> {
  const dt = until / steps;
  const data = { ...program.data, initialState: initial };
  const stepped = { ...plan, program: { ...program, dt, data }, surveyStride: steps + 1 };
  return withSimulation(stepped, context, async ({ backend }) => {
    for (let firstTick = 1; firstTick <= steps; firstTick += SLOTS) {
      const ticks = Math.min(SLOTS, steps + 1 - firstTick);
      const signals = new Float64Array(ticks * program.signals.length);
      for (let slot = 0, at = 0; slot < ticks; slot++) {
        for (const { source, quadrature, timeOffset } of program.signals)
          signals[at++] = inputs(source, quadrature, (firstTick + slot - 1 + timeOffset) * dt);
      }
      await backend.run({ firstTick, ticks, signals, phases: [], view: undefined });
    }
    return backend.readState();
  });
}

export interface Site {
  index: number;
  plane: number;
  /** In grid coordinates, and in the scene. */
  point: Point;
  at: Point;
}

/** The sites of the first so many planes that lie outside metal. */
export function sitesOf(sites: Sites, planes: number): Site[] {
  return Array.from({ length: planes * sites.cells }, (_, index) => ({ index, ...sites.locate(index) }))
    .filter(({ plane, point }) => sites.isReal(plane, point) && !sites.isMetal(sites.regionAt(point)))
    .map((site) => ({ ...site, at: toScene(sites.grid, site.point) }));
}

/** A field Re(A exp(−iωt)). `amplitude` gives A for u or a flux, in the medium of that name. */
export interface Harmonic {
  omega: number;
  amplitude(plane: number, at: Point, material: string): Complex;
}

export const valueAt = ({ re, im }: Complex, phase: number): number =>
  re * Math.cos(phase) + im * Math.sin(phase);

/** The harmonic wave with this scalar, whose flux is grad u / (iωb). */
export function waveOf(
  omega: number,
  scalar: (at: Point, material: string) => Complex,
  bOf: (material: string) => number,
): Harmonic {
  const STEP = 1e-6;
  return {
    omega,
    amplitude(plane, at, material) {
      if (plane === 0) return scalar(at, material);
      const [low, high] = [-STEP, STEP].map((step) => scalar(shifted(at, plane - 1, step), material));
      return divide(subtract(high, low), complex(0, 2 * STEP * omega * bOf(material)));
    },
  };
}

const NEAR_AXIS = 1e-4;

/** The wave exp(ikx) on a cylinder of "glass" at the origin, or with `isReversed` the same run backwards in time. */
export function cylinderWave(omega: number, radius: number, [a, b]: number[], isReversed: boolean): Harmonic {
  const layers = [
    [1, 1],
    [a, b],
  ].map(([mass, inertia]) => {
    const k = complex(omega * Math.sqrt(mass * inertia));
    return { k, admittance: scale(k, 1 / inertia) };
  });
  const harmonics = cylinderHarmonics(layers, [radius], undefined);
  // The grid's symmetry gives many sites the same radius.
  const known = new Map<number, Complex[]>();
  const timed = (value: Complex): Complex => (isReversed ? conjugate(value) : value);
  const scalar = ([x, y]: Point, material: string): Complex => {
    const layer = material === "glass" ? 1 : 0;
    // On the axis only the first term is left, and the others would overflow.
    if (Math.hypot(x, y) < NEAR_AXIS) return timed(harmonics(layer, NEAR_AXIS)[0]);
    const r = Math.hypot(x, y);
    const key = Math.round(r * 1e14) * (2 * layer - 1);
    const factors = known.get(key) ?? harmonics(layer, r);
    known.set(key, factors);
    const angle = Math.atan2(y, x);
    const total = factors.reduce(
      (partial, factor, n) => add(partial, scale(factor, Math.cos(n * angle))),
      polar(1 - layer, omega * x),
    );
    return timed(total);
  };
  return waveOf(omega, scalar, (material) => (material === "glass" ? b : 1));
}

export interface HarmonicRun {
  sites: Sites;
  /** The error in u at each node, after so many steps. */
  errorsAfter(until: number, steps: number, context: CaseContext): Promise<number[]>;
}

/** Starts from the exact wave. If `isFed`, the outermost nodes follow it. */
export function harmonicRun(scene: Scene, kind: SchemeKind, wave: Harmonic, isFed: boolean): HarmonicRun {
  const { omega } = wave;
  const amplitudeAt = (sites: Sites, plane: number, point: Point): Complex =>
    wave.amplitude(plane, toScene(sites.grid, point), sites.patch.regions[sites.regionAt(point)].fill.name);
  const fed = prescribing(kind, ({ sites, input }, plane, point) => {
    const isOutermost = sites.axes.some((axis) => point[axis] < 2 || point[axis] > sites.grid[axis].size - 2);
    if (!isFed || !isOutermost) return undefined;
    const { re, im } = amplitudeAt(sites, plane, point);
    return weighTerms([omega * im, -omega * re], [input(0, false), input(0, true)]);
  });
  const experiment = setUp(scene, fed);
  const { sites, program } = experiment;
  const exact = sitesOf(sites, 3).map((site) => ({
    ...site,
    amplitude: amplitudeAt(sites, site.plane, site.point),
  }));
  const initial = new Float64Array(program.data.size);
  for (const { index, amplitude } of exact) initial[index] = amplitude.re;
  const inputs: Inputs = (_, quadrature, time) => (quadrature ? Math.sin : Math.cos)(omega * time);
  return {
    sites,
    async errorsAfter(until, steps, context) {
      const state = await stepTo(experiment, context, { until, steps, inputs, initial });
      return exact
        .filter(({ plane }) => plane === 0)
        .map(({ index, amplitude }) => state[index] - valueAt(amplitude, omega * until));
    },
  };
}

export const rootSumSquare = (values: readonly number[]): number =>
  Math.sqrt(sum(values.map((value) => value * value)));

/** The papers' comparison: Yee's differences under Runge–Kutta. A site on an interface takes the mean of both sides. */
export const staircasedKind = (interfaceAt = NaN): SchemeKind => ({
  ...YEE_KIND,
  reach: 1,
  create({ sites }) {
    const gain: Scheme["gain"] = (plane, point) => {
      const isOn = Math.abs(toScene(sites.grid, point)[0] - interfaceAt) < 1e-9;
      const sides = [-0.5, 0.5].map((side) => shifted(point, Math.max(plane - 1, 0), side));
      const isWalled = sites.isMetal(sites.regionAt(point)) && plane > 0;
      const regions = (isOn || isWalled ? sides : [point])
        .map((site) => sites.regionAt(site))
        .filter((region) => !sites.isMetal(region));
      const inertia = sum(regions.map((region) => sites.material(region)[plane === 0 ? "a" : "b"]));
      return inertia > 0 ? regions.length / inertia : 0;
    };
    const slope: Scheme["slope"] = (plane, axis, point) =>
      applyDifference(sites, YEE_DIFFERENCE, axis, point, (site) => sites.value(plane, site));
    const rate: Scheme["rate"] = (plane, point) => {
      const slopes = drivingAxes(sites, plane).map((axis) => slope(partnerOf(plane, axis), axis, point));
      return weighTerms(
        slopes.map(() => -gain(plane, point)),
        slopes,
      );
    };
    return { gain, slope, rate };
  },
});

/** The results of an asynchronous function on each item, one after another. */
export async function inTurn<Item, Outcome>(
  items: readonly Item[],
  run: (item: Item) => Promise<Outcome>,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const item of items) outcomes.push(await run(item));
  return outcomes;
}
