/** How monitors see a scheme of this family. All its unknowns are at one time. */
import type { Point } from "../geometry/rings";
import { scaleTerms, sumTerms, type Terms } from "../numerics/sparse";
import type { Component } from "../scenario/fields";
import type { EdgePiece, Part, Sample } from "../solver/contract";
import { createObservers, type Observed } from "../staggered/observers";
import { incidentValue } from "./plane-waves";
import type { Sites } from "./sites";

const now = (terms: Terms): Sample => ({ terms, timeOffset: 0 });

export function observe(observed: Observed, sites: Sites, order: number): ReturnType<typeof createObservers> {
  const observers = createObservers(observed, ({ terms }) => now(terms));
  if (order === 2) return observers;

  // The incident wave is sampled by the same stencil as the total one, so that their difference is clean.
  const parts = (component: Component, at: Point, factor: number): Record<Part, Sample> => {
    const total = scaleTerms(observed.sampler.termsAt(component, at), factor);
    const incident = total.flatMap(([column, weight]) =>
      observed.incidentLines.map(
        (line) => [weight, incidentValue(line, order, component, sites.locate(column).point)] as const,
      ),
    );
    return { total: now(total), incident: now(sumTerms(incident)) };
  };
  const refine = ({ at, normal, length }: EdgePiece): EdgePiece => ({
    at,
    normal,
    length,
    scalar: parts(0, at, 1),
    outwardFlux: normal[0] === 0 ? parts(2, at, normal[1]) : parts(1, at, normal[0]),
  });
  return { ...observers, edge: () => observers.edge().map(refine) };
}
