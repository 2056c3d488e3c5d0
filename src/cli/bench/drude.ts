/** What a dispersive material costs. */
import type { Gpu } from "../../gpu/device";
import type { Physics } from "../../scenario/schema";
import { openNodeGpu } from "../node-gpu";
import { type Benchmark, compareRates, glassRod, type Measurement, updateRate } from "./measure";

const RESOLUTION = 200;
/** The rod keeps its name, so that nothing else in the scene changes. */
const DRUDE = { materials: { glass: { poles: [{ kind: "drude" as const, plasma: 1.4, damping: 0.2 }] } } };

async function race(physics: Physics, steps: number, gpu?: Gpu): Promise<Measurement> {
  const rates = await compareRates(
    () => updateRate(glassRod(physics, RESOLUTION, DRUDE), steps, gpu),
    () => updateRate(glassRod(physics, RESOLUTION), steps, gpu),
  );
  return {
    name: `Drude rod against glass, ${physics.toUpperCase()}, ${gpu ? "GPU" : "CPU"}`,
    atLeast: 0.8,
    ...rates,
  };
}

export const drudeRod: Benchmark = async () => {
  const onCpu = [await race("tm", 1000), await race("te", 1000)];
  const gpu = await openNodeGpu();
  return [...onCpu, await race("tm", 30, gpu), await race("te", 30, gpu)];
};
