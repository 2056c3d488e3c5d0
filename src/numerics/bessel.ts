/** Bessel functions of integer order, for arguments of modest size with a positive real part. */
import { abs, add, type Complex, complex, divide, multiply, scale, subtract } from "./complex";

const EULER_GAMMA = 0.5772156649015329;

/** J₀ … J_top and Y₀ … Y_top. */
export function besselTable(z: Complex, top: number): { j: Complex[]; y: Complex[] } {
  const j = besselJ(z, 2 * Math.ceil((Math.max(top, abs(z)) + 30 + 4 * Math.sqrt(abs(z))) / 2));

  // Neumann's series for Y₀, the Wronskian's companion series for Y₁, then the recurrence, which is stable upwards.
  const logarithm = complex(Math.log(abs(z) / 2) + EULER_GAMMA, Math.atan2(z.im, z.re));
  let y0 = multiply(logarithm, j[0]);
  let y1 = subtract(multiply(logarithm, j[1]), divide(j[0], z));
  for (let k = 1; 2 * k + 1 < j.length; k++) {
    const weight = (k % 2 === 0 ? 1 : -1) / k;
    y0 = subtract(y0, scale(j[2 * k], 2 * weight));
    y1 = add(y1, scale(subtract(j[2 * k - 1], j[2 * k + 1]), weight));
  }
  const y = [scale(y0, 2 / Math.PI), scale(y1, 2 / Math.PI)];
  for (let n = 1; n < top; n++) y.push(subtract(divide(scale(y[n], 2 * n), z), y[n - 1]));
  return { j: j.slice(0, top + 1), y };
}

/** Miller's downward recurrence from the even order `start`, normalised by J₀ + 2J₂ + 2J₄ + … = 1. */
function besselJ(z: Complex, start: number): Complex[] {
  const values = new Array<Complex>(start + 2).fill(complex(0));
  values[start] = complex(1e-140);
  for (let n = start; n > 0; n--) values[n - 1] = subtract(divide(scale(values[n], 2 * n), z), values[n + 1]);
  let total = values[0];
  for (let n = 2; n <= start; n += 2) total = add(total, scale(values[n], 2));
  return values.map((value) => divide(value, total));
}

/** The derivative of order n of any cylinder function, from a table of it that reaches order n + 1. */
export function besselSlope(table: Complex[], n: number): Complex {
  return n === 0 ? scale(table[1], -1) : scale(subtract(table[n - 1], table[n + 1]), 0.5);
}

/** H⁽¹⁾ = J + iY, the outgoing wave for phasors that go as exp(−iωt). */
export function hankelTable(z: Complex, top: number): Complex[] {
  const { j, y } = besselTable(z, top);
  return j.map((value, n) => add(value, multiply(complex(0, 1), y[n])));
}
