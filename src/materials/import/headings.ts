/** What a column's heading says it holds. */
import { displayUnit } from "../../scenario/units";
import type { Quantity } from "./data";

const MICRON_ELECTRONVOLTS = displayUnit("energy", "um").factor;
const MICRON_TERAHERTZ = displayUnit("frequency", "um").factor;

const length = (microns: number) => (value: number) => value * microns;
const inverse = (product: number) => (value: number) => product / value;

/** Each turns a value into a wavelength in µm. */
export const AXIS_UNITS = {
  nm: length(1e-3),
  um: length(1),
  mm: length(1e3),
  m: length(1e6),
  angstrom: length(1e-4),
  eV: inverse(MICRON_ELECTRONVOLTS),
  meV: inverse(MICRON_ELECTRONVOLTS * 1e3),
  THz: inverse(MICRON_TERAHERTZ),
  GHz: inverse(MICRON_TERAHERTZ * 1e3),
  MHz: inverse(MICRON_TERAHERTZ * 1e6),
  Hz: inverse(MICRON_TERAHERTZ * 1e12),
  "1/cm": inverse(1e4),
};

export type AxisUnit = keyof typeof AXIS_UNITS;
export const AXIS_UNIT_NAMES = Object.keys(AXIS_UNITS) as AxisUnit[];

const SPELLINGS: [RegExp, AxisUnit][] = [
  [/\b(cm ?\^? ?1|1 cm)\b/, "1/cm"],
  [/\b(nm|nanomet(er|re)s?)\b/, "nm"],
  [/\b(um|microns?|micromet(er|re)s?)\b/, "um"],
  [/\bmm\b/, "mm"],
  [/\b(angstroms?|aa)\b/, "angstrom"],
  [/\bmev\b/, "meV"],
  [/\bev\b/, "eV"],
  [/\bthz\b/, "THz"],
  [/\bghz\b/, "GHz"],
  [/\bmhz\b/, "MHz"],
  [/\bhz\b/, "Hz"],
  [/\b(m|met(er|re)s?)$/, "m"],
];

const SYMBOLS: [RegExp, string][] = [
  [/μ/g, "u"],
  [/å/g, " angstrom "],
  [/ε|epsilon|(relative )?permittivity|dielectric (constant|function)/g, " eps "],
  [/λ/g, " lambda "],
  [/κ|kappa/g, " k "],
  [/δ/g, " delta "],
  [/σ/g, " sigma "],
  [/''|′′|’’|"|”/g, " imag "],
  [/['′’]/g, " real "],
];

/** Lower-case words, with symbols spelt out. */
function wordsOf(heading: string): string {
  let text = heading.normalize("NFKC").toLowerCase();
  for (const [symbol, word] of SYMBOLS) text = text.replace(symbol, word);
  return text.replace(/[^a-z0-9]+/g, " ").trim();
}

export function unitIn(heading: string): AxisUnit | undefined {
  const words = wordsOf(heading);
  return SPELLINGS.find(([spelling]) => spelling.test(words))?.[1];
}

/** A heading that is nothing but a unit, such as the second half of "Wavelength, µm". */
export const isBareUnit = (heading: string): boolean => !wordsOf(heading).includes(" ") && !!unitIn(heading);

export type Column = { kind: "axis"; unit: AxisUnit | undefined } | { kind: Quantity } | { kind: "unknown" };

export function columnOf(heading: string): Column {
  const words = wordsOf(heading);
  const has = (pattern: RegExp): boolean => pattern.test(words);
  const isImaginary = has(/\b(im|imag|imaginary)\b/);
  if (has(/\b(error|err|uncertainty|std|delta [nk]|absorption|alpha|group)\b/)) return { kind: "unknown" };
  if (has(/\b(tan ?d(elta)?|loss tangent)\b/)) return { kind: "tand" };
  if (has(/\b(sigma|conductivity)\b/)) return { kind: has(/\bs m\b/) ? "sigma" : "unknown" };
  if (has(/\be(ps)? ?(2|i|im|imag)\b/) || (has(/\beps\b/) && isImaginary)) return { kind: "eps2" };
  if (has(/\beps\b|\be(ps)? ?(1|r|re|real)\b/)) return { kind: "eps1" };
  const isAxis = has(/\b(wl|wvl|wavelengths?|lambda|lam|energy|freq|frequency|wavenumber)\b/);
  if (isAxis || unitIn(heading)) return { kind: "axis", unit: unitIn(heading) };
  if (has(/\b(k|extinction)\b/) || (has(/\b(n|index)\b/) && isImaginary)) return { kind: "k" };
  return { kind: has(/\b(n|index)\b/) ? "n" : "unknown" };
}
