/** The Krylov layer's overheads, how assembly scales, and each edge-element method's cost. */
import { massMatrix, stiffnessFactor } from "../../edge/assembly";
import { uniform } from "../../edge/medium";
import { tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { runScenario } from "../../engine/run";
import { GpuResources } from "../../gpu/resources";
import { plus } from "../../geometry/vectors";
import { evenLines, tetrahedralLattice } from "../../mesh/solid/lattice";
import { type SolidScene, vacuumScene } from "../../mesh/solid/scene";
import { conjugateGradient } from "../../numerics/krylov/iterations";
import { mapOf, multiply, type Operation, Workspace } from "../../numerics/krylov/operations";
import { sum } from "../../numerics/scalar";
import { diagonalMatrix, diagonalOf } from "../../numerics/sparse-algebra";
import { parseScenario } from "../../scenario/parse";
import { presetById } from "../../scenario/presets";
import { CpuMachine } from "../../solver/machine/cpu";
import { GpuMachine } from "../../solver/machine/gpu";
import { solveSystem } from "../../solver/machine/solve";
import { noise } from "../../solver/machine/spectrum";
import { openNodeGpu } from "../node-gpu";
import { type Benchmark, type Measurement, median, REPEATS } from "./measure";

const ROUNDS = 40;

/** No two cells are alike, so that assembly cannot share their matrices. */
function unevenCube(cubes: number): SolidScene {
  const mesh = tetrahedralLattice(evenLines(cubes), "five");
  const shakes = noise(3 * mesh.points.length);
  const points = mesh.points.map((point, i) =>
    point.some((at) => at % 1 === 0)
      ? point
      : plus(point, [shakes[3 * i], shakes[3 * i + 1], shakes[3 * i + 2]], 0.2 / cubes),
  );
  return vacuumScene({ ...mesh, points });
}

async function secondsFor(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1e3;
}

export const krylov: Benchmark = async () => {
  const space = tetrahedralSpace(unevenCube(10), 2);
  const matrix = massMatrix(space, uniform(1));
  const system = {
    size: space.size,
    apply: mapOf(matrix),
    precondition: mapOf(diagonalMatrix(diagonalOf(matrix).map((value) => 1 / value))),
  };
  const workspace = new Workspace();
  const [right, solution] = [workspace.vector(noise(space.size)), workspace.vector(space.size)];
  const cg = conjugateGradient(workspace, system, 0);
  const repeated = (operations: Operation[]): Operation[] =>
    Array.from({ length: ROUNDS }, () => operations).flat();
  const routines = {
    start: cg.start(right, solution),
    iterate: repeated(cg.step(solution)),
    multiply: repeated([multiply(matrix, right, solution)]),
  };

  const { device, name } = await openNodeGpu();
  const resources = new GpuResources(device);
  const gpu = new GpuMachine(resources, workspace);
  const onGpu = (operations: Operation[]): (() => Promise<unknown>) => {
    const kernel = gpu.compile(operations);
    return () => {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      kernel(pass);
      pass.end();
      device.queue.submit([encoder.finish()]);
      return device.queue.onSubmittedWorkDone();
    };
  };
  const backends: Record<string, Record<keyof typeof routines, () => unknown>> = {
    CPU: new CpuMachine(workspace, routines).run,
    [name]: {
      start: onGpu(routines.start),
      iterate: onGpu(routines.iterate),
      multiply: onGpu(routines.multiply),
    },
  };

  const measurements: Measurement[] = [];
  for (const [label, run] of Object.entries(backends)) {
    const ratios: number[] = [];
    for (let turn = 0; turn <= REPEATS; turn++) {
      await run.start();
      ratios.push((await secondsFor(run.iterate)) / (await secondsFor(run.multiply)));
    }
    const detail = `${space.size} unknowns, ${matrix.columns.length} entries, diagonal preconditioner`;
    measurements.push({
      name: `A CG iteration over its sparse product, ${label}`,
      value: median(ratios.slice(1)),
      unit: "×",
      atMost: 2,
      detail,
    });
  }
  resources.destroy();
  const { readbacks, iterations } = await solveSystem(
    conjugateGradient,
    system,
    noise(space.size),
    { tolerance: 1e-8, mostIterations: 5000 },
    { device },
  );
  const detail = `${readbacks} in ${iterations} iterations, to a true residual of 1e-8`;
  return [
    ...measurements,
    {
      name: "Read-backs in ten iterations",
      value: (10 * readbacks) / iterations,
      unit: "",
      atMost: 1,
      detail,
    },
  ];
};

export const assembly: Benchmark = async () => {
  const costOf = async (cubes: number): Promise<{ seconds: number; bytes: number }> => {
    const scene = unevenCube(cubes);
    let bytes = 0;
    const seconds = await secondsFor(() => {
      const space = tetrahedralSpace(scene, 1);
      const matrices = [massMatrix(space, uniform(1)), stiffnessFactor(space, uniform(1))];
      bytes = sum(
        matrices.map(
          ({ offsets, columns, weights }) => offsets.byteLength + columns.byteLength + weights.byteLength,
        ),
      );
    });
    return { seconds: seconds / scene.mesh.cells.length, bytes: bytes / scene.mesh.cells.length };
  };
  const runs: Record<"seconds" | "bytes", number>[][] = [];
  for (let turn = 0; turn < REPEATS; turn++) runs.push([await costOf(10), await costOf(22)]);
  return (["seconds", "bytes"] as const).map((key) => ({
    name: `Assembly's ${key} for each element, at 53,240 elements over 5,000`,
    value: median(runs.map(([small, large]) => large[key] / small[key])),
    unit: "×",
    atMost: 1.3,
    detail: `${runs[REPEATS - 1].map((cost) => cost[key].toPrecision(3)).join(" and ")} each`,
  }));
};

export const edgeElements: Benchmark = async () => {
  const runOf = async (id: string, method: string, resolution: number): ReturnType<typeof runScenario> => {
    const runUntil = (until: number): ReturnType<typeof runScenario> =>
      runScenario(
        parseScenario({ ...presetById(id).scenario, monitors: [], solver: { method, resolution, until } }),
      );
    // Compiling the code that they share would otherwise be charged to the first method.
    await runUntil(0.1);
    return runUntil(20);
  };
  const measurements: Measurement[] = [];
  const families: [preset: string, resolution: number, methods: string[]][] = [
    [
      "metal-box",
      10,
      ["leapfrog", "gautschi", "newmark", "edge-leapfrog", "mixed-fem", "nedelec", "curl-dg"],
    ],
    ["driven-box", 6, ["harmonic-dg", "adaptive-fem"]],
  ];
  for (const [id, resolution, [first, ...others]] of families) {
    const base = (await runOf(id, first, resolution)).seconds.total;
    for (const method of others) {
      const { seconds, cells, steps } = await runOf(id, method, resolution);
      measurements.push({
        name: `Time of ${method} over ${first} on "${id}", CPU`,
        value: seconds.total / base,
        unit: "×",
        detail: `${cells} unknowns, ${steps} steps`,
      });
    }
  }
  return measurements;
};
