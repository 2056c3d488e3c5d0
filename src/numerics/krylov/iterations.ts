/** Preconditioned CG and MINRES, and BiCG, as operations. All start from zero. */
import {
  type Assignment,
  exceeds,
  type Formula,
  larger,
  type Line,
  type LinearMap,
  minus,
  type Operation,
  over,
  plus,
  reduce,
  root,
  type Scalar,
  times,
  update,
  type Vector,
  type Workspace,
} from "./operations";

/** A symmetric system. The preconditioner stands for its inverse, and must be positive definite. */
export interface System {
  size: number;
  apply: LinearMap;
  precondition: LinearMap;
}

export interface Iteration {
  /** What the recurrence takes the residual to be, in the preconditioner's norm and relative to the right side. */
  residual: Scalar;
  isRunning: Scalar;
  count: Scalar;
  start(right: Vector, solution: Vector): Operation[];
  step(solution: Vector): Operation[];
}

export type Krylov = (workspace: Workspace, system: System, tolerance: Formula) => Iteration;

const square = (value: Formula): Formula => times(value, value);

const continuing = (
  { residual, isRunning }: Pick<Iteration, "residual" | "isRunning">,
  tolerance: Formula,
): Assignment => [isRunning, exceeds(residual, larger(tolerance, "attainable"))];

/**
 * In the form of Chronopoulos and Gear, which takes both dot products in one reduction. The residual is scaled to
 * length 1, so that the squares of a faint field do not underflow in float32.
 */
export const conjugateGradient: Krylov = (workspace, { size, apply, precondition }, tolerance) => {
  // r is the residual, z = P·r and w = A·z. The direction is p, and s = A·p.
  const [r, z, w, p, s] = workspace.vectors(5, size);
  const [residual, isRunning, count, length, shrink] = workspace.scalars(5);
  const [gamma, lastGamma, firstGamma, delta, alpha, beta, advance, retreat] = workspace.scalars(8);

  const weigh = (...assignments: Assignment[]): Operation[] => [
    ...precondition(r, z),
    ...apply(z, w),
    reduce(
      [
        [gamma, r, z],
        [delta, w, z],
      ],
      ...assignments,
      [alpha, over(gamma, minus(delta, over(times(beta, gamma), alpha)))],
      [advance, times(alpha, length)],
      [retreat, minus(0, alpha)],
      [lastGamma, gamma],
      [residual, root(over(gamma, firstGamma))],
      continuing({ residual, isRunning }, tolerance),
    ),
  ];
  return {
    residual,
    isRunning,
    count,
    start: (right, solution) => [
      reduce([[length, right, right]], [length, root(length)], [shrink, over(1, length)]),
      update([r, [shrink, right]], [solution]),
      ...weigh([beta, 0], [firstGamma, gamma], [count, 0]),
    ],
    step: (solution) => [
      update(
        [p, [1, z], [beta, p]],
        [s, [1, w], [beta, s]],
        [solution, [1, solution], [advance, p]],
        [r, [1, r], [retreat, s]],
      ),
      ...weigh([beta, over(gamma, lastGamma)], [count, plus(count, 1)]),
    ],
  };
};

