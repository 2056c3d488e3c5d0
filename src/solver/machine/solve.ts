/** One linear solve to a true residual, on either back end. */
import { withGpuErrors } from "../../gpu/device";
import { Readback } from "../../gpu/readback";
import { GpuResources } from "../../gpu/resources";
import type { Krylov, System } from "../../numerics/krylov/iterations";
import {
  type Layout,
  type Operation,
  repeatWhile,
  update,
  type Vector,
  Workspace,
} from "../../numerics/krylov/operations";
import { roundTo } from "../../numerics/scalar";
import { CpuMachine } from "./cpu";
import { GpuMachine } from "./gpu";

/** The recurrence's residual is read back once in this many iterations. */
const ITERATIONS_PER_READ = 25;
/** In float32 the true residual stops falling near here, so iterating on is wasted until it has been recomputed. */
const GPU_ROUND = 1e-4;

export interface Progress {
  iterations: number;
  /** Relative to the right side. */
  residual: number;
  /** Whether it was recomputed in float64, or is only what the recurrence claims. */
  isTrue: boolean;
  /** For a solve that is one of several, which it is. */
  stage?: string;
}

export interface SolveOptions {
  /** Without one, the solve runs on the CPU. */
  device?: GPUDevice;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface Solution {
  values: Float64Array;
  iterations: number;
  /** ‖b − Ax‖ / ‖b‖, in float64. */
  residual: number;
  readbacks: number;
}

export class StallError extends Error {
  override name = "StallError";

  constructor(
    what: string,
    readonly residual: number,
    advice = "",
  ) {
    super(
      `${what} stalled at a residual of ${roundTo(residual, 2)}, so there is no answer to show. ${advice}`.trim(),
    );
  }
}

type Routines = Record<"start" | "iterate", Operation[]>;

interface Runner {
  write(vector: Vector, values: Float64Array): void;
  /** Runs a routine, if one is named, and then reads some vectors. */
  run(name: keyof Routines | undefined, wanted: Vector[]): Promise<ArrayLike<number>[]>;
  dispose(): void;
}

/** It is shared, so that a series of short solves pauses too. */
let lastPause = 0;

function cpuRunner(layout: Layout, routines: Routines): Runner {
  const machine = new CpuMachine(layout, routines);
  return {
    write: (vector, values) => machine.view(vector).set(values),
    async run(name, wanted) {
      if (name) machine.run[name]();
      // A pause now and then lets messages through, such as one to cancel.
      if (performance.now() - lastPause > 50) {
        await new Promise((resolve) => setTimeout(resolve));
        lastPause = performance.now();
      }
      return wanted.map((vector) => machine.view(vector));
    },
    dispose: () => undefined,
  };
}

function gpuRunner(layout: Layout, routines: Routines, device: GPUDevice): Runner {
  const resources = new GpuResources(device);
  const machine = new GpuMachine(resources, layout);
  const kernels = { start: machine.compile(routines.start), iterate: machine.compile(routines.iterate) };
  const readback = new Readback(resources);
  return {
    write: ({ at }, values) => resources.write(machine.memory, values, at),
    run(name, wanted) {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      if (name) kernels[name](pass);
      pass.end();
      return readback.submit(
        encoder,
        wanted.map(({ at, size }) => ({ buffer: machine.memory, first: at, words: size })),
      );
    },
    dispose: () => resources.destroy(),
  };
}

export const lengthOf = (values: Float64Array): number =>
  Math.sqrt(values.reduce((total, value) => total + value * value, 0));

/** b − Ax, in float64. */
function residualOf({ size, apply }: System, right: Float64Array): (values: Float64Array) => Float64Array {
  const workspace = new Workspace();
  const [b, [x, r]] = [workspace.vector(right), workspace.vectors(2, size)];
  const machine = new CpuMachine(workspace, { residual: [...apply(x, r), update([r, [1, b], [-1, r]])] });
  return (values) => {
    machine.view(x).set(values);
    machine.run.residual();
    return machine.view(r);
  };
}

/**
 * Iterates in rounds, each on the true residual that the last has left, so float32 can reach any tolerance that
 * float64 can. Throws a `StallError` if a round gains nothing, or the iterations run out.
 */
export async function solveSystem(
  krylov: Krylov,
  system: System,
  right: Float64Array,
  { tolerance, mostIterations }: { tolerance: number; mostIterations: number },
  { device, signal, onProgress }: SolveOptions = {},
): Promise<Solution> {
  const workspace = new Workspace();
  const [[b, x], [goal]] = [workspace.vectors(2, system.size), workspace.scalars(1)];
  const iteration = krylov(workspace, system, goal);
  const iterate = [repeatWhile(iteration.isRunning, ITERATIONS_PER_READ, iteration.step(x))];
  const routines = { start: [...iteration.start(b, x), ...iterate], iterate };
  const runner = device
    ? await withGpuErrors(device, () => gpuRunner(workspace, routines, device))
    : cpuRunner(workspace, routines);

  const [trueResidual, fullLength] = [residualOf(system, right), lengthOf(right)];
  const solution = {
    values: new Float64Array(system.size),
    iterations: 0,
    residual: fullLength > 0 ? 1 : 0,
    readbacks: 0,
  };
  try {
    for (let remainder = right; solution.residual > tolerance;) {
      const { values, iterations: before, residual: entering } = solution;
      const scale = entering * fullLength;
      runner.write(
        b,
        remainder.map((value) => value / scale),
      );
      runner.write(goal, Float64Array.of(Math.max(tolerance / entering / 2, device ? GPU_ROUND : 0)));
      for (let name: keyof Routines = "start", goesOn = true; goesOn; name = "iterate") {
        const status = await runner.run(name, [iteration.residual, iteration.isRunning, iteration.count]);
        signal?.throwIfAborted();
        solution.readbacks++;
        solution.iterations = before + status[2][0];
        onProgress?.({ iterations: solution.iterations, residual: entering * status[0][0], isTrue: false });
        goesOn = status[1][0] !== 0 && solution.iterations < mostIterations;
      }
      const [correction] = await runner.run(undefined, [x]);
      solution.readbacks++;
      for (let i = 0; i < values.length; i++) values[i] += scale * correction[i];
      remainder = trueResidual(values);
      solution.residual = lengthOf(remainder) / fullLength;
      onProgress?.({ iterations: solution.iterations, residual: solution.residual, isTrue: true });
      const mayGoOn = solution.residual < 0.9 * entering && solution.iterations < mostIterations;
      if (!(solution.residual <= tolerance || mayGoOn))
        throw new StallError(`After ${solution.iterations} iterations the solve`, solution.residual);
    }
    return solution;
  } finally {
    runner.dispose();
  }
}
