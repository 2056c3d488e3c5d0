import { permittivityOf } from "../materials/dispersion";
import { type Complex, complex, divide, multiply, scale, sqrt } from "../numerics/complex";
import { TAU } from "../numerics/scalar";
import type { MaterialPole } from "../scenario/schema";

export type Polarization = "tm" | "te";

export interface UniformMedium {
  epsilon?: number;
  mu?: number;
  conductivity?: number;
  poles?: readonly MaterialPole[];
}

/** The wavenumber k, and k/b, which turns a slope of the scalar into the flux that is continuous at an interface. */
export function waveConstants(
  medium: UniformMedium,
  polarization: Polarization,
  frequency: number,
): { k: Complex; admittance: Complex } {
  const { mu = 1 } = medium;
  const permittivity = permittivityOf(medium, frequency);
  const k = scale(sqrt(multiply(permittivity, complex(mu))), TAU * frequency);
  return { k, admittance: divide(k, polarization === "tm" ? complex(mu) : permittivity) };
}
