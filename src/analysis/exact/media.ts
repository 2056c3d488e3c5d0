/** Materials, walls and initial fields as the exact solutions need them. */
import type { LayerConstants, Wall } from "../../exact/layers";
import { materialNamed } from "../../materials/fill";
import { add, type Complex, complex, divide, multiply, scale, sqrt } from "../../numerics/complex";
import { isAnisotropic } from "../../scenario/anisotropy";
import { AXIS_NAMES } from "../../scenario/domain";
import { compileExpression } from "../../scenario/expression";
import { metalPinsScalar, planarFields } from "../../scenario/fields";
import { polesOf, susceptibility } from "../../scenario/poles";
import { PEC, VACUUM } from "../../scenario/rules";
import type { Boundary, Material, Physics, Scenario } from "../../scenario/schema";
import type { WaveMedium } from "../../sources/currents";

export type Uniform = Material & { epsilon: number; mu: number; conductivity: number };

/** Undefined for metal, and for a graded or anisotropic material. */
export function uniformMaterial(scenario: Scenario, name = VACUUM): Uniform | undefined {
  const material = materialNamed(scenario, name);
  const { epsilon, mu, conductivity } = material;
  if (name === PEC || isAnisotropic(material) || typeof epsilon !== "number" || typeof mu !== "number")
    return undefined;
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
  const fixed = add(complex(material.epsilon), divide(complex(0, material.conductivity), omega));
  const permittivity = add(fixed, susceptibility(polesOf(material), omega.re, omega.im));
  const root = multiply(omega, sqrt(scale(permittivity, material.mu)));
  // The wave that decays as it goes.
  const k = root.im < 0 ? scale(root, -1) : root;
  return { k, admittance: divide(k, physics === "te" ? permittivity : complex(material.mu)) };
}

export type Field = (x: number, y: number) => number;

export interface InitialData {
  u: Field | undefined;
  flux: [Field | undefined, Field | undefined];
}

export function initialData({ initial, physics }: Scenario): InitialData {
  const [u, wx, wy] = [0, 1, 2].map((component) => {
    const field = planarFields(physics).find((candidate) => candidate.component === component);
    const text = field && initial?.[field.name];
    if (!field || text === undefined) return undefined;
    const expression = compileExpression(String(text), AXIS_NAMES);
    return (x: number, y: number): number => field.sign * expression([x, y, 0]);
  });
  return { u, flux: [wx, wy] };
}
