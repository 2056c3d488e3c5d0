/**
 * The 1D model of Angel, Banks and Henshaw, (34) to (44): u_tt = D₊D₋u + γ (h/2) D₊D₋u_t on two grids that overlap.
 * Grid 1 is x = 0 … N, with u = 0 at its end. Grid 2 is x = (j − α) δ for j ≤ q, and runs to −∞.
 */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import {
  abs,
  add,
  type Complex,
  complex,
  divide,
  multiply,
  polar,
  scale,
  sqrt,
  subtract,
} from "../../numerics/complex";
import { linspace } from "../../numerics/scalar";

export interface OverlapModel {
  N: number;
  delta: number;
  alpha: number;
  /** The first donor on grid 1, and the last node of grid 2. */
  p: number;
  q: number;
  /** 0 is centred, and 1 upwind. */
  gamma: number;
}

const ONE = complex(1);
const quadraticWeights = (t: number): number[] => [((1 - t) * (2 - t)) / 2, t * (2 - t), (t * (t - 1)) / 2];
const betaOf = ({ q, alpha, delta, p }: OverlapModel): number => (q - alpha) * delta - p;
const power = (z: Complex, n: number): Complex => polar(abs(z) ** n, n * Math.atan2(z.im, z.re));

/** The root of (39) that lies within the unit circle. */
function decayFactor(z: Complex, gamma: number): Complex {
  const half = add(ONE, divide(multiply(z, z), add(complex(2), scale(z, gamma))));
  const root = add(half, sqrt(subtract(multiply(half, half), ONE)));
  return abs(root) < 1 ? root : divide(ONE, root);
}

/** (42a). A zero with Re s > 0 is a mode that grows as exp(st). */
function determinant(model: OverlapModel, s: Complex): Complex {
  const { N, delta, alpha, p, q, gamma } = model;
  const [first, second] = [decayFactor(s, gamma), decayFactor(scale(s, delta), gamma)];
  const interpolate = (t: number, value: (k: number) => Complex): Complex =>
    quadraticWeights(t)
      .map((weight, k) => scale(value(k), weight))
      .reduce(add);
  const fromSecond = interpolate(alpha, (k) => power(second, q - k));
  const fromFirst = interpolate(betaOf(model), (k) =>
    subtract(power(first, p + k), power(first, 2 * N - p - k)),
  );
  return subtract(subtract(ONE, power(first, 2 * N)), multiply(fromSecond, fromFirst));
}

/** The fastest-growing mode that Newton's iteration finds, if any. */
export function growingMode(model: OverlapModel): Complex | undefined {
  const NUDGE = 1e-7;
  let best: Complex | undefined;
  for (const frequency of linspace(0.3, 2.2, 20)) {
    let s = complex(0.02, frequency);
    for (let round = 0; round < 20 && s.re > 0; round++) {
      const value = determinant(model, s);
      if (abs(value) < 1e-11) {
        if (s.re > (best?.re ?? 1e-5)) best = s;
        break;
      }
      const slope = scale(subtract(determinant(model, add(s, complex(NUDGE))), value), 1 / NUDGE);
      s = subtract(s, divide(value, slope));
    }
  }
  return best;
}

/** The largest real part of any eigenvalue, with grid 2 cut off after so many cells. Its donors must not be interpolated. */
export function growthRate(model: OverlapModel, cells: number): number {
  const { N, delta, alpha, p, q, gamma } = model;
  const size = N - 1 + cells;
  type Row = [unknown: number, weight: number][];
  const blend = (t: number, donor: (k: number) => Row): Row =>
    quadraticWeights(t).flatMap((weight, k) =>
      donor(k).map(([unknown, share]): Row[number] => [unknown, weight * share]),
    );
  const onFirst = (j: number): Row => (j === 0 ? blend(alpha, onSecond) : j === N ? [] : [[j - 1, 1]]);
  const onSecond = (j: number): Row =>
    j === q ? blend(betaOf(model), (k) => onFirst(p + k)) : q - j > cells ? [] : [[N - 2 + q - j, 1]];

  const matrix = Matrix.zeros(2 * size, 2 * size);
  for (let unknown = 0; unknown < size; unknown++) {
    const [valueAt, j, h] =
      unknown < N - 1 ? [onFirst, unknown + 1, 1] : [onSecond, N - 2 + q - unknown, delta];
    matrix.set(unknown, size + unknown, 1);
    [1, -2, 1].forEach((weight, k) => {
      for (const [other, share] of valueAt(j + k - 1)) {
        for (const [column, factor] of [
          [other, 1],
          [size + other, (gamma * h) / 2],
        ])
          matrix.set(
            size + unknown,
            column,
            matrix.get(size + unknown, column) + (factor * weight * share) / h ** 2,
          );
      }
    });
  }
  return Math.max(...new EigenvalueDecomposition(matrix).realEigenvalues);
}

/** The grids of the paper's search: each spacing and offset, with the least overlap at which interpolation is explicit. */
export function searchGrids(gamma: number, steps: number): OverlapModel[] {
  const N = 5;
  return linspace(-2, 2, steps).flatMap((exponent) =>
    linspace(0.5, 1.5, steps).flatMap((alpha) => {
      const delta = 2 ** exponent;
      const q = Math.max(3, Math.ceil(alpha + 1.5 / delta));
      const p = Math.round((q - alpha) * delta) - 1;
      return p + 2 <= N ? [{ N, delta, alpha, p, q, gamma }] : [];
    }),
  );
}
