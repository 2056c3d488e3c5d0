/**
 * Yee's grid in 3D. Nodes lie at whole grid coordinates. A cell holds E on the three edges that leave its node
 * upwards, and H on the three faces between them. The outermost cells are never stepped: they stay zero, or hold
 * images of the fields across a periodic side or a wall.
 */
import { type Vector, vectorOf } from "../../geometry/vectors";
import { bankSize, MOST_BANKS } from "../../gpu/banks";
import { sum, wrap } from "../../numerics/scalar";
import { boundariesOf, extentsOf } from "../../scenario/domain";
import type { Domain } from "../../scenario/schema";
import { gridTooLarge } from "../../solver/capacity";
import type { Settings } from "../../solver/contract";
import { type Axis, isPeriodic, MARGIN } from "../grid";

/** A `pinned` side is an electric wall, and a `free` one a magnetic wall. */
export type SolidGrid = readonly [Axis, Axis, Axis];
/** A cell's or a node's three whole coordinates. */
export type Site = Vector;

export const AXES = [0, 1, 2] as const;
export const COMPONENTS = [0, 1, 2, 3, 4, 5] as const;
export const MAGNETIC_TIME_OFFSET = -0.5;
/** Room for the unknowns of surfaces and plane waves, as a share of the regular ones. */
const ALLOWANCE = 1.03;

export const cellCount = (grid: SolidGrid): number => grid[0].size * grid[1].size * grid[2].size;

export const stridesOf = (grid: SolidGrid): Vector => [1, grid[0].size, grid[0].size * grid[1].size];

export const cellAt = (grid: SolidGrid, site: Site): number =>
  site[0] + grid[0].size * (site[1] + grid[1].size * site[2]);

export function siteOf(grid: SolidGrid, cell: number): Site {
  const row = Math.floor(cell / grid[0].size);
  return [cell % grid[0].size, row % grid[1].size, Math.floor(row / grid[1].size)];
}

export const stepped = (place: Vector, axis: number, by: number): Vector => [
  place[0] + (axis === 0 ? by : 0),
  place[1] + (axis === 1 ? by : 0),
  place[2] + (axis === 2 ? by : 0),
];

/** The other two axes, in the order that makes a right-handed set. */
export const across = (axis: number): [number, number] => [(axis + 1) % 3, (axis + 2) % 3];

export const toGrid = (grid: SolidGrid, point: Vector): Vector =>
  vectorOf((axis) => (point[axis] - grid[axis].origin) / grid[axis].spacing);

export const toScene = (grid: SolidGrid, place: Vector): Vector =>
  vectorOf((axis) => grid[axis].origin + place[axis] * grid[axis].spacing);

/** How far a component lies from its cell's node along an axis. */
export const offsetOf = (component: number, axis: number): number =>
  (component % 3 === axis) === component < 3 ? 0.5 : 0;

export const placeOf = (component: number, site: Site): Vector =>
  vectorOf((axis) => site[axis] + offsetOf(component, axis));

export const indexOf = (grid: SolidGrid, component: number, site: Site): number =>
  component * cellCount(grid) + cellAt(grid, site);

/** The unknown that a component at any site is an image of, and the image's sign. On a wall that zeroes it, the sign is 0. */
export function originalOf(grid: SolidGrid, component: number, site: Site): { site: Site; sign: number } {
  let sign = 1;
  const original = vectorOf((axis) => {
    const { first, count, sides } = grid[axis];
    if (isPeriodic(grid[axis])) return first + wrap(site[axis] - first, count);
    const offset = offsetOf(component, axis);
    let place = site[axis] + offset;
    for (let isSettled = false; !isSettled;) {
      isSettled = true;
      for (let end = 0; end < 2; end++) {
        const beyond = (2 * end - 1) * (place - first - end * count);
        if (sides[end] === "open" || beyond < 0) continue;
        // What lies on the nodes' planes is odd about an electric wall, and even about a magnetic one.
        if ((offset === 0) === (sides[end] === "pinned")) sign *= beyond === 0 ? 0 : -1;
        place -= 2 * (2 * end - 1) * beyond;
        isSettled &&= beyond === 0;
      }
    }
    return place - offset;
  });
  return { site: original, sign };
}

/** Visits the sites from `low` up to and including `high`, with x fastest. */
export function forEachSite(low: Site, high: Site, visit: (site: Site) => void): void {
  for (let k = low[2]; k <= high[2]; k++) {
    for (let j = low[1]; j <= high[1]; j++) for (let i = low[0]; i <= high[0]; i++) visit([i, j, k]);
  }
}

/** How much of the cell-sized box round a place on an axis lies in the domain. */
export function shareInside(axis: Axis, place: number): number {
  const [low, high] = [axis.first, axis.first + axis.count];
  if (isPeriodic(axis)) return place >= low && place < high ? 1 : 0;
  return Math.max(0, Math.min(place + 0.5, high) - Math.max(place - 0.5, low));
}

function createAxis(domain: Domain, axis: number, resolution: number, absorberCells: number): Axis {
  const SIDES = { open: "open", periodic: "periodic", pec: "pinned", pmc: "free" } as const;
  const [low, high] = boundariesOf(domain, axis).map((boundary) => SIDES[boundary]);
  const [below, above] = [low, high].map((side) => (side === "open" ? MARGIN + absorberCells + 1 : 1));
  const extent = extentsOf(domain)[axis];
  const count = Math.max(1, Math.ceil(extent * resolution - 1e-6));
  const spacing = extent / count;
  // The nodes on a magnetic wall are stepped.
  const size = below + count + above + (high === "free" ? 1 : 0);
  return {
    size,
    first: below,
    count,
    origin: domain.min[axis] - below * spacing,
    spacing,
    sides: [low, high],
  };
}

/** The most values that the state can have. */
export const stateLimit = ({ capacity, hasBanks }: Settings): number =>
  hasBanks ? MOST_BANKS * bankSize(capacity) : capacity;

/** `polarized` is the most values that the scene's poles store, for each cubed unit of resolution. */
export function createGrid(domain: Domain, settings: Settings, polarized: number): SolidGrid {
  const { resolution, options } = settings;
  const gridAt = (density: number): SolidGrid => [
    createAxis(domain, 0, density, options.absorberCells),
    createAxis(domain, 1, density, options.absorberCells),
    createAxis(domain, 2, density, options.absorberCells),
  ];
  const fits = (density: number): boolean => {
    const grid = gridAt(density);
    const absorbing = grid.map(
      ({ size, sides }) => (sides.filter((side) => side === "open").length * options.absorberCells) / size,
    );
    const values = cellCount(grid) * (6 + 4 * sum(absorbing)) + polarized * density ** 3;
    return ALLOWANCE * values <= stateLimit(settings);
  };
  const grid = gridAt(resolution);
  if (fits(resolution)) return grid;
  throw gridTooLarge(
    resolution,
    grid.map(({ size }) => size),
    fits,
  );
}
