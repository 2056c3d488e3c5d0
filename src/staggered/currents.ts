/** Spreads the point currents of sources over the grid's unknowns. */
import { type Complex, scale } from "../numerics/complex";
import { TAU } from "../numerics/scalar";
import { susceptibility } from "../scenario/poles";
import type { Scenario } from "../scenario/schema";
import { currentsOf, type WaveMedium } from "../sources/currents";
import type { Assembly } from "./assembly";
import { spacingsOf } from "./grid";
import type { Coefficients } from "./patch";
import type { FieldSampler } from "./sampler";

/** What a unit of a source's waveform adds to one unknown in one step. */
export interface Impulse {
  index: number;
  amplitude: Complex;
}

/** The medium that a source sees at its own frequency. In a metal, where no wave travels, any will do. */
function waveMediumOf(material: Coefficients | undefined, omega: number): WaveMedium {
  if (!material) return { a: 1, b: 1 };
  const a = material.a + susceptibility(material.scalarPoles, omega).re;
  const b = material.b + susceptibility(material.fluxPoles, omega).re;
  return a > 0 && b > 0 ? { a, b } : material;
}

/** A plane wave has none. */
export function impulsesOf(
  assembly: Assembly,
  sampler: FieldSampler,
  { domain, sources }: Scenario,
  number: number,
): Impulse[] {
  const source = sources[number];
  if (source.kind === "plane") return [];
  const [x, y] = assembly.grid;
  const currents = currentsOf(source, {
    domain,
    spacing: Math.min(...spacingsOf(assembly.grid)) / 2,
    mediumAt: (point) => waveMediumOf(sampler.coefficientsAt(point), TAU * source.waveform.frequency),
  });
  const impulses = currents.flatMap(({ at, component, strength }) =>
    sampler.spreadAt(component, at).map(([index, weight]) => ({
      index,
      amplitude: scale(strength, (-assembly.gain[index] * weight) / (x.spacing * y.spacing)),
    })),
  );
  if (impulses.length === 0)
    assembly.warnings.push(
      `sources[${number}] lies inside metal or outside the domain, so it radiates nothing.`,
    );
  return impulses;
}

export function addCurrents(assembly: Assembly, sampler: FieldSampler, scenario: Scenario): void {
  scenario.sources.forEach((_, number) => {
    for (const { index, amplitude } of impulsesOf(assembly, sampler, scenario, number)) {
      const [stage, timeOffset] = index < assembly.cells ? [assembly.scalar, 0.5] : [assembly.flux, 0];
      stage.add(index, assembly.drive(number, amplitude, timeOffset));
    }
  });
}
