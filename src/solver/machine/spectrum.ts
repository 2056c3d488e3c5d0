/** Eigenvalues of M⁻¹A from Lanczos' recurrence, in float64. */
import { Lanczos, type Pencil } from "../../numerics/krylov/lanczos";
import { assign, update, Workspace } from "../../numerics/krylov/operations";
import { countBelow, eigenvalueAt, eigenvectorOf, type Tridiagonal } from "../../numerics/krylov/tridiagonal";
import { CpuMachine } from "./cpu";

/** The pencil's work vectors must come from the workspace given. */
export type PencilIn = (workspace: Workspace) => Pencil;

/** Repeatable noise in [−½, ½). */
export function noise(size: number, seed = 1): Float64Array {
  let state = seed;
  return Float64Array.from({ length: size }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32 - 0.5;
  });
}

export interface RitzPair {
  value: number;
  /** Some true eigenvalue lies within this distance. */
  error: number;
  /** The eigenvector, as a weight for each vector of the recurrence. */
  weights: number[];
}

/** The recurrence keeps only three vectors. Eigenvectors come from running it a second time. */
export class Recurrence {
  readonly matrix: Tridiagonal = { diagonal: [], offDiagonal: [] };
  private readonly restart: () => Float64Array;
  private readonly advance: () => [alpha: number, beta: number];

  constructor(pencilIn: PencilIn, start?: Float64Array) {
    const workspace = new Workspace();
    const pencil = pencilIn(workspace);
    const lanczos = new Lanczos(workspace, pencil);
    const [previous, current, next] = workspace.vectors(3, pencil.size);
    const [alpha, beta, nextBeta] = workspace.scalars(3);
    const machine = new CpuMachine(workspace, {
      start: [...lanczos.normalise(current, beta), assign([beta, 0])],
      step: [
        ...lanczos.project(current, alpha),
        ...lanczos.extend([previous, current, next], alpha, beta, nextBeta),
        update([previous, [1, current]], [current, [1, next]]),
        assign([beta, nextBeta]),
      ],
    });
    this.restart = () => {
      machine.view(current).set(start ?? noise(pencil.size));
      machine.run.start();
      return machine.view(current);
    };
    this.advance = () => {
      machine.run.step();
      return [machine.memory[alpha.at], machine.memory[beta.at]];
    };
    this.restart();
  }

  extend(steps: number): this {
    for (let step = 0; step < steps; step++) {
      const [alpha, beta] = this.advance();
      this.matrix.diagonal.push(alpha);
      this.matrix.offDiagonal.push(beta);
    }
    return this;
  }

  pairAt(rank: number): RitzPair {
    const value = eigenvalueAt(this.matrix, rank);
    const weights = eigenvectorOf(this.matrix, value);
    const last = weights.length - 1;
    return { value, error: Math.abs(this.matrix.offDiagonal[last] * weights[last]), weights };
  }

  /** Ascending, with so many more from `beyond` the top. Rounding makes the recurrence find an eigenvalue more than once. */
  pairsBetween(low: number, high: number, beyond = 0): RitzPair[] {
    const [first, end] = [low, high].map((bound) => countBelow(this.matrix, bound));
    return Array.from({ length: Math.min(end + beyond, this.matrix.diagonal.length) - first }, (_, i) =>
      this.pairAt(first + i),
    );
  }

  /** The eigenvectors. It yields after each step, so that the caller can pause. */
  *vectorsOf(pairs: readonly RitzPair[]): Generator<number, Float64Array[]> {
    const current = this.restart();
    const vectors = pairs.map(() => new Float64Array(current.length));
    for (let step = 0; step < this.matrix.diagonal.length; step++) {
      vectors.forEach((vector, k) => {
        const weight = pairs[k].weights[step];
        for (let i = 0; i < vector.length; i++) vector[i] += weight * current[i];
      });
      this.advance();
      yield step;
    }
    return vectors;
  }
}

/** The largest eigenvalue, from above, to within about this share of it. */
export function topEigenvalue(pencilIn: PencilIn, share = 2e-3): number {
  const recurrence = new Recurrence(pencilIn).extend(20);
  for (;;) {
    const steps = recurrence.extend(10).matrix.diagonal.length;
    const { value, error } = recurrence.pairAt(steps - 1);
    if (!(error > share * value) || steps >= 400) return value + error;
  }
}
