/** A plane wave on a sphere in empty space: Mie's series, in the notation of Bohren and Huffman. */
import {
  abs,
  absSquared,
  add,
  type Complex,
  complex,
  divide,
  multiply,
  scale,
  sqrt,
  subtract,
} from "../numerics/complex";
import { sum, TAU } from "../numerics/scalar";

export interface SphereScattering {
  scattering: number;
  absorption: number;
  /** The bistatic radar cross-section, at an angle from the forward direction and an azimuth from the incident E. */
  rcs: (angle: number, azimuth: number) => number;
}

/** ψₙ′(z) / ψₙ(z) for n from 0 to `top`, by the recurrence that is stable downwards. */
function logarithmicSlopes(z: Complex, top: number): Complex[] {
  const slopes: Complex[] = [];
  let slope = complex(0);
  for (let n = Math.ceil(Math.max(top, abs(z))) + 30; n > 0; n--) {
    const ratio = divide(complex(n), z);
    slope = subtract(ratio, divide(complex(1), add(slope, ratio)));
    if (n <= top + 1) slopes[n - 1] = slope;
  }
  return slopes;
}

/** Without a permittivity the sphere is a perfect conductor. */
export function sphereScattering(
  radius: number,
  frequency: number,
  permittivity?: Complex,
): SphereScattering {
  const k = TAU * frequency;
  const x = k * radius;
  const top = Math.ceil(x + 4 * Math.cbrt(x) + 8);
  const index = permittivity && sqrt(permittivity);
  const outside = logarithmicSlopes(complex(x), top);
  const inside = index && logarithmicSlopes(scale(index, x), top);
  // The Riccati–Bessel functions, from order 0: ξ = ψ − iχ is the outgoing wave.
  const psi = [Math.sin(x)];
  const chi = [Math.cos(x), Math.cos(x) / x + Math.sin(x)];
  const orders = Array.from({ length: top }, (_, i) => {
    const n = i + 1;
    psi[n] = psi[n - 1] / (outside[n].re + n / x);
    chi[n + 1] = ((2 * n + 1) / x) * chi[n] - chi[n - 1];
    const [xi, lowerXi] = [n, n - 1].map((order) => complex(psi[order], -chi[order]));
    const coefficient = (slope: Complex): Complex => {
      const factor = add(slope, complex(n / x));
      return divide(
        subtract(scale(factor, psi[n]), complex(psi[n - 1])),
        subtract(multiply(factor, xi), lowerXi),
      );
    };
    return index && inside
      ? { n, a: coefficient(divide(inside[n], index)), b: coefficient(multiply(inside[n], index)) }
      : { n, a: coefficient(complex(0)), b: divide(complex(psi[n]), xi) };
  });

  const scattering =
    (TAU / k ** 2) * sum(orders.map(({ n, a, b }) => (2 * n + 1) * (absSquared(a) + absSquared(b))));
  const extinction = (TAU / k ** 2) * sum(orders.map(({ n, a, b }) => (2 * n + 1) * (a.re + b.re)));
  const rcs = (angle: number, azimuth: number): number => {
    const cos = Math.cos(angle);
    let [across, along] = [complex(0), complex(0)];
    let [lowerPi, pi] = [0, 1];
    for (const { n, a, b } of orders) {
      const tau = n * cos * pi - (n + 1) * lowerPi;
      const weight = (2 * n + 1) / (n * (n + 1));
      across = add(across, add(scale(a, weight * pi), scale(b, weight * tau)));
      along = add(along, add(scale(a, weight * tau), scale(b, weight * pi)));
      [lowerPi, pi] = [pi, ((2 * n + 1) * cos * pi - (n + 1) * lowerPi) / n];
    }
    return (
      ((2 * TAU) / k ** 2) *
      (absSquared(along) * Math.cos(azimuth) ** 2 + absSquared(across) * Math.sin(azimuth) ** 2)
    );
  };
  return { scattering, absorption: extinction - scattering, rcs };
}
