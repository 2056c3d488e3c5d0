/** What the cases on the node grid share: starting a scene at an exact step, and reading its nodes. */
import { CpuBackend } from "../../engine/cpu-backend";
import { GpuBackend } from "../../engine/gpu-backend";
import { type Plan, prepare } from "../../engine/plan";
import { Simulation } from "../../engine/simulation";
import { INCREMENT, type NodalData } from "../../nodal/data";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import { toScene } from "../../staggered/grid";
import type { CaseContext } from "../checks";

/** Errors below this are lost in float32's round-off, so a case on the GPU leaves out the runs that expect them. */
export const FLOAT32_FLOOR = 5e-5;

export type Scene = Omit<ScenarioInput, "version" | "physics">;

/** Sets a scalar scene up with the step that `chooseStep` picks, given the largest stable one. */
export async function planAt(scene: Scene, chooseStep: (stableDt: number) => number): Promise<Plan> {
  const planFor = (courant: number): Promise<Plan> =>
    prepare(
      parseScenario({
        ...scene,
        version: 1,
        physics: "scalar",
        solver: { ...scene.solver, options: { ...scene.solver?.options, courant } },
      }),
    );
  const { stableDt } = (await planFor(1)).program;
  return planFor(chooseStep(stableDt) / stableDt);
}

export async function withSimulation<Outcome>(
  plan: Plan,
  { gpu, pause }: CaseContext,
  use: (simulation: Simulation) => Promise<Outcome>,
): Promise<Outcome> {
  await pause();
  const backend = await (gpu ? GpuBackend.create(plan, gpu.device) : CpuBackend.create(plan));
  return use(new Simulation(plan, backend)).finally(() => backend.dispose());
}

export interface NodeValue {
  x: number;
  y: number;
  u: number;
  /** ∂u/∂t, for a one-step scheme. */
  v: number;
}

/** The domain's nodes, row by row. */
export async function readNodes({ plan, backend }: Simulation): Promise<NodeValue[]> {
  const { data, cells, dt } = plan.program;
  const { grid } = data as NodalData;
  const state = await backend.readState();
  return Array.from({ length: grid[0].count * grid[1].count }, (_, k) => {
    const [i, j] = [grid[0].first + (k % grid[0].count), grid[1].first + Math.floor(k / grid[0].count)];
    const [x, y] = toScene(grid, [i + 0.5, j + 0.5]);
    const node = j * grid[0].size + i;
    return { x, y, u: state[node], v: state[INCREMENT * cells + node] / dt };
  });
}
