/** Orders of accuracy, fitted to errors or to the changes between grids. */
import { maxAbs, sum } from "../../numerics/scalar";

/** Errors below this are round-off, and say nothing of the order. */
const ROUND_OFF = 1e-12;

/** Null unless at least two errors stand above round-off. */
export function fitOrder(resolutions: readonly number[], errors: readonly number[]): number | null {
  const points = errors.flatMap((error, i) =>
    error > ROUND_OFF && Number.isFinite(error) ? [[Math.log(resolutions[i]), Math.log(error)]] : [],
  );
  if (points.length < 2) return null;
  const mean = sum(points.map(([x]) => x)) / points.length;
  return -sum(points.map(([x, y]) => (x - mean) * y)) / sum(points.map(([x]) => (x - mean) ** 2));
}

/**
 * Richardson's estimate from the changes between successive levels. If the error goes as r^−p, the change from
 * level i is its error times 1 − (rᵢ/rᵢ₊₁)^p. Where the ratios differ, p is found by iteration.
 */
export function extrapolate(
  resolutions: readonly number[],
  changes: readonly number[],
): { errors: number[]; order: number | null } {
  const shrinkage = (i: number, order: number): number => (resolutions[i] / resolutions[i + 1]) ** order;
  const errorsAt = (order: number): number[] =>
    changes.map((change, i) => change / (1 - shrinkage(i, order)));
  let order = fitOrder(resolutions, errorsAt(2));
  for (let pass = 0; pass < 100 && order !== null && order > 0.1; pass++)
    order = fitOrder(resolutions, errorsAt(order));
  if (order === null || order <= 0.1) return { errors: [], order };
  const errors = errorsAt(order);
  return { errors: [...errors, errors[errors.length - 1] * shrinkage(errors.length - 1, order)], order };
}

export function doubtsAbout(
  resolutions: readonly number[],
  errors: readonly number[],
  order: number | null,
): string[] {
  if (errors.some((error) => !Number.isFinite(error)))
    return ["Some levels could not be compared, because they found different modes or gave no value."];
  if (errors.length >= 2 && order === null) return ["The error is at round-off, so it shows no order."];
  if (order === null) return [];
  if (order < 0.3) return ["The error is not falling. Try finer grids, a longer run or thicker absorbers."];
  const slopes = errors
    .slice(1)
    .map((error, i) => fitOrder(resolutions.slice(i), [errors[i], error]) ?? order);
  if (maxAbs(slopes.map((slope) => slope - order)) < Math.max(0.5, 0.25 * order)) return [];
  const range = [Math.min(...slopes), Math.max(...slopes)].map((slope) => slope.toFixed(1)).join(" to ");
  return [`The slope varies from ${range} between levels, so the fitted order is rough.`];
}
