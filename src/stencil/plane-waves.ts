/**
 * Plane waves for any scheme. As in `staggered/plane-wave.ts`, each is carried on a line of nodes whose dispersion
 * matches the grid's, and enters by a surface outside the domain. A row that reaches across that surface has the
 * incident wave added to, or taken from, the values on the far side.
 */
import { Matrix, solve } from "ml-matrix";
import type { Point } from "../geometry/rings";
import { multiply, polar, scale } from "../numerics/complex";
import { lagrangeStencil, splineStencil } from "../numerics/interpolation";
import { sum, TAU } from "../numerics/scalar";
import { scaleTerms, sumTerms, type Terms } from "../numerics/sparse";
import type { SourceOf } from "../scenario/schema";
import { complexAmplitude, directionOf, type WaveMedium } from "../sources/currents";
import type { Assembly } from "../staggered/assembly";
import type { IncidentLine } from "../staggered/data";
import { oriented, toGrid } from "../staggered/grid";
import {
  incidentFlux,
  incidentScalar,
  lineSpacing,
  placeLine,
  placeOn,
  STENCIL_WIDTH,
} from "../staggered/incident-line";
import type { Portal } from "../staggered/plane-wave";
import type { Scheme, SchemeKind } from "./scheme";
import type { Sites } from "./sites";

/** Both ends of a line are a matched, graded loss. */
const SPONGE_NODES = 64;
const SPONGE_ATTENUATION = 10; // nepers, one way

/** A wide difference gives the line's source a near field, which must die away before the wave is used. */
const NEAR_FIELD_NODES = 14;

/** Adds to an unknown's rate of change. */
export type AddRate = (index: number, terms: Terms) => void;

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** The weights on differences over 1, 3, 5 and 7 nodes that make waves too slow by `lag` · (kΔ)^order. */
function lineWeights(order: number, lag: number): number[] {
  if (order === 2) return [1];
  const spans = [1, 3, 5, 7];
  const series = spans.map((power) =>
    spans.map((span) => (2 * (-1) ** (power >> 1) * (span / 2) ** power) / factorial(power)),
  );
  const wanted = spans.map((power) => (power === 1 ? 1 : power === order + 1 ? -lag : 0));
  return solve(new Matrix(series), Matrix.columnVector(wanted)).to1DArray();
}

/** The line is driven by a current at its node 0, and the half that runs backwards is absorbed. */
export function addLine(
  assembly: Assembly,
  { order, lag }: SchemeKind,
  [source, number]: [SourceOf<"plane">, number],
  medium: WaveMedium,
  addRate: AddRate,
): IncidentLine {
  const { grid } = assembly;
  const direction = directionOf(source.angle);
  const spacing = lineSpacing(grid, direction);
  const { slope, offset, end } = placeLine(grid, direction, order > 2 ? NEAR_FIELD_NODES : 0);
  const [first, last] = [-SPONGE_NODES - 4, end + SPONGE_NODES];
  const [scalarStart, fluxStart] = [0, 1].map(() => assembly.allocate(last - first + 1) - first);
  const line = { medium, direction, slope, offset, scalarStart, fluxStart };

  const obliquity = sum(
    direction.map((part, axis) => part ** 2 * ((part * grid[axis].spacing) / spacing) ** order),
  );
  const weights = lineWeights(order, lag * obliquity);
  const slowness = Math.sqrt(medium.a * medium.b);
  const peakRate = (4 * SPONGE_ATTENUATION) / (SPONGE_NODES * spacing * slowness);
  const lossAt = (place: number): number =>
    peakRate * (Math.max(0, first + SPONGE_NODES - place, place - end) / SPONGE_NODES) ** 3;
  /** Of the values that start at `start`, midway between those numbered `upper` − 1 and `upper`. */
  const slopeAt = (start: number, upper: number): Terms =>
    weights
      .flatMap((weight, k): Terms => [
        [upper + k, weight],
        [upper - 1 - k, -weight],
      ])
      .filter(([node]) => node >= first && node <= last)
      .map(([node, weight]) => [start + node, weight / spacing]);
  for (let node = first; node <= last; node++) {
    const [scalar, flux] = [scalarStart + node, fluxStart + node];
    addRate(scalar, [...scaleTerms(slopeAt(fluxStart, node + 1), -1 / medium.a), [scalar, -lossAt(node)]]);
    addRate(flux, [...scaleTerms(slopeAt(scalarStart, node), -1 / medium.b), [flux, -lossAt(node - 0.5)]]);
  }

  // A continuous wave has its stated phase at the origin. A pulse starts as it enters.
  const wavenumber = source.waveform.kind === "continuous" ? TAU * source.waveform.frequency * slowness : 0;
  const lead = polar(1, -wavenumber * spacing * placeOn(line, toGrid(grid, [0, 0])));
  const strength = scale(multiply(complexAmplitude(source), lead), 2 / (slowness * spacing));
  // On Yee's grid a current on one node radiates too strongly, by just what the spline's spread takes away.
  const spread = order === 2 ? splineStencil(0) : { first: 0, weights: [1] };
  spread.weights.forEach((share, k) =>
    addRate(scalarStart + spread.first + k, assembly.drive(number, scale(strength, share), 0)),
  );
  return line;
}

/** The incident u or flux at a point in grid coordinates. */
export function incidentValue(line: IncidentLine, order: number, plane: number, point: Point): Terms {
  if (plane === 0) return incidentScalar(line, point);
  if (order === 2) return incidentFlux(line, plane - 1, point);
  const { first, weights } = lagrangeStencil(placeOn(line, point) + 0.5, STENCIL_WIDTH);
  return weights.map((weight, k) => [line.fluxStart + first + k, weight * line.direction[plane - 1]]);
}

/** Corrects the rows that reach across the portals, along the grid lines through them. */
export function addPortals(
  sites: Sites,
  { order, planes }: SchemeKind,
  scheme: Scheme,
  { line, portals }: { line: IncidentLine; portals: Portal[] },
  addRate: AddRate,
): void {
  for (const { axis, outward, face } of portals) {
    const isTotal = (point: Point): number => Number(outward * (point[axis] - face[axis]) <= 0);
    for (let along = face[axis] - order; along <= face[axis] + order; along++) {
      for (let plane = 0; plane < planes; plane++) {
        const point = sites.pointOf(plane, ...oriented(axis, along, face[1 - axis]));
        if (point[1 - axis] % 1 === 0 || !sites.isReal(plane, point)) continue;
        if (scheme.gain(plane < 3 ? plane : 0, point) === 0) continue;
        const corrections = scheme
          .rate(plane, point, () => [])
          .filter(([column]) => column >= 0 && column < 3 * sites.cells)
          .flatMap(([column, weight]) => {
            const far = sites.locate(column);
            const sign = isTotal(point) - isTotal(far.point);
            return sign === 0
              ? []
              : [[sign * weight, incidentValue(line, order, far.plane, far.point)] as const];
          });
        if (corrections.length > 0) addRate(sites.index(plane, point), sumTerms(corrections));
      }
    }
  }
}
