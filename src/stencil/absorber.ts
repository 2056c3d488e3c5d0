/**
 * A perfectly matched layer for the method of lines. A derivative D across the layer becomes D + ψ, where the memory
 * obeys ψ′ = −(σ + α) ψ − σ D. That is the stretching 1 + σ/(α − iω), which `staggered/absorber.ts` also uses.
 */
import type { Point } from "../geometry/rings";
import { sumTerms, type Terms } from "../numerics/sparse";
import type { AbsorberTuning } from "../staggered/absorber";
import { MARGIN } from "../staggered/grid";
import type { Sites } from "./sites";

const GRADING = 3;
/** The peak of σ, in units of wave speed over spacing. More would shorten the explicit step. */
const PEAK_CONDUCTIVITY = 1.8;
/** α, relative to the lowest angular frequency of interest. It lets static fields drain. */
const SHIFT = 0.25;

/** The memories of the derivatives along one axis. */
interface Strips {
  /** For each cell along the axis, its place among the absorbing ones, or −1. */
  places: Int32Array;
  count: number;
  /** Where the memories of u's derivative start in the state. Those of the flux's follow. */
  start: number;
}

export class Absorber {
  private readonly strips: Strips[];

  /** The layers start `clearance` cells further out than the grid's margin. */
  constructor(
    private readonly sites: Sites,
    private readonly tuning: AbsorberTuning,
    private readonly clearance: number,
    allocate: (count: number) => number,
  ) {
    this.strips = sites.grid.map(({ size }, axis) => {
      let count = 0;
      const places = Int32Array.from({ length: size }, (_, cell) =>
        this.depthAt(axis, cell + 0.5) > 0 ? count++ : -1,
      );
      return { places, count, start: allocate(2 * count * sites.grid[1 - axis].size) };
    });
  }

  /** The fastest decay that it adds. */
  get peakRate(): number {
    const rates = this.sites.axes.map((axis) =>
      this.strips[axis].count > 0 ? this.conductivity(axis, 1) : 0,
    );
    return Math.max(...rates);
  }

  isAbsorbing(axis: number, cell: number): boolean {
    return this.strips[axis].places[cell] >= 0;
  }

  /** The index of the memory of a plane's derivative at a site, or undefined if there is none. */
  memoryAt(plane: number, axis: number, point: Point): number | undefined {
    const { grid } = this.sites;
    const { places, count, start } = this.strips[axis];
    if (count === 0) return undefined;
    const cell = this.sites.index(0, point);
    const [i, j] = [cell % grid[0].size, Math.floor(cell / grid[0].size)];
    const place = places[axis === 0 ? i : j];
    if (place < 0) return undefined;
    const within = axis === 0 ? j * count + place : place * grid[0].size + i;
    return start + (plane === 0 ? 0 : count * grid[1 - axis].size) + within;
  }

  rate(memory: number, axis: number, point: Point, slope: Terms): Terms {
    const depth = this.depthAt(axis, point[axis]);
    const sigma = this.conductivity(axis, depth);
    const alpha = SHIFT * this.tuning.lowestAngularFrequency * (1 - depth);
    return sumTerms([
      [-sigma, slope],
      [-(sigma + alpha), [[memory, 1]]],
    ]);
  }

  private conductivity(axis: number, depth: number): number {
    return ((PEAK_CONDUCTIVITY * this.tuning.speed) / this.sites.grid[axis].spacing) * depth ** GRADING;
  }

  /** From 0 where the layer starts to 1 at the outer wall. */
  private depthAt(axis: number, position: number): number {
    const { first, count, size, sides } = this.sites.grid[axis];
    const gap = MARGIN + this.clearance;
    const end = position < first ? 0 : 1;
    if (sides[end] !== "open") return 0;
    const [inner, outer] = end === 0 ? [first - gap, 1] : [first + count + gap, size - 1];
    return Math.max((position - inner) / (outer - inner), 0);
  }
}
