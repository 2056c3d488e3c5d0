/** Reads the fields between the nodes, and spreads currents over them, without reaching through metal. */
import { distance, type Point, ringsContain } from "../../geometry/rings";
import { lagrangeStencil, planeFitWeights, splineStencil, type Stencil } from "../../numerics/interpolation";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Component } from "../../scenario/fields";
import { toGrid } from "../../staggered/grid";
import type { Coefficients } from "../../staggered/patch";
import { shifted, type Sites } from "../../stencil/sites";
import { type Band, DIRECTIONS } from "./band";

/** In cells. */
const FIT_RADIUS = 2.3;
const ON_THE_SURFACE = 1e-3;

export class NodeSampler {
  constructor(
    private readonly sites: Sites,
    private readonly band: Band,
    private readonly material: Coefficients,
  ) {}

  /** There are no terms inside metal. */
  termsAt(component: Component, at: Point): Terms {
    return this.weigh(component, at, (position) => lagrangeStencil(position, 4));
  }

  spreadAt(component: Component, at: Point): Terms {
    return this.weigh(component, at, splineStencil);
  }

  coefficientsAt(): Coefficients {
    return this.material;
  }

  private weigh(component: Component, at: Point, rule: (position: number) => Stencil): Terms {
    const { sites, band } = this;
    const point = toGrid(sites.grid, at);
    const [x, y] = point.map((coordinate) => rule(coordinate - 0.5));
    let shares = y.weights.flatMap((up, j) =>
      x.weights.map((across, i) => ({
        node: sites.pointOf(0, x.first + i, y.first + j),
        weight: across * up,
      })),
    );
    if (shares.some(({ node }) => band.isInside(node))) {
      const nodes = this.isInMetal(point) ? [] : this.nodesNear(point);
      const weights =
        nodes.length > 0 ? planeFitWeights(nodes.map(([i, j]) => [i - point[0], j - point[1]])) : [];
      shares = nodes.map((node, k) => ({ node, weight: weights[k] }));
    }
    return shares.flatMap(({ node, weight }) => scaleTerms(sites.value(component, node), weight));
  }

  private isInMetal([x, y]: Point): boolean {
    const { metal, halo } = this.sites.patch;
    return DIRECTIONS.every(({ axis, side }) =>
      ringsContain(metal, shifted([x + halo[0], y + halo[1]], axis, side * ON_THE_SURFACE)),
    );
  }

  /** Spreads from the nearest node outside the metal, along grid lines that stay outside. */
  private nodesNear(point: Point): Point[] {
    const { sites, band } = this;
    const [i, j] = point.map((coordinate) => Math.floor(coordinate - 0.5));
    const found = [0, 1]
      .flatMap((up) => [0, 1].map((across) => sites.pointOf(0, i + across, j + up)))
      .filter((node) => !band.isInside(node))
      .sort((a, b) => distance(a, point) - distance(b, point))
      .slice(0, 1);
    for (const node of found) {
      for (const { axis, side } of DIRECTIONS) {
        const next = shifted(node, axis, side);
        const isNew = found.every((other) => distance(other, next) > 0);
        if (isNew && distance(next, point) < FIT_RADIUS && !band.isInside(next)) found.push(next);
      }
    }
    return found;
  }
}
