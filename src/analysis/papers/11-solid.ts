/** Li and others' Example 5: a ball with a Robin wall. */
import { advanceTo, startSimulation } from "../../engine/run";
import { nodeCount, placeAt, scenePlace } from "../../methods/heat/box";
import type { HeatData } from "../../methods/heat/data";
import { maxAbs } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import { atLeast, type CaseContext, lastOrder, type PaperCase, withinFactor } from "../checks";

const SHAPE = "sin(2*x) * cos(2*y) * sin(2*z)";
const SLOPE =
  "2 * (nx * cos(2*x) * cos(2*y) * sin(2*z) - ny * sin(2*x) * sin(2*y) * sin(2*z) + nz * sin(2*x) * cos(2*y) * cos(2*z))";
const END = 0.01;
/** Table 10: the nodes along each side of the paper's box, and the largest error. */
const PRINTED: Record<number, number> = { 33: 1.19e-3, 65: 1.21e-4 };

/** The nodes are the paper's. The box round them is smaller than its own, which changes nothing inside the ball. */
async function ballError(nodes: number, { gpu }: Pick<CaseContext, "gpu">): Promise<number> {
  const spacing = (4 * Math.PI) / 3 / (nodes - 1);
  const half = (Math.ceil(0.6 / spacing) + 0.5) * spacing;
  const scenario = parseScenario({
    version: 1,
    physics: "heat",
    heat: { heating: `${SHAPE} * (12 * cos(2*t) - 2 * sin(2*t))` },
    domain: { min: [-half, -half, -half], max: [half, half, half], boundary: "pec" },
    materials: {
      wall: { wall: { kind: "exchange", transfer: 1, temperature: `(${SHAPE} + ${SLOPE}) * cos(2*t)` } },
    },
    background: "wall",
    objects: [{ shape: "sphere", center: [0, 0, 0], radius: 0.6, material: "vacuum" }],
    initial: { u: SHAPE },
    solver: { resolution: 1 / spacing, until: END, options: { steps: 4, smoothStart: false } },
  });
  const simulation = await startSimulation(scenario, gpu);
  await advanceTo(simulation, END);
  const state = await simulation.backend.readState();
  simulation.backend.dispose();
  const { box } = simulation.plan.program.data as HeatData;
  const errors = Array.from({ length: nodeCount(box) }, (_, node) => {
    const [x, y, z] = scenePlace(box, placeAt(box, node));
    return state[nodeCount(box) + node] > 0
      ? state[node] - Math.sin(2 * x) * Math.cos(2 * y) * Math.sin(2 * z) * Math.cos(2 * END)
      : 0;
  });
  return maxAbs(errors);
}

export const table10 = (sizes: number[]): PaperCase => ({
  name: `Table 10, a ball, N = ${sizes.join(" and ")}`,
  isSlow: sizes.length > 1,
  fitsFloat32: true,
  async run(context) {
    const errors: number[] = [];
    for (const nodes of sizes) {
      await context.pause();
      errors.push(await ballError(nodes, context));
    }
    const checks = sizes.map((nodes, i) =>
      withinFactor(`largest error, N = ${nodes}`, errors[i], PRINTED[nodes], 3, "printed"),
    );
    return sizes.length > 1 ? [...checks, atLeast("order", lastOrder(errors), 3, "order")] : checks;
  },
});
