/** Interpolates, and spreads currents, to the order of a scheme for flat layers. No stencil crosses an interface. */
import type { Point } from "../geometry/rings";
import { lagrangeStencil } from "../numerics/interpolation";
import type { Terms } from "../numerics/sparse";
import type { Component } from "../scenario/fields";
import { AXES, isPeriodic, toGrid } from "../staggered/grid";
import type { Coefficients } from "../staggered/patch";
import { STANDOFF } from "../staggered/plane-wave";
import type { LayeredShapes } from "./shapes";
import type { Sites } from "./sites";

/** Positions along an axis, and their weights. */
type Weights = [position: number, weight: number][];

export class LayerSampler {
  constructor(
    private readonly sites: Sites,
    private readonly layers: LayeredShapes,
    private readonly width: number,
  ) {}

  termsAt(component: Component, at: Point): Terms {
    return this.weigh(component, at, false);
  }

  /**
   * Centred differences on one set of nodes also carry a sawtooth wave. A current that falls half on the even nodes
   * and half on the odd ones does not excite it.
   */
  spreadAt(component: Component, at: Point): Terms {
    return this.weigh(component, at, this.sites.isCollocated);
  }

  coefficientsAt(at: Point): Coefficients | undefined {
    const region = this.layers.regionAt(toGrid(this.sites.grid, at));
    return this.sites.isMetal(region) ? undefined : this.sites.material(region);
  }

  private weigh(component: Component, at: Point, isHalved: boolean): Terms {
    const { sites } = this;
    if (!this.coefficientsAt(at)) return [];
    const point = toGrid(sites.grid, at);
    const firstSite = sites.pointOf(component, 0, 0);
    const [columns, rows] = AXES.map((axis): Weights => {
      if (sites.grid[axis].isFlat) return [[firstSite[axis], 1]];
      const origins = isHalved ? [firstSite[axis], firstSite[axis] + 1] : [firstSite[axis]];
      return origins.flatMap((origin) => this.interpolate(axis, point[axis], origin, origins.length));
    });
    return rows.flatMap(([y, across]) =>
      columns.map(([x, along]): Terms[number] => {
        const [[index, sign]] = sites.value(component, [x, y]);
        return [index, sign * along * across];
      }),
    );
  }

  /** From the sites at `origin` plus multiples of `stride`. The weights sum to 1 over the stride. */
  private interpolate(axis: number, position: number, origin: number, stride: number): Weights {
    const [low, high] = this.roomAround(axis, position).map((end) => Math.floor((end - origin) / stride));
    const count = Math.min(this.width, high - low);
    const { first, weights } = lagrangeStencil((position - origin) / stride, count & ~1, [low + 1, high]);
    return weights
      .map((weight, k): Weights[number] => [origin + stride * (first + k), weight / stride])
      .filter(([, weight]) => weight !== 0);
  }

  /** The stretch that holds the same layer, or its image in a wall, and the total field. */
  private roomAround(axis: number, position: number): number[] {
    const gridAxis = this.sites.grid[axis];
    const { first, count, sides } = gridAxis;
    const cuts = axis === this.layers.axis ? this.layers.cuts : [];
    const images = [0, 1].flatMap((end) => {
      const side = first + end * count;
      if (sides[end] === "open") return [side + (2 * end - 1) * (STANDOFF + 0.25)];
      return cuts.map((cut) => (isPeriodic(gridAxis) ? cut + (2 * end - 1) * count : 2 * side - cut));
    });
    const ends = [...cuts, ...images];
    return [
      Math.max(...ends.filter((end) => end < position)),
      Math.min(...ends.filter((end) => end >= position)),
    ];
  }
}
