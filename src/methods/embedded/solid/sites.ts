/** The unknowns of the 3D grid by their places, in grid coordinates, and the surfaces between them. */
import { type Vector, vectorOf } from "../../../geometry/vectors";
import type { Terms } from "../../../numerics/sparse";
import {
  cellAt,
  forEachSite,
  indexOf,
  offsetOf,
  originalOf,
  placeOf,
  type Site,
  stepped,
} from "../../../staggered/solid/grid";
import type { Materials, Matter } from "../../../staggered/solid/matter";
import type { GridScene } from "../../../staggered/solid/scene";

/** An unknown that is no image of another. */
export interface Original {
  index: number;
  place: Vector;
  /** Of the image that was asked for. */
  sign: number;
}

export interface Crossing {
  /** In cells, from where the line starts. */
  distance: number;
  normal: Vector;
}

export const isAlike = (a: Matter | undefined, b: Matter | undefined): boolean =>
  a?.epsilon === b?.epsilon && a?.mu === b?.mu;

const nodeBelow = (place: Vector): Site => vectorOf((axis) => Math.floor(place[axis]));

export class SolidSites {
  readonly scene: GridScene;
  private readonly matters = new Map<number, Matter | undefined>();

  constructor(private readonly materials: Materials) {
    this.scene = materials.scene;
  }

  original(component: number, place: Vector): Original {
    const { grid } = this.scene;
    const cell = vectorOf((axis) => place[axis] - offsetOf(component, axis));
    const isInside = grid.every(({ first, count }, axis) => cell[axis] > first && cell[axis] < first + count);
    if (isInside) return { index: indexOf(grid, component, cell), place, sign: 1 };
    const { site, sign } = originalOf(grid, component, cell);
    return { index: indexOf(grid, component, site), place: placeOf(component, site), sign };
  }

  value(component: number, place: Vector): Terms {
    const { index, sign } = this.original(component, place);
    return sign === 0 ? [] : [[index, sign]];
  }

  /** Undefined in metal. */
  matterAt(component: number, at: Vector): Matter | undefined {
    const { index, place } = this.original(component, at);
    if (!this.matters.has(index)) {
      const node = nodeBelow(place);
      this.matters.set(index, this.materials.of(this.scene.bodyAt(node, place), node));
    }
    return this.matters.get(index);
  }

  /** The first surface within a cell along an axis, towards `side`, beyond which `isBeyond` holds. */
  crossing(
    from: Vector,
    [axis, side]: readonly [axis: number, side: number],
    isBeyond: (matter: Matter | undefined) => boolean,
  ): Crossing | undefined {
    const { scene } = this;
    const start = stepped(from, axis, Math.min(side, 0));
    const node = nodeBelow(from);
    const stretches = scene.trace(node, start, axis);
    const isReached = (_: unknown, k: number): boolean =>
      k < stretches.length - 1 && isBeyond(this.materials.of(stretches[side > 0 ? k + 1 : k].body, node));
    const found = side > 0 ? stretches.find(isReached) : stretches.findLast(isReached);
    if (!found) return undefined;
    const normal = scene.normalAt(found.surface, stepped(start, axis, found.end));
    return { distance: side > 0 ? found.end : 1 - found.end, normal };
  }

  /** Visits the unknowns of the cells near a surface, but for images and those that a side holds at zero. */
  forEachNear(components: readonly number[], visit: (component: number, original: Original) => void): void {
    const { grid, isNear, low, high } = this.scene;
    forEachSite(low, high, (site) => {
      if (!isNear[cellAt(grid, site)]) return;
      for (const component of components) {
        const original = this.original(component, placeOf(component, site));
        if (original.sign === 1 && original.index === indexOf(grid, component, site))
          visit(component, original);
      }
    });
  }
}
