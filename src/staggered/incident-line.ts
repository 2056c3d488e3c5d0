/**
 * A plane wave, carried on a one-dimensional grid along its direction of travel.
 *
 * The line's spacing Δ² = hx² cos⁴θ + hy² sin⁴θ gives it the same leading dispersion error as the 2D grid has
 * at that angle. The wave that it holds therefore solves the 2D scheme to fourth order, and almost none of it
 * leaks out of the total-field region.
 */
import type { Point } from "../geometry/rings";
import { multiply, polar } from "../numerics/complex";
import { lagrangeStencil } from "../numerics/interpolation";
import { TAU } from "../numerics/scalar";
import type { Terms } from "../numerics/sparse";
import type { SourceOf } from "../scenario/schema";
import { complexAmplitude, directionOf, type WaveMedium } from "../sources/currents";
import type { Assembly } from "./assembly";
import type { IncidentLine } from "./data";
import { AXES, type Grid, MARGIN, toGrid } from "./grid";
import type { RowAssembly } from "./row-assembly";

export const STENCIL_WIDTH = 8;
/** The line ends in a matched, graded loss. */
const SPONGE_NODES = 96;
const SPONGE_ATTENUATION = 10; // nepers, one way

/** Lays a line so that its nodes from 0 to `end` serve the domain, its margin, and `extra` cells beyond that. */
export function placeLine(
  grid: Grid,
  direction: Point,
  extra: number,
): Pick<IncidentLine, "slope" | "offset"> & { end: number } {
  const spacing = lineSpacing(grid, direction);
  const [slopeX, slopeY] = AXES.map((axis) => (grid[axis].spacing * direction[axis]) / spacing);
  const [spanX, spanY] = [slopeX, slopeY].map((slope, axis) => {
    const { first, count } = grid[axis];
    return [slope * (first - MARGIN - extra), slope * (first + count + MARGIN + extra)].sort((p, q) => p - q);
  });
  const offset = STENCIL_WIDTH - Math.floor(spanX[0] + spanY[0]) + 0.5;
  return { slope: [slopeX, slopeY], offset, end: Math.ceil(spanX[1] + spanY[1] + offset) + STENCIL_WIDTH };
}

export function addIncidentLine(
  assembly: Assembly,
  source: SourceOf<"plane">,
  sourceNumber: number,
  { a, b }: WaveMedium,
): IncidentLine {
  const { grid } = assembly;
  const direction = directionOf(source.angle);
  const spacing = lineSpacing(grid, direction);
  const { slope, offset, end: spongeStart } = placeLine(grid, direction, 0);
  const [x, y] = toGrid(grid, [0, 0]);
  const origin = slope[0] * x + slope[1] * y + offset;
  const medium = { a, b };
  const starts = addLineRows(assembly, source, sourceNumber, { medium, spacing, spongeStart, origin });
  return { medium, direction, slope, offset, ...starts };
}

/** `spongeStart` and `origin` are places on the line: where its clear part ends, and where the scene's origin lies. */
export function addLineRows(
  assembly: RowAssembly,
  source: SourceOf<"plane">,
  sourceNumber: number,
  {
    medium: { a, b },
    spacing,
    spongeStart,
    origin,
  }: { medium: WaveMedium } & Record<"spacing" | "spongeStart" | "origin", number>,
): Pick<IncidentLine, "scalarStart" | "fluxStart"> {
  const nodes = spongeStart + SPONGE_NODES;
  const scalarStart = assembly.allocate(nodes);
  const fluxStart = assembly.allocate(nodes + 1);

  const peakRate = (4 * SPONGE_ATTENUATION) / (SPONGE_NODES * spacing * Math.sqrt(a * b));
  const update = (place: number, inertia: number, upper: number): [Terms, number] => {
    const { loss, span } = assembly.relax(peakRate * (Math.max(0, place - spongeStart) / SPONGE_NODES) ** 3);
    const gain = span / (inertia * spacing);
    return [
      [
        [upper, -gain],
        [upper - 1, gain],
      ],
      1 - loss,
    ];
  };

  // A continuous wave has its stated phase at the origin. A pulse starts as it enters.
  const wavenumber =
    source.waveform.kind === "continuous" ? TAU * source.waveform.frequency * Math.sqrt(a * b) : 0;
  const lead = polar(1, -wavenumber * spacing * origin);
  assembly.scalar.add(
    scalarStart,
    assembly.drive(sourceNumber, multiply(complexAmplitude(source), lead), 1),
    0,
  );
  for (let node = 1; node < nodes; node++) {
    assembly.flux.add(fluxStart + node, ...update(node - 0.5, b, scalarStart + node));
    assembly.scalar.add(scalarStart + node, ...update(node, a, fluxStart + node + 1));
  }
  return { scalarStart, fluxStart };
}

export const lineSpacing = (grid: Grid, direction: Point): number =>
  Math.hypot(...AXES.map((axis) => grid[axis].spacing * direction[axis] ** 2));

export const placeOn = ({ slope, offset }: IncidentLine, [x, y]: Point): number =>
  slope[0] * x + slope[1] * y + offset;

/** The time that the wave takes from the line's first node to the domain's nearest corner. */
export function leadTime(line: IncidentLine, grid: Grid): number {
  const { direction, medium } = line;
  const [x, y] = AXES.map((axis) => grid[axis].first + (direction[axis] < 0 ? grid[axis].count : 0));
  return placeOn(line, [x, y]) * lineSpacing(grid, direction) * Math.sqrt(medium.a * medium.b);
}

/** The incident u at a point in grid coordinates. */
export function incidentScalar(line: IncidentLine, point: Point): Terms {
  const { first, weights } = lagrangeStencil(placeOn(line, point), STENCIL_WIDTH);
  // A wave along an axis has its nodes on the grid's, so all but one weight vanish.
  const terms: Terms = [];
  weights.forEach((weight, k) => weight !== 0 && terms.push([line.scalarStart + first + k, weight]));
  return terms;
}

/**
 * The incident flux on a face across `axis`. Both it and the line's flux are differences of one potential,
 * the time integral of −u/b, so summing by parts gives the one exactly in terms of the other.
 */
export function incidentFlux(line: IncidentLine, axis: number, point: Point): Terms {
  const across = line.slope[axis];
  if (across === 0) return [];
  const [low, high] = [-0.5, 0.5].map((side) =>
    lagrangeStencil(placeOn(line, point) + side * across, STENCIL_WIDTH),
  );
  const terms: Terms = [];
  let tail = 0;
  for (
    let node = Math.max(low.first, high.first) + STENCIL_WIDTH - 1;
    node > Math.min(low.first, high.first);
    node--
  ) {
    tail += (high.weights[node - high.first] ?? 0) - (low.weights[node - low.first] ?? 0);
    if (tail !== 0) terms.push([line.fluxStart + node, (tail * line.direction[axis]) / across]);
  }
  return terms;
}
