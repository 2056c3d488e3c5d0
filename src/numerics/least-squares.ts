/** Small dense least-squares problems, given by their columns. */
import { innerProduct } from "./arrays";

/** Cholesky's factor L of the given rows and columns of a positive matrix, its diagonal raised by `ridge`. */
function factorise(matrix: number[][], used: number[], ridge: number): number[][] {
  const lower: number[][] = [];
  used.forEach((row, i) => {
    lower.push([]);
    for (let j = 0; j <= i; j++) {
      let value = matrix[row][used[j]] + (i === j ? ridge : 0);
      for (let k = 0; k < j; k++) value -= lower[i][k] * lower[j][k];
      lower[i].push(i === j ? Math.sqrt(Math.max(value, ridge)) : value / lower[j][j]);
    }
  });
  return lower;
}

/** Replaces x by L⁻¹x. */
function forward(lower: number[][], x: number[]): number[] {
  for (let i = 0; i < x.length; i++) {
    for (let k = 0; k < i; k++) x[i] -= lower[i][k] * x[k];
    x[i] /= lower[i][i];
  }
  return x;
}

/** Replaces x by L⁻ᵀx. */
function backward(lower: number[][], x: number[]): number[] {
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= lower[k][i] * x[k];
    x[i] /= lower[i][i];
  }
  return x;
}

function solvePositive(matrix: number[][], right: number[], used: number[], ridge: number): number[] {
  const lower = factorise(matrix, used, ridge);
  return backward(
    lower,
    forward(
      lower,
      used.map((row) => right[row]),
    ),
  );
}

function gramOf(columns: readonly Float64Array[]): number[][] {
  const gram = columns.map((a, i) => columns.map((b, j) => (j <= i ? innerProduct(a, b) : 0)));
  return gram.map((row, i) => row.map((value, j) => (j <= i ? value : gram[j][i])));
}

/** The x ≥ 0 that minimises |Σ xⱼ columnⱼ − target|, by Lawson and Hanson's active-set method. */
export function nonNegativeLeastSquares(columns: readonly Float64Array[], target: Float64Array): number[] {
  const raw = gramOf(columns);
  const norms = raw.map((row, i) => Math.sqrt(row[i]) || 1);
  const gram = raw.map((row, i) => row.map((value, j) => value / (norms[i] * norms[j])));
  const right = columns.map((column, j) => innerProduct(column, target) / norms[j]);
  const threshold = 1e-12 * Math.sqrt(innerProduct(target, target));
  const x = columns.map(() => 0);
  let free: number[] = [];

  for (let round = 0; round < 3 * columns.length; round++) {
    const pulls = right.map((value, i) =>
      free.includes(i) ? 0 : free.reduce((pull, j) => pull - gram[i][j] * x[j], value),
    );
    const strongest = Math.max(...pulls);
    if (!(strongest > threshold)) break;
    free.push(pulls.indexOf(strongest));
    // Move towards the unconstrained answer, and pin whatever reaches 0 on the way.
    for (let step = 0; step < 1;) {
      const goal = solvePositive(gram, right, free, 1e-14);
      const reach = free.map((j, k) => (goal[k] < 0 ? x[j] / (x[j] - goal[k]) : 1));
      step = Math.min(1, ...reach);
      for (const [k, j] of free.entries())
        x[j] = goal[k] < 0 && reach[k] === step ? 0 : x[j] + step * (goal[k] - x[j]);
      free = free.filter((j) => x[j] > 0);
    }
  }
  return x.map((value, j) => value / norms[j]);
}

/**
 * The x that minimises |Σ xⱼ columnⱼ − target| while row · x ≥ bound for each constraint. `ridge` penalises
 * large terms that cancel. The constraints' multipliers are a non-negative problem of their own.
 */
export function constrainedLeastSquares(
  columns: readonly Float64Array[],
  target: Float64Array,
  constraints: readonly { row: number[]; bound: number }[],
  ridge: number,
): number[] {
  const raw = gramOf(columns);
  const norms = raw.map((row, i) => Math.sqrt(row[i]) || 1);
  const gram = raw.map((row, i) => row.map((value, j) => value / (norms[i] * norms[j])));
  const lower = factorise(gram, [...columns.keys()], ridge);
  const whiten = (vector: number[]): number[] =>
    forward(
      lower,
      vector.map((value, j) => value / norms[j]),
    );
  const free = Float64Array.from(whiten(columns.map((column) => innerProduct(column, target))));

  // In these coordinates the answer is the shortest step from `free` that meets every constraint.
  const size = free.length;
  const planes = constraints.map(({ row, bound }) => {
    const normal = Float64Array.from(whiten(row));
    return Float64Array.of(...normal, bound - innerProduct(normal, free));
  });
  const unit = new Float64Array(size + 1).fill(1, size);
  const active: Float64Array[] = [];
  let step = new Float64Array(size);
  for (let round = 0; round < 4 * size; round++) {
    const shortfalls = planes.map(
      (plane) => (plane[size] - innerProduct(step, plane)) / Math.sqrt(innerProduct(plane, plane)),
    );
    const worst = Math.max(...shortfalls);
    const plane = planes[shortfalls.indexOf(worst)];
    if (!(worst > 1e-12) || active.includes(plane)) break;
    active.push(plane);
    const multipliers = nonNegativeLeastSquares(active, unit);
    const combined = unit.map((_, i) => active.reduce((total, row, k) => total + multipliers[k] * row[i], 0));
    step = combined.slice(0, size).map((value) => value / (1 - combined[size]));
  }
  return backward(
    lower,
    Array.from(free, (value, j) => value + step[j]),
  ).map((value, j) => value / norms[j]);
}

/**
 * Minimises |residuals(p)| by Levenberg and Marquardt's method, with slopes by differences.
 * The parameters should be of order 1, as logarithms are. `residuals` is undefined where p is not allowed.
 */
export function minimiseResiduals(
  residuals: (parameters: number[]) => Float64Array | undefined,
  start: number[],
  iterations: number,
): number[] {
  const NUDGE = 1e-5;
  let [parameters, current, damping] = [start, residuals(start), 1e-2];
  for (let iteration = 0; iteration < iterations && current && start.length > 0; iteration++) {
    const [here, base] = [parameters, current];
    const slopes = here.map((value, j) => {
      const nudged = residuals(here.with(j, value + NUDGE)) ?? base;
      return nudged.map((residual, i) => (residual - base[i]) / NUDGE);
    });
    const [gram, right, cost] = [
      gramOf(slopes),
      slopes.map((slope) => -innerProduct(slope, base)),
      innerProduct(base, base),
    ];
    for (let attempt = 0; attempt < 10 && current === base; attempt++) {
      const step = solvePositive(gram, right, [...here.keys()], damping * cost + 1e-300);
      const trial = here.map((value, j) => value + Math.max(-1, Math.min(1, step[j])));
      const result = residuals(trial);
      if (result && innerProduct(result, result) < cost)
        [parameters, current, damping] = [trial, result, damping / 4];
      else damping *= 5;
    }
    if (innerProduct(current, current) > cost * (1 - 1e-4)) break;
  }
  return parameters;
}
