/** Measured optical constants, whatever file they came from. Wavelengths are in µm, in vacuum. */
import { type Complex, complex, multiply } from "../../numerics/complex";
import { InputError } from "../../scenario/errors";
import { displayUnit, formatMicrons } from "../../scenario/units";

export type Band = readonly [shortest: number, longest: number];

/** One quantity against wavelength. A formula has no knots. */
export interface Curve {
  band: Band;
  knots: number[];
  at(wavelength: number): number;
}

export const QUANTITIES = ["n", "k", "eps1", "eps2", "tand", "sigma"] as const;
export type Quantity = (typeof QUANTITIES)[number];
export type Curves = Partial<Record<Quantity, Curve>>;

export interface OpticalData {
  /** Who measured it, if the file says. */
  source: string | undefined;
  band: Band;
  /** The tabulated wavelengths, ascending. */
  knots: number[];
  /** Whether the real part is a formula, and so known between the knots too. */
  isFormula: boolean;
  permittivity(wavelength: number): Complex;
  /** What was assumed in reading it. */
  notes: string[];
}

/** What the user can say to settle a doubt. */
export type Question = "unit" | "columns" | "wavelengths" | "negative-loss";

/** A fault that an answer from the user would cure. The page and the command line each ask in their own way. */
export class DataError extends InputError {
  constructor(
    message: string,
    readonly questions: readonly Question[],
  ) {
    super(message);
  }
}

/** Joins the points by straight lines, and holds the ends. Points at one wavelength are averaged. */
export function tabulate(points: readonly (readonly [wavelength: number, value: number])[]): Curve {
  const groups = new Map<number, number[]>();
  for (const [wavelength, value] of points)
    groups.set(wavelength, [...(groups.get(wavelength) ?? []), value]);
  const rows = [...groups].sort((a, b) => a[0] - b[0]);
  const knots = rows.map(([wavelength]) => wavelength);
  const values = rows.map(([, all]) => all.reduce((a, b) => a + b) / all.length);

  const at = (wavelength: number): number => {
    let [low, high] = [0, knots.length - 1];
    if (wavelength <= knots[low]) return values[low];
    if (wavelength >= knots[high]) return values[high];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle] <= wavelength) low = middle;
      else high = middle;
    }
    return (
      values[low] + ((wavelength - knots[low]) / (knots[high] - knots[low])) * (values[high] - values[low])
    );
  };
  return { band: [knots[0], knots[knots.length - 1]], knots, at };
}

export const formatBand = ([shortest, longest]: Band): string =>
  shortest === longest ? formatMicrons(shortest) : `${formatMicrons(shortest)} to ${formatMicrons(longest)}`;

/** A table of k that ends below this describes a clear material, whose n stands without it. */
const CLEAR = 1e-4;

/** Pairs the real part with its loss. */
export function combineCurves(curves: Curves, source: string | undefined, given: string[]): OpticalData {
  const { n, k, eps1, eps2, tand, sigma } = curves;
  const usesIndex = n !== undefined && (k !== undefined || eps1 === undefined);
  const real = usesIndex ? n : eps1;
  if (!real) {
    throw new DataError(
      "The data give only the loss, and a model needs the real part too. Add a table of n, or of ε′.",
      [],
    );
  }
  if (k && !n) throw new DataError("The data pair k with ε′. Give n and k, or ε′ and ε″.", ["columns"]);
  const loss = (usesIndex ? k : undefined) ?? eps2 ?? tand ?? sigma;
  const notes = [...given];
  if (!loss) notes.push("The data give no loss, so it is taken as 0.");

  const band: [number, number] = [...real.band];
  if (loss) {
    for (const end of [0, 1]) {
      const edge = loss.band[end];
      if (end === 0 ? edge <= band[0] : edge >= band[1]) continue;
      if (loss !== k || Math.abs(loss.at(edge)) > CLEAR) band[end] = edge;
      else
        notes.push(
          `k is tiny where its table ends, at ${formatMicrons(edge)}, and is held at that value beyond.`,
        );
    }
    if (band[0] > band[1]) {
      const ranges = `${formatBand(real.band)}, and the loss ${formatBand(loss.band)}`;
      throw new DataError(`The real part covers ${ranges}. Give tables that overlap.`, []);
    }
  }

  const permittivity = (wavelength: number): Complex => {
    const [value, lost] = [real.at(wavelength), loss?.at(wavelength) ?? 0];
    if (usesIndex && loss === k) return multiply(complex(value, lost), complex(value, lost));
    const re = usesIndex ? value ** 2 : value;
    if (loss === eps2) return complex(re, lost);
    if (loss === tand) return complex(re, Math.abs(re) * lost);
    return complex(re, (lost / displayUnit("conductivity", "um").factor) * (wavelength / (2 * Math.PI)));
  };
  const isFormula = real.knots.length === 0;
  const knots = [...new Set([...real.knots, ...(loss?.knots ?? [])])].sort((a, b) => a - b);
  return { source, band, knots, isFormula, permittivity, notes };
}
