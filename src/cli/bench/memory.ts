import type { GpuBackend } from "../../engine/gpu-backend";
import type { Quantity } from "../../engine/painter";
import { startSimulation } from "../../engine/run";
import type { Scenario } from "../../scenario/schema";
import { openNodeGpu } from "../node-gpu";
import { type Benchmark, glassRod, type Measurement } from "./measure";

/** Every buffer and texture of a run that is painting, over its cells. */
export async function bytesPerCell(
  scenario: Scenario,
  quantity: Quantity = "scalar",
  limits?: "default",
): Promise<Omit<Measurement, "name">> {
  const simulation = await startSimulation(scenario, await openNodeGpu(limits));
  await simulation.advance(2, { quantity, scattered: false, gain: 1, frequency: 1 });
  const { bytes } = (simulation.backend as GpuBackend).resources;
  const { cells } = simulation.plan.program;
  simulation.backend.dispose();
  return {
    value: bytes / cells,
    unit: "bytes",
    detail: `${(bytes / 2 ** 20).toFixed(1)} MiB for ${cells} cells`,
  };
}

export const gpuMemory: Benchmark = async () => {
  const lossy = glassRod("te", 400, { materials: { glass: { epsilon: 2.25, conductivity: 1 } } });
  return [
    { name: "GPU memory a cell, glass rod", atMost: 64, ...(await bytesPerCell(glassRod("te", 400))) },
    {
      name: "GPU memory a cell, lossy rod showing energy flow",
      atMost: 64,
      ...(await bytesPerCell(lossy, "flow")),
    },
  ];
};