/** Paige and Saunders' method for indefinite systems: Lanczos' recurrence, with a Givens rotation at each step. */
export const minres: Krylov = (workspace, { size, apply, precondition }, tolerance) => {
  // v is the Lanczos vector, of unit length in the preconditioner's norm, and z = P·v. The directions are d.
  const [v, lastV, nextV, z, nextZ, d, lastD, nextD] = workspace.vectors(8, size);
  const [residual, isRunning, count, length, eta] = workspace.scalars(5);
  const [delta, gamma, nextGamma, cos, sin, lastCos, lastSin, pivot, radius] = workspace.scalars(9);
  const [shrink, onV, onLastV, onZ, onD, onLastD, advance] = workspace.scalars(7);
  const negative = (value: Formula): Formula => minus(0, value);

  return {
    residual,
    isRunning,
    count,
    start: (right, solution) => [
      ...precondition(right, nextZ),
      reduce(
        [[length, right, nextZ]],
        [length, root(length)],
        [shrink, over(1, length)],
        ...[gamma, sin, lastSin, count].map((scalar): Assignment => [scalar, 0]),
        ...[eta, cos, lastCos].map((scalar): Assignment => [scalar, 1]),
        [residual, exceeds(length, 0)],
        continuing({ residual, isRunning }, tolerance),
      ),
      update([v, [shrink, right]], [z, [shrink, nextZ]], [lastV], [d], [lastD], [solution]),
    ],
    step: (solution) => [
      ...apply(z, nextV),
      reduce([[delta, nextV, z]], [onV, negative(delta)], [onLastV, negative(gamma)]),
      update([nextV, [1, nextV], [onV, v], [onLastV, lastV]]),
      ...precondition(nextV, nextZ),
      reduce(
        [[nextGamma, nextV, nextZ]],
        [nextGamma, root(nextGamma)],
        [shrink, over(1, nextGamma)],
        [pivot, minus(times(cos, delta), times(lastCos, sin, gamma))],
        [radius, root(plus(square(pivot), square(nextGamma)))],
        [onZ, over(1, radius)],
        [onD, negative(times(onZ, plus(times(sin, delta), times(lastCos, cos, gamma))))],
        [onLastD, negative(times(onZ, lastSin, gamma))],
        [lastCos, cos],
        [lastSin, sin],
        [cos, times(onZ, pivot)],
        [sin, times(onZ, nextGamma)],
        [advance, times(cos, eta, length)],
        [eta, negative(times(sin, eta))],
        [gamma, nextGamma],
        [count, plus(count, 1)],
        [residual, larger(eta, negative(eta))],
        continuing({ residual, isRunning }, tolerance),
      ),
      update(
        [nextD, [onZ, z], [onD, d], [onLastD, lastD]],
        [solution, [1, solution], [advance, nextD]],
        [lastD, [1, d]],
        [d, [1, nextD]],
        [lastV, [1, v]],
        [v, [shrink, nextV]],
        [z, [shrink, nextZ]],
      ),
    ],
  };
};

/** Any square system. */
export interface TwoSidedSystem extends Omit<System, "precondition"> {
  applyTransposed: LinearMap;
}

/** Below this share of the residual's square, the two residuals are as good as orthogonal, and BiCG restarts. */
const BREAKDOWN = larger(1e-8, times(10, "attainable"));
/** The square of a shorter vector's length may have underflowed in float32. */
const FAINT = 1e-15;

/** Fletcher's biconjugate gradients. Each shadow vector follows the transposed system. */
export function biconjugateGradient(
  workspace: Workspace,
  { size, apply, applyTransposed }: TwoSidedSystem,
  tolerance: Formula,
): Iteration {
  const [r, shadowR, p, shadowP, image, shadowImage] = workspace.vectors(6, size);
  const [residual, isRunning, count, length, shrink, rho, overlap, curvature] = workspace.scalars(8);
  const [advance, retreat, beta, restarts, carriesOn] = workspace.scalars(5);
  const scaled = (target: Vector): Line => [target, [shrink, r]];

  return {
    residual,
    isRunning,
    count,
    // Scaling in two stages keeps the products of a field that has all but decayed from underflowing.
    start: (right, solution) => [
      reduce([[length, right, right]], [length, larger(root(length), FAINT)], [shrink, over(1, length)]),
      update([r, [shrink, right]]),
      reduce([[rho, r, r]], [shrink, over(1, root(rho))], [length, times(length, root(rho))]),
      update(...[shadowR, p, shadowP, r].map(scaled), [solution]),
      reduce(
        [[rho, r, r]],
        [residual, root(rho)],
        [count, 0],
        continuing({ residual, isRunning }, tolerance),
      ),
    ],
    step: (solution) => [
      ...apply(p, image),
      ...applyTransposed(shadowP, shadowImage),
      reduce(
        [[curvature, shadowP, image]],
        [retreat, minus(0, over(rho, curvature))],
        [advance, minus(0, times(retreat, length))],
      ),
      update(
        [solution, [1, solution], [advance, p]],
        [r, [1, r], [retreat, image]],
        [shadowR, [1, shadowR], [retreat, shadowImage]],
      ),
      reduce(
        [
          [residual, r, r],
          [overlap, shadowR, r],
        ],
        [restarts, exceeds(times(BREAKDOWN, residual), larger(overlap, minus(0, overlap)))],
        [carriesOn, minus(1, restarts)],
        [beta, times(carriesOn, over(overlap, rho))],
        [rho, plus(times(carriesOn, overlap), times(restarts, residual))],
        [residual, root(residual)],
        [count, plus(count, 1)],
        continuing({ residual, isRunning }, tolerance),
      ),
      update(
        [shadowR, [carriesOn, shadowR], [restarts, r]],
        [p, [1, r], [beta, p]],
        [shadowP, [1, shadowR], [beta, shadowP]],
      ),
    ],
  };
}
