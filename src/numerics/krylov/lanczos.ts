/** Lanczos' recurrence for M⁻¹A in the inner product xᵀMy, and the functions of that matrix which it gives. */
import {
  assign,
  exceeds,
  larger,
  type Line,
  type LinearMap,
  minus,
  type Operation,
  over,
  plus,
  reduce,
  repeatWhile,
  root,
  type Scalar,
  slice,
  update,
  type Vector,
  type Workspace,
} from "./operations";

/** A is symmetric and semidefinite, and M is positive definite. */
export interface Pencil {
  size: number;
  stiffness: LinearMap;
  mass: LinearMap;
  inverseMass: LinearMap;
}

export class Lanczos {
  private readonly image: Vector;
  private readonly weights: Scalar[];

  constructor(
    workspace: Workspace,
    private readonly pencil: Pencil,
  ) {
    this.image = workspace.vector(pencil.size);
    this.weights = workspace.scalars(2);
  }

  /** Scales a vector to length 1, and keeps the length that it had. */
  normalise(vector: Vector, length: Scalar): Operation[] {
    const [shrink] = this.weights;
    return [
      ...this.pencil.mass(vector, this.image),
      reduce([[length, vector, this.image]], [length, root(length)], [shrink, over(1, length)]),
      update([vector, [shrink, vector]]),
    ];
  }

  /** Sets the matrix's next diagonal entry. */
  project(current: Vector, alpha: Scalar): Operation[] {
    return [...this.pencil.stiffness(current, this.image), reduce([[alpha, current, this.image]])];
  }

  /** Follows `project`. `beta` couples `previous` to `current`, and `nextBeta` will couple that to `next`. */
  extend(
    [previous, current, next]: Vector[],
    alpha: Scalar,
    beta: Scalar | 0,
    nextBeta: Scalar,
  ): Operation[] {
    const [onCurrent, onPrevious] = this.weights;
    return [
      ...this.pencil.inverseMass(this.image, next),
      assign([onCurrent, minus(0, alpha)], [onPrevious, minus(0, beta)]),
      update([next, [1, next], [onCurrent, current], [onPrevious, previous]]),
      ...this.normalise(next, nextBeta),
    ];
  }
}

/** The coefficients of f on [0, top], up to where they sink into rounding. */
export function chebyshevSeries(f: (x: number) => number, top: number): Float64Array {
  const POINTS = 512;
  const angles = Array.from({ length: POINTS }, (_, i) => (Math.PI * (i + 0.5)) / POINTS);
  const values = angles.map((angle) => f((top * (1 + Math.cos(angle))) / 2));
  const series = Float64Array.from(angles, (_, k) => {
    const total = values.reduce((partial, value, i) => partial + value * Math.cos(k * angles[i]), 0);
    return ((k === 0 ? 1 : 2) * total) / POINTS;
  });
  const end = series.findIndex((_, k) => k > 1 && Math.abs(series[k]) + Math.abs(series[k - 1]) < 1e-14);
  return series.slice(0, end < 0 ? POINTS : end);
}

export interface FunctionLimits {
  /** No eigenvalue lies above it. */
  top: number;
  mostVectors: number;
  /** The recurrence stops once a vector changes the correction to f(0) by less than this share. 0 fixes the dimension. */
  tolerance: number;
}

export interface MatrixFunction {
  apply: LinearMap;
  /** Another function of the same matrix, in the same work vectors. */
  sibling: (f: (eigenvalue: number) => number) => LinearMap;
  /** The vectors that the last application used, and the change that the last of them made. */
  dimension: Scalar;
  change: Scalar;
}

/** f(M⁻¹A) times a vector, from its Krylov space. */
export function matrixFunction(
  workspace: Workspace,
  pencil: Pencil,
  f: (eigenvalue: number) => number,
  { top, mostVectors, tolerance }: FunctionLimits,
): MatrixFunction {
  const lanczos = new Lanczos(workspace, pencil);
  const basis = workspace.vectors(mostVectors, pencil.size);
  const [diagonal, offDiagonal, weights] = workspace.vectors(3, mostVectors);
  const [length, isRunning, dimension, change] = workspace.scalars(4);

  const stage = (m: number, series: Vector): Operation[] => [
    ...(m === 0
      ? []
      : lanczos.extend(
          [basis[Math.max(m - 2, 0)], basis[m - 1], basis[m]],
          slice(diagonal, m - 1),
          m > 1 ? slice(offDiagonal, m - 2) : 0,
          slice(offDiagonal, m - 1),
        )),
    ...lanczos.project(basis[m], slice(diagonal, m)),
    { kind: "tridiagonal", diagonal, offDiagonal, series, top, result: slice(weights, 0, m + 1), change },
    assign(
      [dimension, plus(dimension, 1)],
      [isRunning, tolerance > 0 ? exceeds(change, larger(tolerance, "attainable")) : 1],
    ),
  ];
  const applying =
    (series: Vector): LinearMap =>
    (input, output) => [
      update([basis[0], [1, input]]),
      ...lanczos.normalise(basis[0], length),
      update([weights]),
      assign([isRunning, 1], [dimension, 0]),
      ...basis.map((_, m) => repeatWhile(isRunning, 1, stage(m, series))),
      update(
        [output],
        ...basis.map((vector, m): Line => [output, [1, output], [slice(weights, m), vector]]),
        [output, [length, output]],
      ),
    ];
  const sibling = (g: typeof f): LinearMap => applying(workspace.vector(chebyshevSeries(g, top)));
  return { apply: sibling(f), sibling, dimension, change };
}
