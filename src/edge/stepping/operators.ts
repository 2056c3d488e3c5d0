/** A system's matrices as operations in one workspace, with its mass solves. */
import { conjugateGradient, type System } from "../../numerics/krylov/iterations";
import type { Pencil } from "../../numerics/krylov/lanczos";
import {
  assign,
  identity,
  larger,
  type LinearMap,
  mapOf,
  type Matrix,
  repeatWhile,
  rowsOf,
  type Scalar,
  times,
  Workspace,
} from "../../numerics/krylov/operations";
import { groupInverse } from "../../numerics/sparse-algebra";
import { CpuMachine } from "../../solver/machine/cpu";
import { GPU_ATTAINABLE } from "../../solver/machine/gpu";
import { StallError } from "../../solver/machine/solve";
import { noise, topEigenvalue } from "../../solver/machine/spectrum";
import type { Mass, MaxwellSystem } from "../systems";

const MOST_ITERATIONS = 2000;

interface Prepared {
  system: System;
  isExact: boolean;
  /** The iterations that the GPU queues for each solve. */
  queued: number;
}

const prepared = new WeakMap<Mass, Prepared>();

/** Solves once in float64. */
function solveNow(
  system: System,
  right: Float64Array,
  tolerance: number,
): { values: Float64Array; iterations: number } {
  const workspace = new Workspace();
  const [b, x] = [workspace.vector(right), workspace.vector(right.length)];
  const cg = conjugateGradient(workspace, system, tolerance);
  const machine = new CpuMachine(workspace, {
    solve: [...cg.start(b, x), repeatWhile(cg.isRunning, MOST_ITERATIONS, cg.step(x))],
  });
  machine.run.solve();
  const [[isRunning], [residual], [iterations]] = [cg.isRunning, cg.residual, cg.count].map((scalar) =>
    machine.view(scalar),
  );
  if (isRunning) throw new StallError("A mass solve", residual, "The mesh has elements that are too flat.");
  return { values: machine.view(x).slice(), iterations };
}

function prepare(mass: Mass): Prepared {
  const known = prepared.get(mass);
  if (known) return known;
  const { inverse, isExact } = groupInverse(mass.matrix, mass.groups);
  const system = { size: rowsOf(mass.matrix), apply: mapOf(mass.matrix), precondition: mapOf(inverse) };
  const needed = isExact ? 0 : solveNow(system, noise(system.size), GPU_ATTAINABLE).iterations;
  const result = { system, isExact, queued: Math.ceil(1.25 * needed) + 4 };
  prepared.set(mass, result);
  return result;
}

export const solveMass = (mass: Mass, right: Float64Array, tolerance = 1e-13): ReturnType<typeof solveNow> =>
  solveNow(prepare(mass).system, right, tolerance);

export class Operators implements Pencil {
  readonly size: number;
  /** The largest residual at which a solve has run out of iterations. It stays 0 while all is well. */
  readonly stalled: Scalar;
  readonly mass: LinearMap;
  readonly inverseMass: LinearMap;
  readonly force: LinearMap;
  readonly curl: LinearMap;
  readonly inverseMagneticMass: LinearMap;
  /** F Mu⁻¹ K, whose eigenvalues against the mass are the squares of the angular frequencies. */
  readonly stiffness: LinearMap;

  constructor(
    readonly workspace: Workspace,
    readonly system: MaxwellSystem,
    private readonly tolerance: number,
  ) {
    const { curl, magneticMass } = system;
    this.size = system.space.size;
    [this.stalled] = workspace.scalars(1);
    this.mass = mapOf(system.mass.matrix);
    this.inverseMass = this.inverseOf(system.mass);
    this.force = this.chain(system.force);
    this.curl = curl ? mapOf(curl) : identity;
    this.inverseMagneticMass = magneticMass ? this.inverseOf(magneticMass) : identity;
    const [first, second] = workspace.vectors(2, curl ? rowsOf(curl) : 0);
    this.stiffness = curl
      ? (input, output) => [
          ...this.curl(input, first),
          ...this.inverseMagneticMass(first, second),
          ...this.force(second, output),
        ]
      : this.force;
  }

  chain(factors: readonly Matrix[]): LinearMap {
    const between = factors.slice(0, -1).map((factor) => this.workspace.vector(rowsOf(factor)));
    return (input, output) =>
      factors.flatMap((factor, i) => mapOf(factor)(between[i - 1] ?? input, between[i] ?? output));
  }

  inverseOf(mass: Mass): LinearMap {
    const { system, isExact, queued } = prepare(mass);
    if (isExact) return system.precondition;
    const cg = conjugateGradient(this.workspace, system, this.tolerance);
    return (right, solution) => [
      ...cg.start(right, solution),
      repeatWhile(cg.isRunning, MOST_ITERATIONS, cg.step(solution), queued),
      assign([this.stalled, larger(this.stalled, times(cg.isRunning, cg.residual))], [cg.isRunning, 0]),
    ];
  }
}

/** The square of the highest angular frequency, and the highest rate of loss, each from above. */
export function extremesOf(system: MaxwellSystem): { wave: number; damping: number } {
  const operatorsIn = (workspace: Workspace): Operators => new Operators(workspace, system, 1e-5);
  const { loss } = system;
  return {
    wave: topEigenvalue(operatorsIn),
    damping: loss ? topEigenvalue((workspace) => ({ ...operatorsIn(workspace), stiffness: mapOf(loss) })) : 0,
  };
}
