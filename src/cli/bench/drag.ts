import { CpuBackend } from "../../engine/cpu-backend";
import { GpuBackend } from "../../engine/gpu-backend";
import { CPU_CAPACITY, type Plan, Planner } from "../../engine/plan";
import type { Physics, Scenario } from "../../scenario/schema";
import { openNodeGpu } from "../node-gpu";
import { type Benchmark, glassRod, type Measurement, median } from "./measure";

const CELLS_ACROSS = 1024;
const FULL_SET_UPS = 4;
const MOVES = 15;

/** A rod 100 cells across, on its way past a metal plate and a second rod, under a steady plane wave. */
function sceneAt(physics: Physics, material: string, move: number): Scenario {
  return glassRod(physics, CELLS_ACROSS / 20, {
    domain: { min: [-10, -10], max: [10, 10] },
    objects: [
      { shape: "rectangle", center: [3, -4], size: [4, 0.4], angle: 35, material: "pec" },
      { shape: "circle", center: [4, 4], radius: 1, material: "glass" },
      { shape: "circle", center: [-3 + 0.13 * move, 0.07 * move], radius: 1, material },
    ],
    sources: [{ kind: "plane", waveform: { kind: "continuous", frequency: 1 } }],
    monitors: [{ id: "probe", kind: "probe", at: [7, 0] }],
  });
}

/** From the edited scenario to a back end that is ready to step, with the copy that leaving the worker makes. */
async function measure<Backend extends { dispose(): void }>(
  name: string,
  scene: (move: number) => Scenario,
  create: (plan: Plan, previous?: Backend) => Promise<Backend>,
): Promise<Measurement> {
  const planner = new Planner(true);
  let backend: Backend | undefined;
  const times: number[] = [];
  for (let move = 0; move < FULL_SET_UPS + MOVES; move++) {
    const [scenario, previous, isDrag] = [scene(move), backend, move >= FULL_SET_UPS];
    const started = performance.now();
    const plan = structuredClone(await planner.prepare(scenario, CPU_CAPACITY, isDrag));
    backend = await create(plan, isDrag ? previous : undefined);
    times.push(performance.now() - started);
    previous?.dispose();
  }
  backend?.dispose();
  // The first set-up also compiles the code, so it would flatter the ratio.
  const [full, drag] = [median(times.slice(1, FULL_SET_UPS)), median(times.slice(FULL_SET_UPS))];
  return {
    name,
    value: drag / full,
    unit: "of a full set-up",
    atMost: 0.1,
    detail: `${drag.toFixed(0)} against ${full.toFixed(0)} ms`,
  };
}

export const dragUpdate: Benchmark = async () => {
  const { device } = await openNodeGpu();
  const measurements: Measurement[] = [];
  for (const [physics, material] of [
    ["tm", "glass"],
    ["te", "glass"],
    ["te", "pec"],
  ] as const) {
    const scene = (move: number): Scenario => sceneAt(physics, material, move);
    const name = `one drag update, ${physics} ${material} rod`;
    measurements.push(
      await measure<CpuBackend>(`${name}, CPU`, scene, (plan, previous) => CpuBackend.create(plan, previous)),
      await measure<GpuBackend>(`${name}, GPU`, scene, (plan, previous) =>
        GpuBackend.create(plan, device, previous),
      ),
    );
  }
  return measurements;
};
