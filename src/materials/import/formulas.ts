/** The dispersion formulas of refractiveindex.info. Each gives n at a wavelength λ in µm. */
import { sum } from "../../numerics/scalar";

/** `c(i)` is the site's coefficient Cᵢ, and 0 where the file leaves it out. `pairs` sums over (Cᵢ, Cᵢ₊₁). */
interface Coefficients {
  c: (i: number) => number;
  pairs: (from: number, term: (first: number, second: number) => number) => number;
}

/** An unused term is written as zeros, which would be 0/0 at some wavelength. */
const ratio = (top: number, bottom: number): number => (top === 0 ? 0 : top / bottom);

const FORMULAS: Record<number, (coefficients: Coefficients, λ: number) => number> = {
  // Sellmeier
  1: ({ c, pairs }, λ) => Math.sqrt(1 + c(1) + pairs(2, (b, pole) => ratio(b * λ ** 2, λ ** 2 - pole ** 2))),
  2: ({ c, pairs }, λ) => Math.sqrt(1 + c(1) + pairs(2, (b, square) => ratio(b * λ ** 2, λ ** 2 - square))),
  // Polynomial
  3: ({ c, pairs }, λ) => Math.sqrt(c(1) + pairs(2, (b, power) => b * λ ** power)),
  4: ({ c, pairs }, λ) => {
    const resonance = (i: number): number => ratio(c(i) * λ ** c(i + 1), λ ** 2 - c(i + 2) ** c(i + 3));
    return Math.sqrt(c(1) + resonance(2) + resonance(6) + pairs(10, (b, power) => b * λ ** power));
  },
  // Cauchy
  5: ({ c, pairs }, λ) => c(1) + pairs(2, (b, power) => b * λ ** power),
  // Gases
  6: ({ c, pairs }, λ) => 1 + c(1) + pairs(2, (b, pole) => ratio(b, pole - λ ** -2)),
  // Herzberger
  7: ({ c }, λ) => {
    const L = 1 / (λ ** 2 - 0.028);
    return c(1) + c(2) * L + c(3) * L ** 2 + c(4) * λ ** 2 + c(5) * λ ** 4 + c(6) * λ ** 6;
  },
  // Retro, which gives (n² − 1) / (n² + 2)
  8: ({ c }, λ) => {
    const lorentzLorenz = c(1) + ratio(c(2) * λ ** 2, λ ** 2 - c(3)) + c(4) * λ ** 2;
    return Math.sqrt((1 + 2 * lorentzLorenz) / (1 - lorentzLorenz));
  },
  // Exotic
  9: ({ c }, λ) =>
    Math.sqrt(c(1) + ratio(c(2), λ ** 2 - c(3)) + ratio(c(4) * (λ - c(5)), (λ - c(5)) ** 2 + c(6))),
};

/** Undefined if there is no such formula. */
export function indexFormula(
  number: number,
  values: readonly number[],
): ((wavelength: number) => number) | undefined {
  if (!Object.hasOwn(FORMULAS, number)) return undefined;
  const c = (i: number): number => values[i - 1] ?? 0;
  const pairs: Coefficients["pairs"] = (from, term) => {
    const count = Math.max(0, Math.ceil((values.length - from + 1) / 2));
    return sum(Array.from({ length: count }, (_, k) => term(c(from + 2 * k), c(from + 2 * k + 1))));
  };
  return (wavelength) => FORMULAS[number]({ c, pairs }, wavelength);
}
