/** The Bessel series for a plane wave along +x on concentric cylinders. */
import { besselSlope, besselTable, hankelTable } from "../numerics/bessel";
import {
  abs,
  absSquared,
  add,
  type Complex,
  complex,
  divide,
  multiply,
  polar,
  scale,
  subtract,
} from "../numerics/complex";
import { sum, toRadians } from "../numerics/scalar";
import { type Polarization, type UniformMedium, waveConstants } from "./medium";

export interface Cylinder {
  polarization: Polarization;
  /** From the inside out. Only the core may be metal. */
  shells: { radius: number; medium: UniformMedium | "pec" }[];
  background?: UniformMedium;
}

/** The scalar and its weighted slope on a circle, up to a common factor. */
type Trace = [value: Complex, flux: Complex];

const cross = (a: Trace, b: Trace): Complex => subtract(multiply(a[0], b[1]), multiply(a[1], b[0]));

/** The coefficients cₙ of the scattered wave Σ iⁿ cₙ Hₙ(kr) exp(inφ), for n ≥ 0, and the outer wavenumber. */
function coefficients(
  { polarization, shells, background = {} }: Cylinder,
  frequency: number,
): { c: Complex[]; k: number } {
  const k = abs(waveConstants(background, polarization, frequency).k);
  const top = Math.ceil(1.5 * k * shells[shells.length - 1].radius) + 12;
  const orders = Array.from({ length: top }, (_, n) => n);
  const waves = (medium: UniformMedium, radius: number): { regular: Trace; outgoing: Trace }[] => {
    const constants = waveConstants(medium, polarization, frequency);
    const z = scale(constants.k, radius);
    const [j, h] = [besselTable(z, top).j, hankelTable(z, top)];
    const traceOf = (table: Complex[], n: number): Trace => [
      table[n],
      multiply(constants.admittance, besselSlope(table, n)),
    ];
    return orders.map((n) => ({ regular: traceOf(j, n), outgoing: traceOf(h, n) }));
  };
  /** The multiple of the outgoing wave that, added to the regular one, matches `traces`. */
  const match = (traces: Trace[], medium: UniformMedium, radius: number): Complex[] =>
    waves(medium, radius).map(({ regular, outgoing }, n) =>
      scale(divide(cross(regular, traces[n]), cross(outgoing, traces[n])), -1),
    );

  let traces: Trace[] = [];
  shells.forEach(({ radius, medium }, i) => {
    if (medium === "pec") {
      traces = orders.map(() =>
        polarization === "tm" ? [complex(0), complex(1)] : [complex(1), complex(0)],
      );
      return;
    }
    const c = i === 0 ? orders.map(() => complex(0)) : match(traces, medium, shells[i - 1].radius);
    traces = waves(medium, radius).map(({ regular, outgoing }, n) => [
      add(regular[0], multiply(c[n], outgoing[0])),
      add(regular[1], multiply(c[n], outgoing[1])),
    ]);
  });
  return { c: match(traces, background, shells[shells.length - 1].radius), k };
}

const multiplicity = (n: number): number => (n === 0 ? 1 : 2);

export function cylinderWidths(
  cylinder: Cylinder,
  frequency: number,
): { scattering: number; absorption: number } {
  const { c, k } = coefficients(cylinder, frequency);
  const scattering = (4 / k) * sum(c.map((value, n) => multiplicity(n) * absSquared(value)));
  const extinction = (-4 / k) * sum(c.map((value, n) => multiplicity(n) * value.re));
  return { scattering, absorption: extinction - scattering };
}

/** The bistatic radar cross-section per unit length, at an angle in degrees from the forward direction. */
export function cylinderRcs(cylinder: Cylinder, frequency: number, degrees: number): number {
  const { c, k } = coefficients(cylinder, frequency);
  const terms = c.map((value, n) => scale(value, multiplicity(n) * Math.cos(n * toRadians(degrees))));
  return (4 / k) * absSquared(terms.reduce(add));
}

/** The total scalar at a point outside the cylinder, which is centred on the origin. */
export function cylinderField(cylinder: Cylinder, frequency: number, [x, y]: readonly number[]): Complex {
  const { c, k } = coefficients(cylinder, frequency);
  const h = hankelTable(complex(k * Math.hypot(x, y)), c.length);
  const terms = c.map((value, n) =>
    multiply(
      multiply(value, h[n]),
      polar(multiplicity(n) * Math.cos(n * Math.atan2(y, x)), (n * Math.PI) / 2),
    ),
  );
  return terms.reduce(add, polar(1, k * x));
}
