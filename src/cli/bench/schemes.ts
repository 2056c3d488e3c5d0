/** The second-order-form schemes and the steppers for damped systems, against `conformal` on the same scene. */
import type { GpuBackend } from "../../engine/gpu-backend";
import { startSimulation } from "../../engine/run";
import type { Scenario } from "../../scenario/schema";
import type { OptionValue } from "../../solver/contract";
import { openNodeGpu } from "../node-gpu";
import { type Benchmark, compareRates, glassRod, type Measurement, updateRate } from "./measure";
import { bytesPerCell } from "./memory";

/** A glass rod in a metal box. Every method gives it the same cells, which different absorbers would not. */
const boxedRod = (method: string, resolution: number, options: Record<string, OptionValue> = {}): Scenario =>
  glassRod("tm", resolution, {
    domain: { min: [-1.25, -1.25], max: [1.25, 1.25], boundary: "pec" },
    sources: [{ kind: "point", at: [-0.8, 0.1], waveform: { kind: "continuous", frequency: 2 } }],
    monitors: [{ id: "probe", kind: "probe", at: [0.8, 0.1] }],
    solver: { method, resolution, options },
  });

/** All that a run holds on the GPU, over its cells. The picture that the page adds costs every method the same. */
async function solverMemory(scenario: Scenario): Promise<Omit<Measurement, "name">> {
  const simulation = await startSimulation(scenario, await openNodeGpu());
  await simulation.advance(2);
  const value = (simulation.backend as GpuBackend).resources.bytes / simulation.plan.program.cells;
  simulation.backend.dispose();
  const painted = await bytesPerCell(scenario);
  return { value, unit: "bytes", detail: `${painted.value.toFixed(1)} with the page's picture` };
}

export const fivePoint: Benchmark = async () => {
  const gpu = await openNodeGpu();
  const race = (resolution: number, steps: number, device?: typeof gpu): ReturnType<typeof compareRates> =>
    compareRates(
      () => updateRate(boxedRod("poisson", resolution), steps, device),
      () => updateRate(boxedRod("conformal", resolution), steps, device),
    );
  return [
    { name: "Five points against conformal, CPU", atLeast: 1, ...(await race(400, 400)) },
    { name: "Five points against conformal, GPU", atLeast: 1, ...(await race(400, 30, gpu)) },
    { name: "GPU memory a cell, five points", atMost: 16, ...(await solverMemory(boxedRod("poisson", 400))) },
  ];
};

export const schemes: Benchmark = async () => {
  const entries: [method: string, scheme?: string][] = [
    ["poisson", "p9"],
    ["poisson", "p13"],
    ["upwind", "uw2"],
    ["upwind", "uw4"],
    ["gdm"],
    ["convolution"],
    ["embedded"],
    ["mib"],
    ["mib-drude"],
    ["overset"],
    ["overset-upwind"],
    ["polar"],
    ["co2"],
    ["rk4"],
    ["co4"],
    ["gex4"],
    ["lex4"],
  ];
  const measurements: Measurement[] = [];
  for (const [method, scheme] of entries) {
    const rates = await compareRates(
      () => updateRate(boxedRod(method, 100, scheme ? { scheme } : {}), 200),
      () => updateRate(boxedRod("conformal", 100), 1000),
    );
    measurements.push({ name: `${(scheme ?? method).toUpperCase()} against conformal, CPU`, ...rates });
  }
  return measurements;
};
