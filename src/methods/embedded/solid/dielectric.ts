/**
 * The interface rule of Ditkowski, Dridi and Hesthaven in 3D, section 3.1.2. If the neighbour half a cell away lies in
 * another medium, it is extrapolated to the crossing, carried across, and differenced over the true distance.
 */
import type { Vector } from "../../../geometry/vectors";
import { sumTerms, type Terms, weighTerms } from "../../../numerics/sparse";
import { stepped } from "../../../staggered/solid/grid";
import type { Matter } from "../../../staggered/solid/matter";
import { isAlike, type SolidSites } from "./sites";
import type { SolidWalls } from "./walls";

const HALVES = [-0.5, 0.5];

/** A grid line through an interface. `side` points from the node's own medium to the far one. */
interface Cut {
  axis: number;
  side: number;
  /** The crossing's coordinate along the axis. */
  position: number;
  normal: Vector;
  own: Matter;
  far: Matter;
}

export class SolidDielectrics {
  constructor(
    private readonly sites: SolidSites,
    private readonly walls: SolidWalls,
  ) {}

  /** The slope of a component along an axis, per cell, at the place of the unknown `target`. Undefined if no interface cuts it. */
  slope(target: number, place: Vector, component: number, axis: number): Terms | undefined {
    const { sites, walls } = this;
    const own = sites.matterAt(target, place);
    const cuts = [-1, 1].map((side): Cut | undefined => {
      const far = sites.matterAt(component, stepped(place, axis, side / 2));
      if (!own || !far || isAlike(own, far)) return undefined;
      const crossing = sites.crossing(place, [axis, side], (matter) => !isAlike(matter, own));
      if (!crossing) return undefined;
      const position = place[axis] + side * Math.min(crossing.distance, 0.5);
      return { axis, side, position, normal: crossing.normal, own, far };
    });
    if (!cuts[0] && !cuts[1]) return undefined;
    // Between two crossings the true distance may vanish. The line then only grazes this medium, and is taken whole.
    const isGrazing = cuts.every(Boolean);
    const ends = cuts.map((cut, end) => {
      const site = stepped(place, axis, end - 0.5);
      if (!cut) return { position: site[axis], value: walls.value(component, site) };
      const position = isGrazing ? site[axis] : cut.position;
      return { position, value: this.carry(component, place, { ...cut, position }) };
    });
    const length = ends[1].position - ends[0].position;
    return weighTerms([-1 / length, 1 / length], [ends[0].value, ends[1].value]);
  }

  /** A component at the crossing, on the node's side. The line is the paper's z, and the component its x. */
  private carry(component: number, place: Vector, cut: Cut): Terms {
    const { axis: z, side, normal, own, far } = cut;
    const x = component % 3;
    const y = 3 - x - z;
    const field = component - x;
    const beyond = stepped(place, z, side / 2);
    const farX = this.meanAt(component, [beyond], cut, side);
    const [m1, m2] = [far, own].map(({ epsilon, mu }) => (field === 0 ? epsilon : mu));
    if (m1 === m2 || Math.abs(normal[x]) < 1e-9) return farX;

    const aside = (from: Vector, axis: number): Vector[] => HALVES.map((half) => stepped(from, axis, half));
    const linesOfY = aside(beyond, x).flatMap((line) => aside(line, y));
    const farY = this.meanAt(field + y, linesOfY, cut, side);
    const ownZ = this.meanAt(field + z, aside(place, x), cut, -side);
    // If both its lines lie across the interface, the component along them is taken on the far side too.
    const isWhollyFar = ownZ.length === 0;
    const alongZ = isWhollyFar ? this.meanAt(field + z, aside(place, x), cut, side) : ownZ;
    const share = isWhollyFar ? 0 : normal[z] ** 2;
    const jump = (normal[x] * (m1 - m2)) / (m1 * share + m2 * (1 - share));
    return weighTerms([1 + jump * normal[x], jump * normal[y], jump * normal[z]], [farX, farY, alongZ]);
  }

  /**
   * (42): the mean of a component at the crossing, each extrapolated along its line from a site and the next one `away`.
   * The paper does not say what to do with a site in the wrong medium. Its line is left out.
   */
  private meanAt(component: number, starts: Vector[], cut: Cut, away: number): Terms {
    const { sites, walls } = this;
    const { axis, position } = cut;
    const medium = away === cut.side ? cut.far : cut.own;
    const isIn = (site: Vector): boolean => isAlike(sites.matterAt(component, site), medium);
    const lines = starts.filter(isIn).map((site) => {
      const next = stepped(site, axis, away);
      const gamma = isIn(next) ? Math.abs(position - site[axis]) : 0;
      return weighTerms([1 + gamma, -gamma], [walls.value(component, site), walls.value(component, next)]);
    });
    return sumTerms(lines.map((terms) => [1 / lines.length, terms]));
  }
}
