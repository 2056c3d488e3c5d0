/** The largest stable step of a table of stencils, from bounds on its eigenvalues. */
import { spacingsOf } from "../staggered/grid";
import type { Coefficients } from "../staggered/patch";
import { largestStep } from "./runge-kutta";
import type { SchemeKind } from "./scheme";
import type { Sites } from "./sites";

/** Irregular rows are taken to be at least this much faster than the open grid, and than power iteration shows. */
const [IRREGULAR_MARGIN, MEASURED_MARGIN] = [1.12, 1.04];

export interface Rates {
  /** The fastest wave's. */
  speed: number;
  /** The fastest decay in the absorbers, and in the damped band. */
  absorber: number;
  band: number;
  /** Measures the largest eigenvalue, given a guess. Undefined if no row is irregular. */
  measure?: (guess: number) => number;
}

export function stableStepFor(
  { grid, patch }: Sites,
  kind: SchemeKind,
  { speed, absorber, band, measure }: Rates,
): number {
  const crossings = spacingsOf(grid).map((spacing) => speed / spacing);
  const materials = patch.regions.filter(({ fill }) => !fill.isMetal).map(({ at }) => at(0, 0));
  const largest = (rateOf: (material: Coefficients) => number): number =>
    Math.max(0, ...materials.map(rateOf));
  const plasma = largest(({ a, scalarPoles }) => Math.sqrt((scalarPoles[0]?.a0 ?? 0) / a));
  const loss = largest(
    ({ a, b, ...it }) => it.scalarLoss / a + it.fluxLoss / b + (it.scalarPoles[0]?.b1 ?? 0),
  );

  const frequency = Math.hypot(kind.bandwidth * Math.hypot(...crossings), plasma);
  const decay = loss + (kind.dissipation ?? 0) * Math.max(...crossings) + Math.max(absorber, band);
  const open = largestStep(Math.hypot(frequency, decay), decay > 0);
  if (!measure) return open;
  const irregular = Math.max(IRREGULAR_MARGIN * frequency, MEASURED_MARGIN * measure(frequency));
  return Math.min(open, largestStep(irregular, band > 0 || !!kind.dissipation));
}
