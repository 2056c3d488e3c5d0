/** Time-harmonic electric fields in 3D that are known exactly. Phasors go as exp(−iωt). */
import { norm, type Vector } from "../geometry/vectors";
import { besselSlope, besselTable } from "../numerics/bessel";
import { add, type Complex, complex, divide, multiply, polar, scale, subtract } from "../numerics/complex";

/** Ex, Ey and Ez. */
export type SolidWave = (at: Vector) => Complex[];

const NEAREST = 1e-9;

/** It travels along x, with E along y. */
export const solidPlaneWave =
  (k: number): SolidWave =>
  ([x]) => [complex(0), polar(1, k * x), complex(0)];

/** A TM mode of a metal cylinder on the z axis, with an end at z = 0: Ez = Jₙ(λr) cos nθ cos κz. */
export function cylinderMode(n: number, lambda: number, kappa: number): SolidWave {
  const known = new Map<number, [value: number, slope: number]>();
  return ([x, y, z]) => {
    const r = Math.max(Math.hypot(x, y), 1e-9);
    let radial = known.get(r);
    if (!radial) {
      const { j } = besselTable(complex(lambda * r), n + 1);
      known.set(r, (radial = [j[n].re, lambda * besselSlope(j, n).re]));
    }
    const angle = Math.atan2(y, x);
    const [outward, round] = [radial[1] * Math.cos(n * angle), (-n * radial[0] * Math.sin(n * angle)) / r];
    const across = (-kappa / lambda ** 2) * Math.sin(kappa * z);
    return [
      across * (outward * Math.cos(angle) - round * Math.sin(angle)),
      across * (outward * Math.sin(angle) + round * Math.cos(angle)),
      radial[0] * Math.cos(n * angle) * Math.cos(kappa * z),
    ].map((value) => complex(value));
  };
}

/** The Riccati–Bessel function ψ = z jₙ or, if `isOutgoing`, ξ = z hₙ, and its slope, for orders 0 to `top`. */
function riccati(z: number, top: number, isOutgoing: boolean): { values: Complex[]; slopes: Complex[] } {
  // The ratios ψₙ/ψₙ₋₁ are stable downwards, and χ is stable upwards. The Wronskian ties the two together.
  const ratios: number[] = [];
  for (let n = Math.ceil(Math.max(top, z)) + 25, ratio = 0; n > 0; n--)
    ratios[n] = ratio = 1 / ((2 * n + 1) / z - ratio);
  const chi = [Math.cos(z), Math.cos(z) / z + Math.sin(z)];
  const values: Complex[] = [];
  for (let n = 0; n <= top; n++) {
    if (n > 0) chi[n + 1] = ((2 * n + 1) / z) * chi[n] - chi[n - 1];
    values.push(complex(1 / (chi[n + 1] - ratios[n + 1] * chi[n]), isOutgoing ? -chi[n] : 0));
  }
  return {
    values,
    slopes: values.map((value, n) => subtract(values[Math.max(n - 1, 0)], scale(value, n / z))),
  };
}

/** Σ iⁿ (2n + 1)/n(n + 1) (magnetic · M − i electric · N), in Bohren and Huffman's vector harmonics about the x axis. */
function multipoles(k: number, isOutgoing: boolean, electric: Complex[], magnetic: Complex[]): SolidWave {
  const top = electric.length - 1;
  const known = new Map<number, Float64Array>();
  /** For each order, the real and imaginary parts of the radial factors of M, of N across, and of N outwards. */
  const radialAt = (z: number): Float64Array => {
    const { values, slopes } = riccati(z, top, isOutgoing);
    const factors = values.flatMap((value, n) => {
      const weight = polar(n && (2 * n + 1) / (n * (n + 1) * z), (n * Math.PI) / 2);
      const ofN = multiply(multiply(weight, electric[n]), complex(0, -1));
      const outward = scale(multiply(ofN, value), (n * (n + 1)) / z);
      return [multiply(multiply(weight, magnetic[n]), value), multiply(ofN, slopes[n]), outward];
    });
    return Float64Array.from(factors.flatMap(({ re, im }) => [re, im]));
  };
  return (at) => {
    // The centre has no direction, so a point beside it stands in.
    const [x, y, z] = norm(at) < NEAREST ? [NEAREST, 0, 0] : at;
    const r = norm([x, y, z]);
    // A grid has few distinct radii.
    const key = Math.round(1e11 * r);
    const radial = known.get(key) ?? radialAt(k * r);
    known.set(key, radial);
    const [cos, sin, azimuth] = [x / r, Math.hypot(y, z) / r, Math.atan2(z, y)];
    const [c, s] = [Math.cos(azimuth), Math.sin(azimuth)];
    const [re, im] = [0, 1].map((part) => {
      let [outward, down, round, lowerPi, pi] = [0, 0, 0, 0, 1];
      for (let n = 1, at = 6 + part; n <= top; n++, at += 6) {
        const tau = n * cos * pi - (n + 1) * lowerPi;
        outward += c * sin * pi * radial[at + 4];
        down += c * (pi * radial[at] + tau * radial[at + 2]);
        round -= s * (tau * radial[at] + pi * radial[at + 2]);
        const higherPi = ((2 * n + 1) * cos * pi - (n + 1) * lowerPi) / n;
        lowerPi = pi;
        pi = higherPi;
      }
      const across = outward * sin + down * cos;
      return [outward * cos - down * sin, across * c - round * s, across * s + round * c];
    });
    return re.map((value, axis) => complex(value, im[axis]));
  };
}

/** What a sphere at the origin scatters of `solidPlaneWave`, and the field within it. Without an index it is metal. */
export function sphereWaves(
  k: number,
  radius: number,
  m?: number,
): { scattered: SolidWave; inside: SolidWave } {
  const x = k * radius;
  const top = Math.ceil(x + 4 * Math.cbrt(x) + 12);
  const [psi, xi, inner] = [riccati(x, top, false), riccati(x, top, true), riccati((m ?? 1) * x, top, false)];
  // Each kind of wave matches p · value and q · slope of the inner function to those outside.
  const [electric, magnetic] = [m ? [1, 1 / m] : [1, 0], m ? [1 / m, 1] : [0, 1]].map(([p, q]) =>
    psi.values.map((_, n) => {
      const [value, slope] = m ? [p * inner.values[n].re, q * inner.slopes[n].re] : [p, q];
      const mismatch = ({ values, slopes }: typeof psi): Complex =>
        subtract(scale(slopes[n], value), scale(values[n], slope));
      const outer = scale(divide(mismatch(psi), mismatch(xi)), -1);
      const [total, totalSlope] = (["values", "slopes"] as const).map((key) =>
        add(psi[key][n], multiply(outer, xi[key][n])),
      );
      return {
        outer,
        within: scale(add(scale(total, value), scale(totalSlope, slope)), 1 / (value ** 2 + slope ** 2)),
      };
    }),
  );
  const waveOf = (key: "outer" | "within", wavenumber: number): SolidWave =>
    multipoles(
      wavenumber,
      key === "outer",
      electric.map((order) => order[key]),
      magnetic.map((order) => order[key]),
    );
  return { scattered: waveOf("outer", k), inside: waveOf("within", (m ?? 1) * k) };
}
