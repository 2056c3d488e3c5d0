import { absSquared, add, complex, divide, exp, multiply, subtract } from "../numerics/complex";
import { type UniformMedium, waveConstants } from "./medium";

/** Airy's formula for a slab at normal incidence, where the two polarizations agree. */
export function slabSpectrum(
  slab: UniformMedium,
  thickness: number,
  frequency: number,
  background: UniformMedium = {},
): { reflectance: number; transmittance: number } {
  const inner = waveConstants(slab, "tm", frequency);
  const outer = waveConstants(background, "tm", frequency);
  const face = divide(subtract(outer.admittance, inner.admittance), add(outer.admittance, inner.admittance));
  const crossing = exp(multiply(inner.k, complex(0, thickness)));
  const one = complex(1);
  const [faceTwice, roundTrip] = [multiply(face, face), multiply(crossing, crossing)];
  const echoes = subtract(one, multiply(faceTwice, roundTrip));
  return {
    reflectance: absSquared(divide(multiply(face, subtract(one, roundTrip)), echoes)),
    transmittance: absSquared(divide(multiply(subtract(one, faceTwice), crossing), echoes)),
  };
}
