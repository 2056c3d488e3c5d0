/**
 * At a Drude interface u, its slope and w are continuous, but div w jumps by an amount that remembers the past.
 * ψ, the jump in ∂D/∂t, obeys (16) of Nguyen and Zhao at each crossing, and gives the jump in the flux's slope (13).
 */
import { scaleTerms, type Terms, weighTerms } from "../../numerics/sparse";
import type { Jump } from "../../stencil/fictitious";
import type { SchemeContext } from "../../stencil/scheme";
import type { Crossing, Sites } from "../../stencil/sites";

/** What (20) needs at a crossing, from one side's unknowns alone. */
export interface OneSided {
  value: Terms;
  /** ∂u/∂t */
  rate: Terms;
  laplacian: Terms;
  divergence: Terms;
}

/** The plane that holds ∂u/∂t. */
export const RATE = 3;

/** ω₁², which is 0 in a dielectric. */
export const plasmaSquared = (sites: Sites, region: number): number =>
  sites.material(region).scalarPoles[0]?.a0 ?? 0;

/** γ. The scheme gives the metals' rate to every material, where its terms cancel. */
export const collisionRate = ({ patch }: Sites): number =>
  Math.max(0, ...patch.regions.map(({ at }) => at(0, 0).scalarPoles[0]?.b1 ?? 0));

export function jumpAt(
  { sites, addUnknown, isDamped }: SchemeContext,
  plane: number,
  { axis, point, below, above, normal }: Crossing,
  fieldsIn: (region: number) => OneSided,
): Jump {
  // The field varies most slowly on the side that is most like air.
  const density = (region: number): number => plasmaSquared(sites, region) + sites.material(region).a;
  const [reference, other] = density(below) < density(above) ? [below, above] : [above, below];
  if (plane === 0) return { reference, across: (trace) => trace };

  const gamma = collisionRate(sites);
  const { a, b } = sites.material(reference);
  const [own, far] = [reference, other].map((region) => plasmaSquared(sites, region));
  const { value, rate, laplacian, divergence } = fieldsIn(reference);
  const step = a - sites.material(other).a;
  const memory = (g: Terms): Terms => [[addUnknown("ψ", point, (index) => [...g, [index, -gamma]]), 1]];
  // (20) feeds ψ back to itself through div w, and grows if ε∞ is large. Integrated by parts, it needs only values.
  const psi = isDamped
    ? weighTerms([step, 1], [rate, memory(scaleTerms(value, own - far))])
    : memory(
        weighTerms(
          [step / (a * b), (-step * gamma) / a, own - far - (step * own) / a],
          [laplacian, divergence, value],
        ),
      );
  return {
    reference,
    across: ([flux, slope]) => [flux, weighTerms([1, normal[axis] ** 2], [slope, psi])],
  };
}
