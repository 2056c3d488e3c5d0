/**
 * A plane wave on the 3D grid, carried on a line as in `../incident-line.ts`. The grid's own waves are not quite
 * transverse, so each component takes a little of the line's second derivative as well. The fields then solve the
 * scheme to fourth order in any direction.
 */
import { cross, dot, type Vector, vectorOf } from "../../geometry/vectors";
import { derivativeTable } from "../../numerics/lagrange";
import { sum } from "../../numerics/scalar";
import type { Terms } from "../../numerics/sparse";
import type { SourceOf } from "../../scenario/schema";
import { headingOf, type WaveMedium } from "../../sources/currents";
import { polarizationOf } from "../../sources/solid-currents";
import { MARGIN } from "../grid";
import { addLineRows } from "../incident-line";
import type { RowAssembly } from "../row-assembly";
import type { SolidLine } from "./data";
import { AXES, type SolidGrid, toGrid } from "./grid";

const WIDTH = 6;

export function addLine(
  assembly: RowAssembly,
  grid: SolidGrid,
  source: SourceOf<"plane">,
  sourceNumber: number,
  medium: WaveMedium,
): SolidLine {
  const direction = headingOf(source);
  const spacing = Math.hypot(...AXES.map((axis) => grid[axis].spacing * direction[axis] ** 2));
  const slope = vectorOf((axis) => (grid[axis].spacing * direction[axis]) / spacing);
  const ends = grid.map(({ first, count }, axis) => [
    slope[axis] * (first - MARGIN),
    slope[axis] * (first + count + MARGIN),
  ]);
  const offset = WIDTH - Math.floor(sum(ends.map((pair) => Math.min(...pair))));
  const spongeStart = Math.ceil(sum(ends.map((pair) => Math.max(...pair))) + offset) + WIDTH;
  const origin = dot(slope, toGrid(grid, [0, 0, 0])) + offset;
  const starts = addLineRows(assembly, source, sourceNumber, { medium, spacing, spongeStart, origin });
  return { medium, direction, polarization: polarizationOf(source), spacing, slope, offset, ...starts };
}

/** The weights of the value and of the second derivative, by how far past a node the place lies. */
const stencils = new Map<number, number[][]>();

function stencilAt(fraction: number): number[][] {
  const known =
    stencils.get(fraction) ??
    derivativeTable(Array.from({ length: WIDTH }, (_, i) => i + 1 - WIDTH / 2 - fraction));
  if (stencils.size > 1e4) stencils.clear();
  stencils.set(fraction, known);
  return known;
}

/** A component of the incident field at a place in grid coordinates. */
export function incidentTerms(grid: SolidGrid, line: SolidLine, component: number, place: Vector): Terms {
  const { direction, polarization, spacing } = line;
  const axis = component % 3;
  // A difference along each axis falls short of the true slope by k² times this.
  const shortfall = vectorOf((other) => (direction[other] ** 3 * (grid[other].spacing / spacing) ** 2) / 24);
  const size = component < 3 ? polarization[axis] : cross(direction, polarization)[axis];
  const bend =
    component < 3
      ? -direction[axis] * dot(shortfall, polarization)
      : cross(shortfall, polarization)[axis] - dot(shortfall, direction) * size;
  if (size === 0 && Math.abs(bend) < 1e-12) return [];

  const along = dot(line.slope, place) + line.offset + (component < 3 ? 0 : 0.5);
  const first = (component < 3 ? line.scalarStart : line.fluxStart) + Math.floor(along) + 1 - WIDTH / 2;
  const [values, , curvatures] = stencilAt(along - Math.floor(along));
  const terms: Terms = values.map((value, i) => [first + i, size * value + bend * curvatures[i]]);
  return terms.filter(([, weight]) => Math.abs(weight) > 1e-12);
}
