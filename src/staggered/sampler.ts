/** Interpolates the grid's fields at any point, without reaching through metal or across an interface. */
import {
  boundsOf,
  boxesOverlap,
  type Point,
  ringsContain,
  type Segment,
  segmentsCross,
  segmentsOf,
} from "../geometry/rings";
import { lagrangeStencil, planeFitWeights, splineStencil, type Stencil } from "../numerics/interpolation";
import { clamp, wrap } from "../numerics/scalar";
import type { Terms } from "../numerics/sparse";
import type { Component } from "../scenario/fields";
import type { Assembly } from "./assembly";
import { AXES, isPeriodic, toGrid } from "./grid";
import { type Medium, MIXED } from "./medium";
import { type Coefficients, type Patch, patchCell, type Region } from "./patch";

/** One stored value near the point. */
interface Site {
  /** Its cell on the grid, after folding at walls and wrapping round. */
  cell: Point;
  /** −1 for an odd mirror image. */
  sign: number;
  /** From the point to the value, before folding, in cells. */
  offset: Point;
  weight: number;
}

type StencilRule = (position: number) => Stencil;

const lagrange =
  (width: number): StencilRule =>
  (position) =>
    lagrangeStencil(position, width);
const FIT_WIDTH = 6;

/** What sources and monitors need of a sampler. */
export type FieldSampler = Pick<Sampler, "termsAt" | "spreadAt" | "coefficientsAt">;

export class Sampler {
  private readonly boundaries = new Map<Region, Segment[]>();
  private readonly splitCells: Set<number>;

  constructor(
    private readonly assembly: Assembly,
    private readonly patch: Patch,
    private readonly medium: Medium,
  ) {
    this.splitCells = new Set(medium.splinters.map(({ cell }) => cell));
  }

  /** The terms that give a component at a scene point. There are none inside metal. */
  termsAt(component: Component, at: Point): Terms {
    return this.weigh(component, at, lagrange(4));
  }

  /**
   * The shares in which a point current falls on the unknowns. A current on one node radiates too strongly,
   * by (kh)²/8 on average over directions, and the spline's spread takes just that much away.
   */
  spreadAt(component: Component, at: Point): Terms {
    return this.weigh(component, at, splineStencil);
  }

  /** The material at a scene point; undefined inside metal. */
  coefficientsAt(at: Point): Coefficients | undefined {
    const view = this.viewpoint(toGrid(this.assembly.grid, at));
    return view?.region.at(...view.point);
  }

  private weigh(component: Component, at: Point, preferred: StencilRule): Terms {
    const point = toGrid(this.assembly.grid, at);
    for (const rule of [preferred, lagrange(2)]) {
      const sites = this.sitesAround(component, point, rule).filter(({ weight }) => weight !== 0);
      if (this.isSmoothOver(component, sites)) {
        return sites.map(({ cell, sign, weight }) => [this.assembly.index(component, cell), sign * weight]);
      }
    }
    return this.fitOneSided(component, point);
  }

  private sitesAround(component: Component, point: Point, rule: StencilRule): Site[] {
    const [columns, rows] = AXES.map((axis) => {
      const isAcross = component === 1 + axis;
      const position = point[axis] - (isAcross ? 0 : 0.5);
      const { first, weights } = rule(position);
      return weights.map((weight, k) => ({
        ...this.fold(axis, first + k, isAcross),
        offset: first + k - position,
        weight,
      }));
    });
    return rows.flatMap((row) =>
      columns.map((column): Site => ({
        cell: [column.index, row.index],
        sign: column.sign * row.sign,
        offset: [column.offset, row.offset],
        weight: column.weight * row.weight,
      })),
    );
  }

