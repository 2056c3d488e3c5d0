/** Materials and walls as the exact solutions need them. */
import type { LayerConstants, Wall } from "../../exact/layers";
import { materialNamed } from "../../materials/fill";
import { add, type Complex, complex, divide, multiply, scale, sqrt } from "../../numerics/complex";
import { metalPinsScalar } from "../../scenario/fields";
import { PEC, VACUUM } from "../../scenario/rules";
import type { Boundary, Material, Physics, Scenario } from "../../scenario/schema";
import type { WaveMedium } from "../../sources/currents";

export type Uniform = Material & { epsilon: number; mu: number; conductivity: number };

/** Undefined for metal, and for a graded material. */
export function uniformMaterial(scenario: Scenario, name = VACUUM): Uniform | undefined {
  const material = materialNamed(scenario, name);
  const { epsilon, mu, conductivity } = material;
  if (name === PEC || typeof epsilon !== "number" || typeof mu !== "number") return undefined;
  if (material.poles?.length) return undefined;
  return typeof conductivity === "number" ? { ...material, epsilon, mu, conductivity } : undefined;
}

export const isClear = ({ conductivity, poles }: Uniform): boolean => conductivity === 0 && !poles?.length;

export const indexOf = ({ epsilon, mu }: Uniform): number => Math.sqrt(epsilon * mu);

export const waveMedium = ({ epsilon, mu }: Uniform, physics: Physics): WaveMedium =>
  physics === "te" ? { a: mu, b: epsilon } : { a: epsilon, b: mu };

export const wallOf = (boundary: Extract<Boundary, "pec" | "pmc">, physics: Physics): Wall =>
  (boundary === "pec") === metalPinsScalar(physics) ? "pinned" : "free";

/** At the angular frequency ω, which may lie above the real axis. */
export function layerConstants(material: Uniform, physics: Physics, omega: Complex): LayerConstants {
  const permittivity = add(complex(material.epsilon), divide(complex(0, material.conductivity), omega));
  const k = multiply(omega, sqrt(scale(permittivity, material.mu)));
  return { k, admittance: divide(k, physics === "te" ? permittivity : complex(material.mu)) };
}
