/** Fields that are sums of fₙ(kρ) cos nθ, with their fluxes: the modes of a disc, and a plane wave on a cylinder. */
import type { Point } from "../geometry/rings";
import { besselSlope, besselTable, hankelTable } from "../numerics/bessel";
import { add, type Complex, complex, divide, multiply, polar, scale, subtract } from "../numerics/complex";

/** The amplitudes of u, ∂u/∂x and ∂u/∂y at a point. */
export type Wave = (at: Point) => Complex[];

const regular = (z: number, top: number): Complex[] =>
  // The recurrence overflows at the centre, where the first terms of the series are exact.
  z < 1e-8
    ? Array.from({ length: top + 1 }, (_, n) => complex([1, z / 2][n] ?? 0))
    : besselTable(complex(z), top).j;
const outgoing = (z: number, top: number): Complex[] => hankelTable(complex(z), top);

function series(coefficients: Complex[], k: number, radial: typeof regular): Wave {
  // A grid's symmetry brings each radius up many times.
  const terms = new Map<number, Float64Array>();
  const termsAt = (radius: number): Float64Array => {
    const table = radial(k * radius, coefficients.length);
    const values = new Float64Array(4 * coefficients.length);
    coefficients.forEach((c, n) => {
      const [value, slope] = [multiply(c, table[n]), multiply(c, besselSlope(table, n))];
      values.set([value.re, value.im, k * slope.re, k * slope.im], 4 * n);
    });
    return values;
  };
  return ([x, y]) => {
    const radius = Math.max(Math.hypot(x, y), 1e-9 / k);
    const key = Math.round(radius * 1e11);
    const values = terms.get(key) ?? termsAt(radius);
    terms.set(key, values);
    const angle = Math.atan2(y, x);
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
    const sums = [0, 0, 0, 0, 0, 0];
    for (let n = 0, cos = 1, sin = 0; n < coefficients.length; n++) {
      for (let part = 0; part < 2; part++) {
        const outwards = values[4 * n + 2 + part] * cos;
        const round = (-n * values[4 * n + part] * sin) / radius;
        sums[part] += values[4 * n + part] * cos;
        sums[2 + part] += dx * outwards - dy * round;
        sums[4 + part] += dy * outwards + dx * round;
      }
      const turned = cos * dx - sin * dy;
      sin = sin * dx + cos * dy;
      cos = turned;
    }
    return [0, 2, 4].map((first) => complex(sums[first], sums[first + 1]));
  };
}

/** Jₙ(kρ) cos nθ. */
export const discMode = (n: number, k: number): Wave =>
  series(
    Array.from({ length: n + 1 }, (_, order) => complex(Number(order === n))),
    k,
    regular,
  );

/** exp(ikx). */
export const planeWave =
  (k: number): Wave =>
  ([x]) => [polar(1, k * x), polar(k, k * x + Math.PI / 2), complex(0)];

const planeCoefficient = (n: number): Complex => polar(n === 0 ? 1 : 2, (n * Math.PI) / 2);
const ordersFor = (size: number): number[] => Array.from({ length: Math.ceil(size) + 20 }, (_, n) => n);

/** What a cylinder on which ∂u/∂n = 0 scatters from `planeWave`. */
export function scatteredByMetal(k: number, radius: number): Wave {
  const orders = ordersFor(k * radius);
  const [j, h] = [regular, outgoing].map((radial) => radial(k * radius, orders.length));
  const ratio = (n: number): Complex => divide(besselSlope(j, n), besselSlope(h, n));
  return series(
    orders.map((n) => scale(multiply(planeCoefficient(n), ratio(n)), -1)),
    k,
    outgoing,
  );
}

/** The whole Hz outside and inside a cylinder of relative index `m`. */
export function throughGlass(k: number, radius: number, m: number): [outside: Wave, inside: Wave] {
  const orders = ordersFor(k * radius);
  const [j, h, inner] = [
    regular(k * radius, orders.length),
    outgoing(k * radius, orders.length),
    regular(m * k * radius, orders.length),
  ];
  /** f g′ − share · f′ g. */
  const cross = (f: Complex[], g: Complex[], share: number, n: number): Complex =>
    subtract(multiply(f[n], besselSlope(g, n)), scale(multiply(besselSlope(f, n), g[n]), share));
  const over = (top: (n: number) => Complex): Complex[] =>
    orders.map((n) => multiply(planeCoefficient(n), divide(top(n), scale(cross(h, inner, m, n), -1))));
  const scattered = series(
    over((n) => cross(j, inner, m, n)),
    k,
    outgoing,
  );
  const inside = series(
    over((n) => scale(cross(j, h, 1, n), m)),
    m * k,
    regular,
  );
  return [(at) => scattered(at).map((part, axis) => add(part, planeWave(k)(at)[axis])), inside];
}
