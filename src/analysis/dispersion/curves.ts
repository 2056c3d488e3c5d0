/** What a scheme does to waves, read from its amplification factors. */
import { abs, type Complex } from "../../numerics/complex";
import { linspace, TAU } from "../../numerics/scalar";
import { directionOf } from "../../sources/currents";
import { elementSpectrum, elementWaveFactor } from "./elements";
import { amplificationFactors, type Model } from "./model";

export interface Wave {
  /** Points per wavelength. */
  points: number;
  /** Degrees from the x axis. It is ignored in 1D. */
  angle: number;
}

export interface WaveResponse {
  /** Relative to the true speed. */
  phaseSpeed: number;
  /** The group velocity's part along the wave vector, relative to the true speed. */
  groupSpeed: number;
  /** Nepers of amplitude lost in one true period. It is negative for a wave that grows. */
  damping: number;
  /** What one step multiplies the wave by. The exact factor is exp(−iλkh). */
  factor: Complex;
}

const phaseOf = ({ re, im }: Complex): number => Math.abs(Math.atan2(im, re));

/** Extra time levels add modes that change sign every step, or die at once. Both lie to the left of the true ones. */
function physicalFactors(model: Model, kx: number, ky: number): Complex[] {
  const factors = amplificationFactors(model, kx, ky);
  return factors.sort((a, b) => b.re - a.re).slice(0, factors.length / (model.levels ?? 1));
}

/** Static modes do not turn, so the wave is the mode that turns most. Of two that turn alike, it is the stronger. */
function waveFactor(model: Model, kx: number, ky: number): Complex {
  if (model.elements) return elementWaveFactor(model.elements, model.courant, kx, ky);
  const factors = physicalFactors(model, kx, ky);
  const fastest = Math.max(...factors.map(phaseOf));
  const [{ re, im }] = factors
    .filter((factor) => phaseOf(factor) >= (1 - 1e-6) * fastest - 1e-12)
    .sort((a, b) => abs(b) - abs(a));
  return { re, im: -Math.abs(im) };
}

export function dispersionAt(model: Model, { points, angle }: Wave): WaveResponse {
  const [dx, dy] = directionOf(model.dimension === 1 ? 0 : angle);
  const factorAt = (wavenumber: number): Complex => waveFactor(model, wavenumber * dx, wavenumber * dy);
  const k = TAU / points;
  const factor = factorAt(k);
  // One-sided, because ω(k) may have a kink at the edge of the Brillouin zone.
  const step = 1e-4 * k;
  const slope =
    (3 * phaseOf(factor) - 4 * phaseOf(factorAt(k - step)) + phaseOf(factorAt(k - 2 * step))) / (2 * step);
  return {
    phaseSpeed: phaseOf(factor) / (model.courant * k),
    groupSpeed: slope / model.courant,
    damping: (-Math.log(abs(factor)) * points) / model.courant,
    factor,
  };
}

/**
 * The frequency, and the growth |z| in one step, at `size` wavenumbers from −π to π along each axis. The values run
 * row by row from ky = −π. In 1D there is one row.
 */
export function dispersionSurface(
  model: Model,
  size: number,
): { wavenumbers: number[]; frequency: number[]; growth: number[] } {
  const wavenumbers = linspace(-Math.PI, Math.PI, size);
  const rows = model.dimension === 1 ? [0] : wavenumbers;
  const factors = rows.flatMap((ky) => wavenumbers.map((kx) => waveFactor(model, kx, ky)));
  return {
    wavenumbers,
    frequency: factors.map((factor) => phaseOf(factor) / model.courant),
    growth: factors.map(abs),
  };
}

/** Every mode's factor, at `size` wavenumbers from 0 to π along each axis. A stable scheme's lie in the unit disc. */
export function spectrumOf(model: Model, size: number): Complex[] {
  if (model.elements) return elementSpectrum(model.elements);
  const wavenumbers = linspace(0, Math.PI, size);
  // The square grid is symmetric about its diagonal.
  return wavenumbers.flatMap((kx, i) =>
    wavenumbers
      .slice(0, model.dimension === 1 ? 1 : i + 1)
      .flatMap((ky) => amplificationFactors(model, kx, ky)),
  );
}

/** The largest |z| of any mode. Round-off can put a stable scheme's up to 1e-7 above 1. */
export const largestGrowth = (model: Model, size = model.dimension === 1 ? 257 : 33): number =>
  Math.max(...spectrumOf(model, size).map(abs));
