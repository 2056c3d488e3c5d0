/** How monitors see a composite grid. */
import { lerp, type Point } from "../geometry/rings";
import type { Lattice } from "../mesh/overlap/lattice";
import { gaussRule } from "../numerics/jacobi";
import { scaleTerms, type Terms } from "../numerics/sparse";
import type { Discretisation, EdgePiece, Sample } from "../solver/contract";
import type { PlaneWave } from "./plane-wave";
import type { Medium } from "./scheme";

/** The grids' own field at a point: the scattered one in region 0. Undefined in metal. */
export type Sampler = (component: number, at: Point) => (Sample & { region: number }) | undefined;

/** The edge is integrated by Gauss's rule, since the midpoint rule would be second order at the corners. */
const PANEL_CELLS = 8;
const PANEL_POINTS = 5;

export function createObservers(
  { domain, counts, ends }: Lattice,
  sampler: Sampler,
  waves: PlaneWave[],
  ambient: Medium | undefined,
): Pick<Discretisation, "sample" | "sampleIncident" | "edge" | "surrounding"> {
  const incident = (component: number, at: Point, timeOffset: number): Terms =>
    waves.flatMap((wave) => wave.sample(component, at, timeOffset));
  const parts = (component: number, at: Point, sign = 1): EdgePiece["scalar"] => {
    const { terms = [], timeOffset = 0, region } = sampler(component, at) ?? {};
    const known = incident(component, at, timeOffset);
    return {
      total: { terms: scaleTerms(region === 0 ? [...terms, ...known] : terms, sign), timeOffset },
      incident: { terms: scaleTerms(known, sign), timeOffset },
    };
  };
  const piecesOn = (axis: number, end: number): EdgePiece[] => {
    const { nodes, weights } = gaussRule(PANEL_POINTS);
    const panels = Math.ceil(counts[1 - axis] / PANEL_CELLS);
    const length = (domain.max[1 - axis] - domain.min[1 - axis]) / panels;
    const outward = 2 * end - 1;
    const place = (end === 0 ? domain.min : domain.max)[axis];
    return Array.from({ length: panels * PANEL_POINTS }, (_, k): EdgePiece => {
      const share = (Math.floor(k / PANEL_POINTS) + (1 + nodes[k % PANEL_POINTS]) / 2) / panels;
      const along = lerp(domain.min, domain.max, share)[1 - axis];
      const at: Point = axis === 0 ? [place, along] : [along, place];
      return {
        at,
        normal: axis === 0 ? [outward, 0] : [0, outward],
        length: (length * weights[k % PANEL_POINTS]) / 2,
        scalar: parts(0, at),
        outwardFlux: parts(1 + axis, at, outward),
      };
    });
  };
  const isEnclosed = ends.flat().every((end) => end === "none");
  return {
    sample: (component, at) => parts(component, at).total,
    sampleIncident: (at) => ({
      sample: { terms: waves[0].sample(0, at), timeOffset: 0 },
      medium: ambient ?? { a: 1, b: 1 },
    }),
    edge: () =>
      ends.flatMap((pair, axis) =>
        pair.flatMap((kind, end) => (kind === "none" && ambient ? piecesOn(axis, end) : [])),
      ),
    surrounding: () =>
      isEnclosed && ambient?.poles.length === 0 ? { a: ambient.a, b: ambient.b } : undefined,
  };
}
