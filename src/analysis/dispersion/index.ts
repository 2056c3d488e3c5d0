/**
 * Dispersion analysis, from each method's own step. Lengths are in cells and c = 1, so a wavenumber is kh, a
 * frequency is ωh/c, and the Courant number is λ = cΔt/h. Angles are degrees from the x axis.
 */
export { type Cost, costOf, type Goal } from "./calculator";
export {
  dispersionAt,
  dispersionSurface,
  largestGrowth,
  spectrumOf,
  type Wave,
  type WaveResponse,
} from "./curves";
export { type Measured, measureDispersion } from "./measure";
export { analyse, type Model, stabilityLimit } from "./model";
export { type Dimension, type Scheme, schemesIn } from "./schemes";
