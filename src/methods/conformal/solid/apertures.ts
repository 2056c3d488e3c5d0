/**
 * Metal in 3D. An edge keeps the length, and a face the area, that lies outside it (Dey and Mittra, "A locally
 * conformal finite-difference time-domain algorithm for modeling three-dimensional perfectly conducting objects").
 * A sheet too thin to hold nodes would leak, so round it the metal is staircased instead.
 */
import { dot, plus, type Vector } from "../../../geometry/vectors";
import { roundTo, sum } from "../../../numerics/scalar";
import {
  across,
  AXES,
  cellAt,
  forEachSite,
  indexOf,
  originalOf,
  type Site,
  siteOf,
  stepped,
} from "../../../staggered/solid/grid";
import type { GridScene, Stretch } from "../../../staggered/solid/scene";

/** Openings smaller than this fraction of an edge are closed. */
const NEGLIGIBLE = 1e-3;
/** An edge that lies in a surface is looked at from this far to each side, and counts as metal if any side is. */
const ASIDE = 3e-5;
const LINES_PER_FACE = 8;

export class Apertures {
  /** Set if any metal is staircased. */
  hasSheets = false;
  /** The nodes near metal's surface, among those whose geometry is worked out. */
  readonly nodes: Site[];
  private readonly openings = new Map<number, number>();

  constructor(private readonly scene: GridScene) {
    const { grid, fills, holders } = scene;
    const isMixed = ([cell, bodies]: [number, number[]]): boolean =>
      bodies.some((body) => fills[body].isMetal !== fills[holders[cell]].isMetal);
    this.nodes = [...scene.nearby].filter(isMixed).map(([cell]) => siteOf(grid, cell));
    const pierced: [axis: number, site: Site][] = [];
    for (const site of this.nodes) {
      for (const axis of AXES) {
        const stretches = scene.trace(site, site, axis);
        this.openings.set(indexOf(grid, axis, site), this.measureEdge(axis, site, stretches));
        if (this.isSheet(axis, site, stretches)) pierced.push([axis, site]);
      }
    }
    this.staircase(pierced);
  }

  /** The share of an edge outside metal, the domain's walls apart. */
  opening(axis: number, site: Site): number {
    const { scene } = this;
    const model = scene.model(site);
    const known = this.openings.get(indexOf(scene.grid, axis, model));
    return known ?? (scene.fills[scene.holders[cellAt(scene.grid, model)]].isMetal ? 0 : 1);
  }

  /** The same, where an edge beyond a wall is the image of one within. */
  liveOpening(axis: number, site: Site): number {
    const original = originalOf(this.scene.grid, axis, site);
    return original.sign === 0 ? 0 : this.opening(axis, original.site);
  }

  /** The share of a face outside metal. */
  area(axis: number, site: Site): number {
    const [b, c] = across(axis);
    const [alongB, alongC] = [
      [b, c],
      [c, b],
    ].map(([edge, other]) => [this.opening(edge, site), this.opening(edge, stepped(site, other, 1))]);
    const total = sum([...alongB, ...alongC]);
    if (total === 0 || total === 4) return total / 4;
    // Lines that run across the surface vary least.
    const [along, other] =
      Math.abs(alongB[0] - alongB[1]) <= Math.abs(alongC[0] - alongC[1]) ? [b, c] : [c, b];
    const lengths = Array.from({ length: LINES_PER_FACE }, (_, line) =>
      this.openLength(this.scene.trace(site, stepped(site, other, (line + 0.5) / LINES_PER_FACE), along)),
    );
    return roundTo(sum(lengths) / LINES_PER_FACE, 9);
  }

  private openLength(stretches: Stretch[]): number {
    return sum(
      stretches.map(({ body, end }, i) =>
        this.scene.fills[body].isMetal ? 0 : end - (stretches[i - 1]?.end ?? 0),
      ),
    );
  }

  private measureEdge(axis: number, site: Site, stretches: Stretch[]): number {
    const { scene } = this;
    const [b, c] = across(axis);
    const liesInSurface = [0.01, 0.5, 0.99].some(
      (along) => scene.clearance(site, stepped(site, axis, along)) < ASIDE,
    );
    const sides = liesInSurface
      ? [-ASIDE, ASIDE].flatMap((p) =>
          [-ASIDE, ASIDE].map((q) => scene.trace(site, stepped(stepped(site, b, p), c, q), axis)),
        )
      : [stretches];
    const length = Math.min(...sides.map((line) => this.openLength(line)));
    return length < NEGLIGIBLE ? 0 : length > 1 - NEGLIGIBLE ? 1 : roundTo(length, 9);
  }

  /** Whether the edge goes in by one face of a sheet and out by the other, as opposed to clipping a corner. */
  private isSheet(axis: number, site: Site, stretches: Stretch[]): boolean {
    const { scene } = this;
    const isMetal = stretches.map(({ body }) => scene.fills[body].isMetal);
    const entry = isMetal.findIndex((metal, i) => !metal && isMetal[i + 1]);
    const exit = isMetal.findIndex((metal, i) => i > entry && metal && isMetal[i + 1] === false);
    if (entry < 0 || exit < 0) return false;
    const [first, second] = [stretches[entry], stretches[exit]].map(({ surface, end }) =>
      scene.normalAt(surface, stepped(site, axis, end)),
    );
    return Math.abs(dot(first, second)) > 0.9 && Math.abs(first[axis]) > 0.4;
  }

  /** Closes each face near a sheet whose line from one cell's middle to the next meets metal. That is watertight. */
  private staircase(pierced: [axis: number, site: Site][]): void {
    const { scene } = this;
    const done = new Set<number>();
    for (const [along, start] of pierced) {
      this.hasSheets = true;
      forEachSite(plus(start, [-1, -1, -1]), stepped(start, along, 1), (site) => {
        if (done.has(cellAt(scene.grid, site))) return;
        done.add(cellAt(scene.grid, site));
        for (const axis of AXES) {
          const middle: Vector = plus(site, [0.5, 0.5, 0.5]);
          if (
            !scene.trace(site, stepped(middle, axis, -1), axis).some(({ body }) => scene.fills[body].isMetal)
          )
            continue;
          for (const [edge, other] of [across(axis), across(axis).reverse()]) {
            for (const side of [0, 1]) this.close(edge, scene.model(stepped(site, other, side)));
          }
        }
      });
    }
  }

  private close(axis: number, site: Site): void {
    const index = indexOf(this.scene.grid, axis, site);
    if (!this.openings.has(index)) this.nodes.push(site);
    this.openings.set(index, 0);
  }
}
