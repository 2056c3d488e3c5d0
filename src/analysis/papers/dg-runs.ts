/** What the nodal DG cases share: starting a scene at an exact step, and measuring its fields element by element. */
import { CPU_CAPACITY, type Plan, planFor } from "../../engine/plan";
import type { Point } from "../../geometry/rings";
import { applyTo } from "../../mesh/reference";
import type { DgData } from "../../methods/nodal-dg/data";
import { nodalDg } from "../../methods/nodal-dg/descriptor";
import { discretise, type Extras } from "../../methods/nodal-dg/discretise";
import type { Domain } from "../../methods/nodal-dg/domain";
import { quadratureOn } from "../../methods/nodal-dg/matrices";
import { resolveOptions } from "../../methods/registry";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";

export interface DgRun {
  plan: Plan;
  domain: Domain;
}

/** Sets a scene up with the step that `chooseStep` picks, given the largest stable one. */
export function planDg(
  scene: Omit<ScenarioInput, "version">,
  chooseStep: (stableDt: number) => number,
  extras?: Extras,
): DgRun {
  const scenario = parseScenario({ ...scene, version: 1, solver: { ...scene.solver, method: nodalDg.id } });
  const resolution = scenario.solver.resolution ?? 1;
  const settings = { ...resolveOptions(nodalDg, scenario), resolution, capacity: CPU_CAPACITY };
  const discretisation = discretise(scenario, settings, { ...extras, chooseStep });
  return { plan: planFor(scenario, nodalDg, resolution, discretisation), domain: discretisation.domain };
}

/** The longest step within `share` of the limit that divides `time`. */
export const dividing =
  (time: number, share: number) =>
  (stableDt: number): number =>
    time / Math.ceil(time / (share * stableDt));

type State = Float64Array | Float32Array;

function nodalValues({ plan }: DgRun, state: State, triangle: number, component: number): number[] {
  const { stride, nodes } = (plan.program.data as DgData).shape;
  const start = (3 * triangle + component) * stride;
  return Array.from(state.subarray(start, start + nodes));
}

const sceneTriangles = ({ domain }: DgRun): number[] =>
  Array.from({ length: domain.firstAbsorber }, (_, triangle) => triangle);

/** Gives the largest error at the nodes, of one component of a state. */
export function nodalGauge(
  run: DgRun,
  component: number,
): (state: State, exact: (point: Point) => number) => number {
  const nodes = sceneTriangles(run).map((triangle) => run.domain.elements.nodesOf(triangle));
  const { stride } = (run.plan.program.data as DgData).shape;
  return (state, exact) => {
    let largest = 0;
    nodes.forEach((points, triangle) =>
      points.forEach((point, node) => {
        largest = Math.max(
          largest,
          Math.abs(state[(3 * triangle + component) * stride + node] - exact(point)),
        );
      }),
    );
    return largest;
  };
}

/** √(∫ f² / area), with f given at each element's quadrature points. */
function rootMeanSquare(
  run: DgRun,
  valuesIn: (triangle: number, quadrature: ReturnType<typeof quadratureOn>) => number[],
): number {
  let [integral, area] = [0, 0];
  for (const triangle of sceneTriangles(run)) {
    const quadrature = quadratureOn(run.domain.elements, triangle);
    valuesIn(triangle, quadrature).forEach((value, q) => {
      integral += quadrature.weights[q] * value ** 2;
      area += quadrature.weights[q];
    });
  }
  return Math.sqrt(integral / area);
}

/** The error of u in the mean-square norm. */
export const meanError = (run: DgRun, state: State, exact: (point: Point) => number): number =>
  rootMeanSquare(run, (triangle, { points }) =>
    applyTo(run.domain.elements.reference.quadrature.values, nodalValues(run, state, triangle, 0)).map(
      (value, q) => value - exact(points[q]),
    ),
  );

/** The divergence of the in-plane field inside the elements, which is the curl of w, in the same norm. */
export function meanDivergence(run: DgRun, state: State): number {
  const { alongR, alongS } = run.domain.elements.reference.quadrature;
  return rootMeanSquare(run, (triangle, { metric: [xr, xs, yr, ys] }) => {
    const [wxr, wxs, wyr, wys] = [1, 2].flatMap((component) =>
      [alongR, alongS].map((slopes) => applyTo(slopes, nodalValues(run, state, triangle, component))),
    );
    return xr.map(
      (_, q) =>
        (ys[q] * wyr[q] - yr[q] * wys[q] - xr[q] * wxs[q] + xs[q] * wxr[q]) / (xr[q] * ys[q] - xs[q] * yr[q]),
    );
  });
}
