/** The GPU's kernels against the streaming limit, what monitors cost, and what threads and larger grids do. */
import { measureThroughput } from "../../analysis/throughput";
import type { GpuBackend } from "../../engine/gpu-backend";
import { startSimulation } from "../../engine/run";
import type { Scenario } from "../../scenario/schema";
import { openNodeGpu } from "../node-gpu";
import { nodeThreads } from "../threads";
import { type Benchmark, compareRates, glassRod, type Measurement, millions, updateRate } from "./measure";
import { glassBall } from "./solid";

const SINGLE = { precision: "single" } as const;

export const streaming: Benchmark = async () => {
  const { adapter, clock, rows } = await measureThroughput(await openNodeGpu());
  return rows.map(({ kernel, variant, cellsPerSecond, share: [value, least, most] }) => ({
    name: `Share of the streaming limit, ${kernel}`,
    value,
    unit: "×",
    atLeast: kernel.startsWith("conformal") ? 0.6 : undefined,
    detail: [
      `ratios ${least.toFixed(2)} to ${most.toFixed(2)}`,
      `${millions(cellsPerSecond)} cells/s`,
      ...(variant ? [variant] : []),
      `${adapter}, by ${clock}`,
    ].join("; "),
  }));
};

export const monitors: Benchmark = async () => {
  const gpu = await openNodeGpu();
  const probe = { id: "probe", kind: "probe", at: [0.8, 0.1] } as Scenario["monitors"][number];
  const rod = glassRod("tm", 200);
  const scenes = {
    "2D": { ...rod, monitors: [...rod.monitors, probe] },
    "3D": glassBall(24),
  };
  const measurements: Measurement[] = [];
  for (const [dimension, scenario] of Object.entries(scenes)) {
    for (const [backend, device, steps] of [
      ["GPU", gpu, 120],
      ["CPU", undefined, 1200],
    ] as const) {
      const count = dimension === "2D" ? steps : steps / 3;
      const ratio = await compareRates(
        () => updateRate({ ...scenario, monitors: [] }, count, device, SINGLE),
        () => updateRate(scenario, count, device, SINGLE),
      );
      measurements.push({
        name: `A step with monitors over one without, ${dimension}, ${backend}`,
        atMost: 1.1,
        ...ratio,
      });
    }
  }
  return measurements;
};

export const threads: Benchmark = async () => {
  const runs = { "2D": [glassRod("tm", 600), 1000], "3D": [glassBall(56, { monitors: [] }), 300] } as const;
  const measurements: Measurement[] = [];
  for (const [dimension, [scenario, steps]] of Object.entries(runs)) {
    const ratio = await compareRates(
      () => updateRate(scenario, steps, undefined, { ...SINGLE, threads: nodeThreads(2) }),
      () => updateRate(scenario, steps, undefined, SINGLE),
    );
    measurements.push({ name: `Two threads against one, ${dimension}`, atLeast: 1.6, ...ratio });
  }
  return measurements;
};

export const scaling: Benchmark = async () => {
  const gpu = await openNodeGpu();
  // With the absorbers, these are 320² and 1012² cells.
  const [small, large] = [115.2, 392].map((resolution) => glassRod("tm", resolution));
  const measurements: Measurement[] = [];
  const sizes = [];
  for (const scenario of [small, large]) {
    const { plan, backend } = await startSimulation(scenario, gpu);
    sizes.push({ cells: plan.program.cells, bytes: (backend as GpuBackend).resources.bytes });
    backend.dispose();
  }
  const growth = sizes[1].cells / sizes[0].cells;
  for (const [backend, device, steps] of [
    ["GPU", gpu, 30],
    ["CPU", undefined, 500],
  ] as const) {
    const ratio = await compareRates(
      async () => growth * (await updateRate(small, 10 * steps, device, SINGLE)),
      () => updateRate(large, steps, device, SINGLE),
    );
    const detail = ratio.detail.replace(/.*; /, "");
    measurements.push({
      name: `A step's time with ten times the cells, ${backend}`,
      atMost: 15,
      ...ratio,
      detail,
    });
  }
  const detail = `${growth.toFixed(2)} times the cells`;
  return [
    ...measurements,
    {
      name: "GPU memory with ten times the cells",
      value: sizes[1].bytes / sizes[0].bytes,
      unit: "×",
      atMost: 15,
      detail,
    },
  ];
};