  /** Beyond a wall a field is its own mirror image: u is odd at a pinned wall, and the normal flux at a free one. */
  private fold(axis: number, index: number, isAcross: boolean): { index: number; sign: number } {
    const { size, first, count, sides } = this.assembly.grid[axis];
    if (isPeriodic(this.assembly.grid[axis])) return { index: wrap(index, size), sign: 1 };
    const shift = isAcross ? 0 : 1;
    const end = index < first ? 0 : 1;
    if (sides[end] === "open" || (index >= first && index <= first + count - shift))
      return { index, sign: 1 };
    const image = this.fold(axis, 2 * (first + end * count) - shift - index, isAcross);
    return { index: image.index, sign: (sides[end] === "pinned") === isAcross ? image.sign : -image.sign };
  }

  /** The patch cells that a stored value touches: its own, or the two beside its face. */
  private cellsOf(component: Component, cell: Point): number[] {
    const own = patchCell(this.patch, cell);
    return component === 0 ? [own] : [own, own - this.patch.strides[component - 1]];
  }

  private isSmoothOver(component: Component, sites: Site[]): boolean {
    const cells = sites.flatMap(({ cell }) => this.cellsOf(component, cell));
    const region = this.medium.filling[cells[0]];
    return region !== MIXED && cells.every((cell) => this.medium.filling[cell] === region);
  }

  /** The point in patch coordinates, and its region. One that lies on metal is moved just outside it. */
  private viewpoint([x, y]: Point): { point: Point; region: Region } | undefined {
    const { halo, regions } = this.patch;
    const step = 1e-3;
    for (const [dx, dy] of [
      [0, 0],
      [step, step],
      [-step, -step],
      [step, -step],
      [-step, step],
    ]) {
      const point: Point = [x + halo[0] + dx, y + halo[1] + dy];
      const region = regions.find(({ fill, rings }) => !fill.isMetal && ringsContain(rings, point));
      if (region) return { point, region };
    }
    return undefined;
  }

  /** Fits a plane to the values in sight. In a layer too thin to hold any, only metal blocks the view. */
  private fitOneSided(component: Component, point: Point): Terms {
    const view = this.viewpoint(point);
    if (!view) return [];
    const candidates = this.sitesAround(component, point, lagrange(FIT_WIDTH)).filter((site) =>
      this.isUsable(component, site),
    );
    const metal = this.patch.regions.find(({ fill }) => fill.isMetal);
    let sites = this.inSight(candidates, view.point, view.region);
    if (sites.length < 3) sites = metal ? this.inSight(candidates, view.point, metal) : candidates;

    const weights = sites.length > 0 ? planeFitWeights(sites.map(({ offset }) => offset)) : [];
    return sites.map(({ cell, sign }, i) => {
      // A face stores the flux through its open part.
      const opening = component === 0 ? 1 : this.medium.openings[component - 1][patchCell(this.patch, cell)];
      return [this.assembly.index(component, cell), (sign * weights[i]) / clamp(opening, 0.5, 1)];
    });
  }

  private isUsable(component: Component, { cell }: Site): boolean {
    if (this.assembly.gain[this.assembly.index(component, cell)] === 0) return false;
    if (this.cellsOf(component, cell).some((touched) => this.splitCells.has(touched))) return false;
    if (component === 0) return true;
    const opening = this.medium.openings[component - 1][patchCell(this.patch, cell)];
    return opening >= 0.5 && opening <= 1;
  }

  private inSight(sites: Site[], from: Point, barrier: Region): Site[] {
    const segments = this.boundaries.get(barrier) ?? segmentsOf(barrier.rings);
    this.boundaries.set(barrier, segments);
    const reach = FIT_WIDTH / 2 + 1;
    const around = boundsOf([
      [
        [from[0] - reach, from[1] - reach],
        [from[0] + reach, from[1] + reach],
      ],
    ]);
    const near = segments.filter((segment) => boxesOverlap(boundsOf([segment]), around));
    return sites.filter(({ offset }) => {
      const sightLine: Segment = [from, [from[0] + offset[0], from[1] + offset[1]]];
      return !near.some((segment) => segmentsCross(segment, sightLine));
    });
  }
}
