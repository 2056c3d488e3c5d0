/**
 * The staggered grid. The scalar u lives at cell centres (nodes), and each flux component on the faces across
 * its axis. In grid coordinates cell i spans [i, i + 1], its node is at i + ½ and its face at i.
 * A whole number of cells fits the domain, so the two spacings may differ slightly.
 */
import type { Point } from "../geometry/rings";
import { boundariesOf, dimensionOf, extentsOf } from "../scenario/domain";
import { metalPinsScalar } from "../scenario/fields";
import type { Boundary, Scenario } from "../scenario/schema";
import { gridTooLarge } from "../solver/capacity";
import type { Lattice, Settings } from "../solver/contract";

/** A `pinned` wall has u = 0, and a `free` one passes no flux. */
export type Side = "open" | "pinned" | "free" | "periodic";

/**
 * Beyond an open side lie, going outwards: `MARGIN` plain cells, the absorber, and one dead cell.
 * Beyond a wall lies only the dead cell, and beyond a periodic side nothing.
 */
export interface Axis {
  /** All cells along the axis. */
  size: number;
  /** The domain's first cell, and how many it has. */
  first: number;
  count: number;
  /** The scene coordinate of grid coordinate 0. */
  origin: number;
  spacing: number;
  sides: [Side, Side];
  /** The y axis of a 1D scene: one periodic cell of unit height, along which nothing varies. */
  isFlat?: boolean;
}

export type Grid = readonly [Axis, Axis];

export const AXES = [0, 1] as const;
export const MARGIN = 3;
/** The unknowns of each cell, and an allowance for the absorbers' and the cut cells'. */
export const VALUES_PER_CELL = 3.2;

export const isPeriodic = (axis: Axis): boolean => axis.sides[0] === "periodic";

export const cellCount = (grid: Grid): number => grid[0].size * grid[1].size;

/** The spacings of the axes along which the fields can vary. */
export const spacingsOf = (grid: Grid): number[] =>
  grid.filter(({ isFlat }) => !isFlat).map(({ spacing }) => spacing);

export const toGrid = (grid: Grid, point: Point): Point => [
  (point[0] - grid[0].origin) / grid[0].spacing,
  (point[1] - grid[1].origin) / grid[1].spacing,
];

export const toScene = (grid: Grid, point: Point): Point => [
  grid[0].origin + point[0] * grid[0].spacing,
  grid[1].origin + point[1] * grid[1].spacing,
];

/** The point with one coordinate on `axis` and another across it. */
export const oriented = (axis: number, along: number, across: number): Point =>
  axis === 0 ? [along, across] : [across, along];

/** The Courant–Friedrichs–Lewy limit of the leapfrog scheme. */
export const stableStep = (spacings: readonly number[], speed: number): number =>
  1 / (speed * Math.hypot(...spacings.map((spacing) => 1 / spacing)));

/** The scalar, and a flux for each dimension. */
export function latticeOf(grid: Grid): Lattice {
  const dimension = spacingsOf(grid).length;
  const unknowns = Array.from({ length: 1 + dimension }, (_, component) => [component * cellCount(grid)]);
  return { width: grid[0].size, height: grid[1].size, unknowns, work: 2 * dimension };
}

/** An absorber of a fixed length has more cells on a finer grid. */
export function createGrid(
  scenario: Scenario,
  { resolution, options, capacity }: Settings,
  absorberCellsAt: (resolution: number) => number = () => options.absorberCells,
): Grid {
  const gridAt = (density: number): Grid => [
    createAxis(scenario, 0, density / (options.cellAspect ?? 1), absorberCellsAt(density)),
    createAxis(scenario, 1, density, absorberCellsAt(density)),
  ];
  const fits = (density: number): boolean => VALUES_PER_CELL * cellCount(gridAt(density)) <= capacity;
  const grid = gridAt(resolution);
  if (fits(resolution)) return grid;
  throw gridTooLarge(
    resolution,
    grid.map(({ size }) => size),
    fits,
  );
}

function createAxis(
  { domain, physics }: Scenario,
  axis: number,
  resolution: number,
  absorberCells: number,
): Axis {
  if (axis >= dimensionOf(domain)) {
    return {
      size: 1,
      first: 0,
      count: 1,
      origin: -0.5,
      spacing: 1,
      sides: ["periodic", "periodic"],
      isFlat: true,
    };
  }
  const toSide = (boundary: Boundary): Side => {
    if (boundary === "open" || boundary === "periodic") return boundary;
    return (boundary === "pec") === metalPinsScalar(physics) ? "pinned" : "free";
  };
  const padding = { open: MARGIN + absorberCells + 1, pinned: 1, free: 1, periodic: 0 };
  const [low, high] = boundariesOf(domain, axis).map(toSide);
  const extent = extentsOf(domain)[axis];
  const count = Math.max(1, Math.ceil(extent * resolution - 1e-6));
  const spacing = extent / count;
  return {
    size: padding[low] + count + padding[high],
    first: padding[low],
    count,
    origin: domain.min[axis] - padding[low] * spacing,
    spacing,
    sides: [low, high],
  };
}
