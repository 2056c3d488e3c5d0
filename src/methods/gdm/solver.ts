import { materialNamed, namesInUse } from "../../materials/fill";
import { centredStep } from "../../nodal/centred";
import type { NodalData } from "../../nodal/data";
import type { MemoryScheme } from "../../nodal/memory";
import { type Operator, plus, power, times, X, Y } from "../../nodal/operator";
import { nodalSolver } from "../../nodal/solver";
import type { OverlapData } from "../../overlap/data";
import { discretise } from "../../overlap/discretise";
import { overlapSteppers } from "../../overlap/steppers";
import type { Scenario } from "../../scenario/schema";
import type { OverlapScheme } from "../../overlap/scheme";
import type { Options, Program, Solver } from "../../solver/contract";
import { kernels } from "./kernels";
import { overlappingScheme } from "./overlapping";
import { stableStep } from "./stable-step";
import { startFaces, startNodes } from "./start";

/** (44). The paper gives no coefficient for order 2, so that one is ours. */
function dissipation(order: number, lambdaX: Operator, lambdaY: Operator): Operator {
  const [weight, degree] = order === 4 ? [5 / 576, 3] : [-1 / 32, 2];
  return times(weight, plus(times(lambdaX, power(X, degree)), times(lambdaY, power(Y, degree))));
}

const memoryScheme = (order: number): MemoryScheme => ({
  constants: { ORDER: order },
  termOf: ({ a0, a1, b0, b1 }, dt) => [a0 * dt ** 2, a1 * dt, b0 * dt ** 2, b1 * dt],
  stableStep: (poles, plainStep) => stableStep(poles, plainStep, order),
  start: startNodes,
  startFaces,
});

const onOneGrid = nodalSolver(({ choices, switches }) => {
  const order = choices.scheme === "order2" ? 2 : 4;
  return {
    stableStep: (rateX, rateY) => 1 / Math.hypot(rateX, rateY),
    step: (lambdaX, lambdaY) => centredStep(order, lambdaX, lambdaY),
    dissipation: switches.dissipation
      ? (lambdaX, lambdaY) => dissipation(order, lambdaX, lambdaY)
      : undefined,
    memory: memoryScheme(order),
  };
}, kernels);

/** On overlapping grids one material at most has poles. A conductivity counts as one. */
export function schemeFor({ choices }: Options, scenario: Scenario, isDamped = true): OverlapScheme {
  const counts = namesInUse(scenario)
    .map((name) => materialNamed(scenario, name))
    .map(({ poles = [], conductivity }) => poles.length + Number(conductivity !== 0));
  return overlappingScheme(choices.scheme === "order2" ? 2 : 4, Math.max(...counts), isDamped);
}

type Data = NodalData | OverlapData;

const steppersFor = ({ data }: Program<Data>): Omit<Solver<Data>, "discretise"> =>
  "passes" in data ? overlapSteppers : onOneGrid;

export const solver: Solver<Data> = {
  discretise: (scenario, settings) =>
    settings.choices.grids === "overlapping"
      ? discretise(scenario, settings, schemeFor(settings, scenario))
      : onOneGrid.discretise(scenario, settings),
  createCpu: (program) => steppersFor(program).createCpu(program),
  createGpu: (program, context) => steppersFor(program).createGpu(program, context),
};
