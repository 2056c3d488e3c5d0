/** The 3D grid's memory, on a device with default limits. */
import { linspace } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import type { Benchmark, Measurement } from "./measure";
import { bytesPerCell } from "./memory";

const WAVEFORM = { kind: "pulse", frequency: 0.9, bandwidth: 1.6 } as const;

export const glassBall = (resolution: number, parts: Partial<ScenarioInput> = {}): Scenario =>
  parseScenario({
    version: 1,
    physics: "maxwell3d",
    domain: { min: [-1.25, -1.25, -1.25], max: [1.25, 1.25, 1.25] },
    materials: { glass: { epsilon: 2.25 } },
    objects: [{ shape: "sphere", center: [0, 0, 0], radius: 0.5, material: "glass" }],
    sources: [{ kind: "plane", waveform: WAVEFORM }],
    monitors: [{ id: "sigma", kind: "scattering", frequencies: linspace(0.5, 1.3, 9) }],
    solver: { method: "conformal", resolution },
    ...parts,
  });

/** Every buffer and texture of a 200³ run that has stepped and painted, over its cells. */
function measure(boundary: "pec" | "open"): Promise<Omit<Measurement, "name">> {
  const scenario = glassBall(80, {
    domain: { ...glassBall(1).domain, boundary },
    sources: [{ kind: "point", at: [0.8, 0, 0], waveform: WAVEFORM }],
    monitors: [],
  });
  return bytesPerCell(scenario, "Ez", "default");
}

export const solidMemory: Benchmark = async () => [
  {
    name: "GPU memory a cell, glass ball in a closed 200³ box, default limits",
    atMost: 48,
    ...(await measure("pec")),
  },
  { name: "The same with absorbers all round", ...(await measure("open")) },
];
