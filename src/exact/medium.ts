import { type Complex, complex, divide, multiply, scale, sqrt } from "../numerics/complex";
import { TAU } from "../numerics/scalar";

export type Polarization = "tm" | "te";

export interface UniformMedium {
  epsilon?: number;
  mu?: number;
  conductivity?: number;
}

/** The wavenumber k, and k/b, which turns a slope of the scalar into the flux that is continuous at an interface. */
export function waveConstants(
  { epsilon = 1, mu = 1, conductivity = 0 }: UniformMedium,
  polarization: Polarization,
  frequency: number,
): { k: Complex; admittance: Complex } {
  const permittivity = complex(epsilon, conductivity / (TAU * frequency));
  const k = scale(sqrt(multiply(permittivity, complex(mu))), TAU * frequency);
  return { k, admittance: divide(k, polarization === "tm" ? complex(mu) : permittivity) };
}
