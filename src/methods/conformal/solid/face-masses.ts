/**
 * Keeps the full time step however small a cut face is, as `mass-repair.ts` does in 2D.
 *
 * The curl round an edge is a sum over the corners of the cells that share it, and at a corner three faces meet along
 * three edges. Bounding each such triple gives the mass that a face needs for leapfrog to be stable. The bound is
 * sharp on the plain grid. A face that falls short borrows from its neighbours, so the total is kept.
 */
import { plus } from "../../../geometry/vectors";
import { sum } from "../../../numerics/scalar";
import { type Neighbour, settleDebts } from "../../../staggered/averaging/mass-repair";
import { across, AXES, cellAt, type Site, siteOf, stepped } from "../../../staggered/solid/grid";
import type { Materials } from "../../../staggered/solid/matter";
import type { Apertures } from "./apertures";

/** For each axis, the masses of the faces near metal, by their cells. */
export function faceMasses(
  { scene, extremes }: Materials,
  apertures: Apertures,
  muOf: (axis: number, site: Site) => number,
  dt: number,
): Record<number, number>[] {
  const { grid } = scene;
  const stiffness = grid.map(({ spacing }) => (dt / spacing) ** 2 / (8 * extremes.epsilon));
  const needOf = (axis: number, site: Site): number => {
    const [b, c] = across(axis);
    const needs = [0, 1].flatMap((p) =>
      [0, 1].flatMap((q) => {
        const alongB = apertures.liveOpening(b, stepped(site, c, q));
        const alongC = apertures.liveOpening(c, stepped(site, b, p));
        const corner = stepped(stepped(site, b, p), c, q);
        return [stepped(corner, axis, -1), corner].map((start) => {
          const least = Math.min(alongB, alongC, apertures.liveOpening(axis, start));
          return (
            least * sum(stiffness) + 2 * ((alongB - least) * stiffness[c] + (alongC - least) * stiffness[b])
          );
        });
      }),
    );
    return sum(needs);
  };

  return AXES.map((axis) => {
    const mass: Record<number, number> = {};
    const needed: Record<number, number> = {};
    const measure = (site: Site): number => {
      const cell = cellAt(grid, site);
      if (!(cell in mass)) {
        needed[cell] = needOf(axis, site);
        mass[cell] = needed[cell] > 0 ? apertures.area(axis, site) * muOf(axis, site) : 0;
      }
      return cell;
    };
    const neighboursOf = (cell: number): Neighbour[] => {
      const site = siteOf(grid, cell);
      return [across(axis), across(axis).reverse()].flatMap(([edge, other]) =>
        [0, 1].flatMap((side): Neighbour[] => {
          const opening = apertures.liveOpening(edge, stepped(site, other, side));
          const next = scene.model(stepped(site, other, 2 * side - 1));
          const { first, count } = grid[other];
          // Mass stays in the domain, or in the layers beyond it, so that those stay alike.
          const isInside = (place: number): boolean => place >= first && place < first + count;
          return opening > 0 && isInside(next[other]) && isInside(site[other]) && next[other] !== site[other]
            ? [[measure(next), opening]]
            : [];
        }),
      );
    };
    const cells = new Set(
      apertures.nodes.flatMap((node) =>
        [node, plus(node, [-1, 0, 0]), plus(node, [0, -1, 0]), plus(node, [0, 0, -1])].map((site) =>
          measure(scene.model(site)),
        ),
      ),
    );
    settleDebts(
      [...cells].filter((cell) => mass[cell] < needed[cell] * (1 - 1e-12)),
      neighboursOf,
      mass,
      needed,
    );
    return mass;
  });
}
