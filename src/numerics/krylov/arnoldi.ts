/**
 * Functions of a matrix by Arnoldi's process in the plain inner product, stopped by a test on each entry: Figure 1 and
 * (3.12) of Botchev, Harutyunyan and van der Vegt.
 */
import { chebyshevSeries, type FunctionLimits, type MatrixFunction } from "./lanczos";
import {
  assign,
  countLarger,
  exceeds,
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
  times,
  update,
  type Vector,
  type Workspace,
} from "./operations";

/** The matrix is not symmetric in this inner product, so its Ritz values may pass its top eigenvalue. */
const OVERSHOOT = 1.25;

/** The matrix's eigenvalues must be real, and none negative. `tolerance` bounds each entry's last change over its correction to f(0). */
export function arnoldiFunction(
  workspace: Workspace,
  { size, apply }: { size: number; apply: LinearMap },
  f: (eigenvalue: number) => number,
  { top: highest, mostVectors, tolerance }: FunctionLimits,
): MatrixFunction {
  const top = OVERSHOOT * highest;
  const basis = workspace.vectors(mostVectors, size);
  const [w, last, moved, allowed] = workspace.vectors(4, size);
  const [diagonal, offDiagonal, weights] = workspace.vectors(3, mostVectors);
  const upper = workspace.vector((mostVectors * (mostVectors - 1)) / 2);
  const [length, factor, isRunning, dimension, change, unsettled] = workspace.scalars(6);

  const normalise = (source: Vector, target: Vector, norm: Scalar): Operation[] => [
    reduce([[norm, source, source]], [norm, root(norm)], [factor, over(1, norm)]),
    update([target, [factor, source]]),
  ];
  const orthogonalise = (m: number): Operation[] =>
    basis.slice(0, m + 1).flatMap((vector, i) => {
      const entry = i === m ? slice(diagonal, m) : slice(upper, (m * (m - 1)) / 2 + i);
      return [reduce([[entry, w, vector]], [factor, minus(0, entry)]), update([w, [1, w], [factor, vector]])];
    });
  const stage = (m: number, series: Vector, atZero: number, sum: Vector): Operation[] => [
    ...(m === 0 ? [] : normalise(w, basis[m], slice(offDiagonal, m - 1))),
    ...apply(basis[m], w),
    ...orthogonalise(m),
    {
      kind: "tridiagonal",
      diagonal,
      offDiagonal,
      upper,
      series,
      top,
      result: slice(weights, 0, m + 1),
      change,
    },
    update(
      [last, m === 0 ? [atZero, basis[0]] : [1, sum]],
      [sum],
      ...basis.slice(0, m + 1).map((vector, i): Line => [sum, [1, sum], [slice(weights, i), vector]]),
      [moved, [1, sum], [-1, last]],
      [allowed, [tolerance, sum], [-tolerance * atZero, basis[0]]],
    ),
    // An entry that is rounding alone may never settle, so a change too small to matter ends the process too.
    countLarger(
      [unsettled, moved, allowed],
      [dimension, plus(dimension, 1)],
      [isRunning, tolerance > 0 ? times(exceeds(unsettled, 0), exceeds(change, "attainable")) : 1],
    ),
  ];
  const sibling = (g: typeof f): LinearMap => {
    const series = workspace.vector(chebyshevSeries(g, top));
    return (input, output) => [
      ...normalise(input, basis[0], length),
      update([weights]),
      assign([isRunning, 1], [dimension, 0]),
      ...basis.map((_, m) => repeatWhile(isRunning, 1, stage(m, series, g(0), output))),
      update([output, [length, output]]),
    ];
  };
  return { apply: sibling(f), sibling, dimension, change };
}
