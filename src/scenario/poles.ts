/** The poles of a dispersive material, all in one form. */
import { abs, add, type Complex, complex, divide } from "../numerics/complex";
import { TAU } from "../numerics/scalar";
import type { MaterialPole } from "./schema";

/** Adds (a0 + a1 s) / (b0 + b1 s + s²) to ε, where s = −iω. */
export interface Pole {
  a0: number;
  a1: number;
  b0: number;
  b1: number;
}

export type Poles = readonly Pole[];

export const NO_POLES: Poles = [];

export function generalPole(pole: MaterialPole): Pole {
  switch (pole.kind) {
    case "drude":
      return { a0: (TAU * pole.plasma) ** 2, a1: 0, b0: 0, b1: TAU * pole.damping };
    case "lorentz": {
      const b0 = (TAU * pole.frequency) ** 2;
      return { a0: pole.strength * b0, a1: 0, b0, b1: TAU * pole.damping };
    }
    case "debye":
      return { a0: 0, a1: pole.strength / pole.time, b0: 0, b1: 1 / pole.time };
    case "general":
      return { a0: pole.a0, a1: pole.a1, b0: pole.b0, b1: pole.b1 };
  }
}

export const polesOf = ({ poles }: { poles?: readonly MaterialPole[] }): Poles =>
  poles?.length ? poles.map(generalPole) : NO_POLES;

/** What the poles add to ε at the angular frequency ω + i · growth. */
export function susceptibility(poles: Poles, omega: number, growth = 0): Complex {
  return poles
    .map(({ a0, a1, b0, b1 }) =>
      divide(
        complex(a0 + a1 * growth, -a1 * omega),
        complex(b0 + (b1 + growth) * growth - omega ** 2, -(b1 + 2 * growth) * omega),
      ),
    )
    .reduce(add, complex(0));
}

/** The sum of weighted sets of poles. Poles with one denominator merge. */
export function blendPoles(parts: readonly (readonly [weight: number, poles: Poles])[]): Poles {
  const blend: Pole[] = [];
  for (const [weight, poles] of parts) {
    for (const { a0, a1, b0, b1 } of weight === 0 ? NO_POLES : poles) {
      let merged = blend.find((other) => other.b0 === b0 && other.b1 === b1);
      if (!merged) blend.push((merged = { a0: 0, a1: 0, b0, b1 }));
      merged.a0 += weight * a0;
      merged.a1 += weight * a1;
    }
  }
  return blend.length > 0 ? blend : NO_POLES;
}

export const scalePoles = (poles: Poles, factor: number): Poles =>
  factor === 1 ? poles : blendPoles([[factor, poles]]);

/** Whether the pole absorbs at every frequency by itself. Its Im ε has the sign of a1 ω² + a0 b1 − a1 b0. */
export function isPassive({ a0, a1, b0, b1 }: Pole): boolean {
  return Math.min(a0, a1, b0, b1) >= 0 && a0 * b1 >= a1 * b0 * (1 - 1e-9);
}

/**
 * An angular frequency at which the poles and the conductivity together amplify, if there is one.
 * A pole that amplifies by itself is allowed where the others outweigh it, as in critical-point models.
 */
export function frequencyOfGain(poles: Poles, conductivity: number): number | undefined {
  const merged = blendPoles([[1, poles]]);
  if (merged.every(isPassive)) return undefined;
  // An undamped resonance has all its loss, or gain, at one frequency.
  const undamped = merged.find(({ a0, b1 }) => b1 === 0 && a0 < 0);
  if (undamped) return Math.sqrt(undamped.b0);

  const rates = merged.flatMap(({ b0, b1 }) => [Math.sqrt(b0), b1, b0 / b1]);
  const scales = rates.filter((rate) => rate > 0 && rate < Infinity);
  const [low, high] = scales.length > 0 ? [Math.min(...scales) / 1e3, Math.max(...scales) * 1e3] : [1, 1];
  const SWEEP = 4000;
  const sweep = Array.from({ length: SWEEP + 1 }, (_, i) => low * (high / low) ** (i / SWEEP));
  const lines = merged.flatMap(({ b0, b1 }) =>
    Array.from({ length: 161 }, (_, i) => Math.sqrt(b0) + ((i - 80) / 16) * (b1 || 1e-6 * Math.sqrt(b0))),
  );

  let worst: { omega: number; loss: number } | undefined;
  for (const omega of [...sweep, ...lines].filter((candidate) => candidate > 0)) {
    const chi = susceptibility(merged, omega);
    const loss = chi.im + conductivity / omega;
    if (loss < -1e-9 * abs(chi) && loss < (worst?.loss ?? 0)) worst = { omega, loss };
  }
  return worst?.omega;
}
