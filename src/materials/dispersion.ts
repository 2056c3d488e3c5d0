/** How a material's ε varies with frequency, and what that asks of a grid. */
import { add, type Complex, complex, scale, sqrt } from "../numerics/complex";
import { roundTo, TAU } from "../numerics/scalar";
import { bandOfInterest } from "../scenario/band";
import { polesOf, susceptibility } from "../scenario/poles";
import type { Material, Scenario } from "../scenario/schema";
import { materialNamed, namesInUse } from "./fill";

/** A graded value has no one number, so it counts as empty space's. */
const constant = (value: number | string | undefined, otherwise: number): number =>
  typeof value === "number" ? value : otherwise;

type AnyMaterial = Partial<Pick<Material, "epsilon" | "mu" | "conductivity">> & Parameters<typeof polesOf>[0];

export function permittivityOf(material: AnyMaterial, frequency: number): Complex {
  const omega = TAU * frequency;
  const fixed = complex(constant(material.epsilon, 1), constant(material.conductivity, 0) / omega);
  return add(fixed, susceptibility(polesOf(material), omega));
}

/** n + ik. */
export function indexOf(material: AnyMaterial, frequency: number): Complex {
  const { re, im } = sqrt(scale(permittivityOf(material, frequency), constant(material.mu, 1)));
  return complex(re, Math.abs(im));
}

export const dispersiveNames = (scenario: Scenario): string[] =>
  namesInUse(scenario).filter((name) => materialNamed(scenario, name).poles?.length);

/** Frequencies spread over those that the scene asks about. */
export function bandSamples(scenario: Scenario): number[] {
  const band = bandOfInterest(scenario);
  if (!band) return [];
  const COUNT = 32;
  const samples = Array.from({ length: COUNT + 1 }, (_, i) => band[0] + ((band[1] - band[0]) * i) / COUNT);
  return samples.filter((frequency) => frequency > 0);
}

/** An undamped resonance has no largest index, and no grid could follow it. */
const HIGHEST_INDEX = 30;

/** The index that would give the highest frequency the shortest wavelength found in any dispersive material. */
export function highestIndexOf(scenario: Scenario): number {
  const frequencies = bandSamples(scenario);
  const wavenumbers = dispersiveNames(scenario).flatMap((name) =>
    frequencies.map((frequency) => {
      const { re, im } = indexOf(materialNamed(scenario, name), frequency);
      // A wave that dies within a radian has a skin depth, not a wavelength.
      return re > im ? frequency * Math.min(re, HIGHEST_INDEX) : 0;
    }),
  );
  return wavenumbers.length > 0 ? Math.max(...wavenumbers) / Math.max(...frequencies) : 0;
}

const STEPS_PER_POLE_PERIOD = 12;
/** Poles this many times above the band only add a constant to ε, whatever the step. */
const REACH = 4;

/** The longest time step that follows every resonance and plasma oscillation near the band. */
export function longestStepFor(scenario: Scenario): number {
  const ceiling = REACH * (bandOfInterest(scenario)?.[1] ?? 0);
  const frequencies = dispersiveNames(scenario).flatMap((name) => {
    const material = materialNamed(scenario, name);
    const epsilon = constant(material.epsilon, 1);
    return polesOf(material).map(({ a0, b0 }) => Math.sqrt(b0 || Math.abs(a0) / epsilon) / TAU);
  });
  return (
    1 / (STEPS_PER_POLE_PERIOD * Math.max(0, ...frequencies.filter((frequency) => frequency <= ceiling)))
  );
}

/** A metal of little loss whose Re ε is `epsilon`, under 1, at this frequency. */
export function drudeMetal(epsilon: number, frequency: number): Material {
  const damping = roundTo(frequency / 100, 2);
  const plasma = roundTo(Math.sqrt(1 - epsilon) * Math.hypot(frequency, damping), 7);
  return { epsilon: 1, mu: 1, conductivity: 0, poles: [{ kind: "drude", plasma, damping }] };
}
