/** The scene laid over a rectangle of cells, from which a method works out the cells' coefficients. */
import { tileLayers } from "../geometry/layers";
import { outlineOf } from "../geometry/outline";
import { mapRings, type Point, type Ring } from "../geometry/rings";
import { bandSamples } from "../materials/dispersion";
import { type Fill, fillsOf } from "../materials/fill";
import { clamp, TAU, wrap } from "../numerics/scalar";
import { metalPinsScalar } from "../scenario/fields";
import { NO_POLES, type Poles } from "../scenario/poles";
import type { Scenario } from "../scenario/schema";
import { carrierFrequency } from "../sources/waveform";
import { AXES, type Grid, isPeriodic, spacingsOf, toGrid, toScene } from "./grid";

/** A material in the terms of the wave system: a ∂u/∂t + scalarLoss · u + …, b ∂w/∂t + fluxLoss · w + … */
export interface Coefficients {
  a: number;
  b: number;
  scalarLoss: number;
  fluxLoss: number;
  /** They add to a and to b. */
  scalarPoles: Poles;
  fluxPoles: Poles;
}

export interface Region {
  fill: Fill;
  /** In patch coordinates. */
  rings: Ring[];
  at: (x: number, y: number) => Coefficients;
}

/**
 * The grid and, along a periodic axis, a halo of repeated cells, so that no set-up code needs to wrap round.
 * Patch coordinates are grid coordinates plus the halo, and cells are numbered row by row.
 * A window on part of the grid is a patch too, whose halo is negative.
 */
export interface Patch {
  grid: Grid;
  halo: Point;
  width: number;
  height: number;
  /** The step in cell number along each axis. */
  strides: Point;
  /** Whether metal sets u to zero, rather than stopping the flux. */
  metalPins: boolean;
  /** The middle of the sources' band, for whatever must be tuned to one frequency. */
  angularFrequency: number;
  /** Samples of the frequencies that the scene asks about. */
  angularBand: number[];
  regions: Region[];
  /** The region that is a perfect conductor; no rings if there is none. */
  metal: Ring[];
  /** The smallest a and b, and the largest a·b, that the regions have been asked for. */
  extremes: { a: number; b: number; product: number };
}

/** Wider than any cell's dependence on its neighbours during set-up. */
export const HALO = 12;
/** Geometry is held to these fractions of a cell. */
const CURVE_TOLERANCE = 1e-4;
const QUANTUM = 2 ** -16;
/** A shift far below the quantum keeps every vertex off every grid line, so no crossing is ambiguous. */
const NUDGE: Point = [2 ** -18, 3 * 2 ** -19];

export function createPatch(scenario: Scenario, grid: Grid): Patch {
  const halo: Point = [isPeriodic(grid[0]) ? HALO : 0, isPeriodic(grid[1]) ? HALO : 0];
  const [width, height] = AXES.map((axis) => grid[axis].size + 2 * halo[axis]);
  const metalPins = metalPinsScalar(scenario.physics);
  const fills = fillsOf(scenario);
  const tolerance = CURVE_TOLERANCE * Math.min(grid[0].spacing, grid[1].spacing);

  const layers = tileLayers(
    fills.background,
    scenario.objects.map((object, i) => ({
      fill: fills.objects[i],
      rings: mapRings(outlineOf(object, tolerance), (point) => toGrid(grid, point)),
    })),
    {
      domain: {
        min: [grid[0].first, grid[1].first],
        max: [grid[0].first + grid[0].count, grid[1].first + grid[1].count],
      },
      reach: { min: [-halo[0] - 2, -halo[1] - 2], max: [width - halo[0] + 2, height - halo[1] + 2] },
      periodic: grid.map(isPeriodic),
      quantum: QUANTUM,
    },
  );

  // Outside the domain a graded profile repeats, or stays as it is at the side, as the shapes do.
  const intoDomain = (axis: number, coordinate: number): number => {
    const { first, count, isFlat } = grid[axis];
    if (isFlat) return 0.5;
    return isPeriodic(grid[axis])
      ? wrap(coordinate - halo[axis], count)
      : clamp(coordinate, first, first + count);
  };
  const extremes = { a: Infinity, b: Infinity, product: 0 };
  const evaluate = (fill: Fill, x: number, y: number): Coefficients => {
    const point = toScene(grid, [intoDomain(0, x), intoDomain(1, y)]);
    const { epsilon, mu, conductivity } = fill.at(point, Math.max(...spacingsOf(grid)));
    const [a, b] = metalPins ? [epsilon, mu] : [mu, epsilon];
    extremes.a = Math.min(extremes.a, a);
    extremes.b = Math.min(extremes.b, b);
    extremes.product = Math.max(extremes.product, a * b);
    return metalPins
      ? { a, b, scalarLoss: conductivity, fluxLoss: 0, scalarPoles: fill.poles, fluxPoles: NO_POLES }
      : { a, b, scalarLoss: 0, fluxLoss: conductivity, scalarPoles: NO_POLES, fluxPoles: fill.poles };
  };

  const regions = layers.map(({ fill, rings }): Region => {
    const uniform = fill.isGraded || fill.isMetal ? undefined : evaluate(fill, 0, 0);
    return {
      fill,
      rings: mapRings(rings, ([x, y]) => [x + halo[0] + NUDGE[0], y + halo[1] + NUDGE[1]]),
      at: (x, y) => uniform ?? evaluate(fill, x, y),
    };
  });
  const metal = regions.find(({ fill }) => fill.isMetal)?.rings ?? [];
  const angularFrequency = TAU * carrierFrequency(scenario);
  return {
    grid,
    halo,
    width,
    height,
    strides: [1, width],
    metalPins,
    angularFrequency,
    angularBand: bandSamples(scenario).map((frequency) => TAU * frequency),
    regions,
    metal,
    extremes,
  };
}

/** A cell's column and row. */
export const cellPosition = ({ width }: Patch, cell: number): Point => [
  cell % width,
  Math.floor(cell / width),
];

/** The patch's number for the grid's cell (i, j). */
export const patchCell = ({ halo, width }: Patch, [i, j]: Point): number =>
  (j + halo[1]) * width + i + halo[0];

export function isInDomain(patch: Patch, cell: number): boolean {
  const position = cellPosition(patch, cell);
  return AXES.every((axis) => {
    const { first, count } = patch.grid[axis];
    const offset = position[axis] - patch.halo[axis] - first;
    return isPeriodic(patch.grid[axis]) || (offset >= 0 && offset < count);
  });
}
