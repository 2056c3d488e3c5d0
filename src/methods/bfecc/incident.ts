/**
 * A plane wave on a line of nodes that takes the same three sweeps as the grid. The line's spacing and its share of
 * averaging give it the grid's leading errors, in phase and in damping, at the wave's angle.
 */
import type { Point } from "../../geometry/rings";
import { multiply, polar, scale } from "../../numerics/complex";
import { lagrangeStencil, splineStencil } from "../../numerics/interpolation";
import { sum, TAU } from "../../numerics/scalar";
import { scaleTerms, sumTerms, type Terms } from "../../numerics/sparse";
import type { SourceOf } from "../../scenario/schema";
import { complexAmplitude, directionOf, type WaveMedium } from "../../sources/currents";
import type { Assembly } from "../../staggered/assembly";
import type { IncidentLine } from "../../staggered/data";
import { toGrid } from "../../staggered/grid";
import { lineSpacing, placeLine, placeOn, STENCIL_WIDTH } from "../../staggered/incident-line";
import type { Rows } from "./ghosts";
import type { BaseRow } from "./sweeps";

/** Each neighbour's weight in the base step's mean, which is θ/4. */
export const NEIGHBOUR_SHARE = 0.2;

/** Both ends of a line are a graded loss. */
const SPONGE_NODES = 64;
const SPONGE_ATTENUATION = 8; // nepers, one way

/** The painter reads a flux midway between nodes, from `fluxStart`. That is a copy of the one on the nodes. */
export interface CollocatedLine extends IncidentLine {
  nodalFluxStart: number;
  /** The numbers of its first and last nodes. */
  ends: [number, number];
}

export interface LineParts {
  line: CollocatedLine;
  rows: Map<number, BaseRow>;
  midwayFluxes: Rows;
}

export function addLine(
  assembly: Assembly,
  source: SourceOf<"plane">,
  number: number,
  medium: WaveMedium,
): LineParts {
  const { grid, dt } = assembly;
  const direction = directionOf(source.angle);
  const spacing = lineSpacing(grid, direction);
  const { slope, offset, end } = placeLine(grid, direction, 2);
  const [first, last] = [-SPONGE_NODES - 2, end + SPONGE_NODES];
  const [scalarStart, nodalFluxStart, fluxStart] = [0, 1, 2].map(
    () => assembly.allocate(last - first + 1) - first,
  );
  const line: CollocatedLine = {
    medium,
    direction,
    slope,
    offset,
    scalarStart,
    fluxStart,
    nodalFluxStart,
    ends: [first, last],
  };

  const slowness = Math.sqrt(medium.a * medium.b);
  const share = NEIGHBOUR_SHARE * sum(slope.map((part) => part ** 2));
  const peakRate = (4 * SPONGE_ATTENUATION) / (SPONGE_NODES * spacing * slowness);
  const stencil = (start: number, node: number, weights: number[]): Terms =>
    weights.flatMap((weight, k): Terms =>
      node + k < first || node + k > last ? [] : [[start + node + k, weight]],
    );
  // A continuous wave has its stated phase at the origin. A pulse starts as it enters.
  const wavenumber = source.waveform.kind === "continuous" ? TAU * source.waveform.frequency * slowness : 0;
  const lead = polar(1, -wavenumber * spacing * placeOn(line, toGrid(grid, [0, 0])));
  const strength = scale(multiply(complexAmplitude(source), lead), 2 / (slowness * spacing));
  const spread = splineStencil(0);

  const rows = new Map<number, BaseRow>();
  const midwayFluxes: Rows = new Map();
  for (const [own, partner, inertia] of [
    [scalarStart, nodalFluxStart, medium.a],
    [nodalFluxStart, scalarStart, medium.b],
  ]) {
    for (let node = first; node <= last; node++) {
      const depth = Math.max(0, first + SPONGE_NODES - node, node - end) / SPONGE_NODES;
      const current = own === scalarStart ? spread.weights[node - spread.first] : undefined;
      rows.set(own + node, {
        mean: stencil(own, node - 1, [share, -2 * share, share]),
        rate: [
          ...scaleTerms(stencil(partner, node - 1, [1, 0, -1]), 1 / (2 * spacing * inertia)),
          ...(current ? assembly.drive(number, scale(strength, current), 0) : []),
        ],
        survival: Math.exp(-peakRate * dt * depth ** 3),
      });
    }
  }
  // The painter takes the mean of two of these, which the weights allow for.
  for (let node = 0; node <= end; node++)
    midwayFluxes.set(fluxStart + node, stencil(nodalFluxStart, node - 2, [-1 / 8, 5 / 8, 5 / 8, -1 / 8]));
  return { line, rows, midwayFluxes };
}

/** The incident u or flux at a point in grid coordinates. */
export function incidentValue(line: CollocatedLine, plane: number, point: Point): Terms {
  const along = (start: number, shift: number): Terms => {
    const { first, weights } = lagrangeStencil(placeOn(line, point) + shift, STENCIL_WIDTH);
    return weights.map((weight, k) => [start + first + k, weight]);
  };
  if (plane === 0) return along(line.scalarStart, 0);
  // The grid's flux points along its centred differences, not quite along the wave vector.
  const bend = (line.slope[plane - 1] ** 2 - 1) / 6;
  const flux = sumTerms(
    [bend, 1 - 2 * bend, bend].map((weight, k) => [weight, along(line.nodalFluxStart, k - 1)]),
  );
  return scaleTerms(flux, line.direction[plane - 1]);
}
