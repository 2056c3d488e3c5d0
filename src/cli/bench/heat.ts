/** How a step of heat flow grows with the grid. */
import { startSimulation } from "../../engine/run";
import { parseScenario } from "../../scenario/parse";
import { type Benchmark, type Measurement, median, REPEATS } from "./measure";

const SIDES = [128, 256, 512, 1024];

/** Seconds for a step inside a disc whose box has so many cells a side, at the usual step and BiCG's usual digits. */
async function stepTime(side: number): Promise<number> {
  const simulation = await startSimulation(
    parseScenario({
      version: 1,
      physics: "heat",
      domain: { min: [-1, -1], max: [1, 1], boundary: "pec" },
      materials: { air: { wall: { kind: "exchange", transfer: 1, temperature: 1 } } },
      background: "air",
      objects: [{ shape: "circle", center: [0.013, -0.021], radius: 0.85, material: "vacuum" }],
      solver: { resolution: (side + 1) / 2, options: { schur: "bicg" } },
    }),
  );
  await simulation.advance(2);
  const steps = Math.ceil((512 / side) ** 2);
  const times: number[] = [];
  for (let turn = 0; turn < REPEATS; turn++) {
    const started = performance.now();
    await simulation.advance(steps);
    times.push((performance.now() - started) / 1e3 / steps);
  }
  return median(times);
}

export const heatStep: Benchmark = async () => {
  const times: number[] = [];
  for (const side of SIDES) times.push(await stepTime(side));
  const costs = times.map((time, k) => time / (SIDES[k] ** 2 * Math.log(SIDES[k])));
  return SIDES.slice(1).map((side, k): Measurement => ({
    name: `A heat step over N log N, ${side}² against ${SIDES[k]}², CPU`,
    value: costs[k + 1] / costs[k],
    unit: "×",
    // Growth as N^1.25 would give 1.25.
    atMost: 1.25,
    detail: `${(1e3 * times[k + 1]).toFixed(0)} ms against ${(1e3 * times[k]).toFixed(0)} ms`,
  }));
};
