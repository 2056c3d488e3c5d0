/**
 * Metal in 3D, section 3.1.2. An edge in the metal lies on the straight line between a stepped one and the wall's own
 * field, which is normal to the wall. The paper divides by the normal's part along that line, so we take the line that is
 * nearest to the normal. It also lets edges just outside the metal follow others. That grows, so those are stepped.
 */
import type { Vector } from "../../../geometry/vectors";
import { scaleTerms, sumTerms, type Terms, weighTerms } from "../../../numerics/sparse";
import { across, AXES, stepped } from "../../../staggered/solid/grid";
import type { Matter } from "../../../staggered/solid/matter";
import type { SolidSites } from "./sites";

/** In cells along its line, the least distance from the wall of an edge that is followed. A wall on a face is held to 1e-5. */
const NEAREST_LEADER = 0.5 - 1e-4;
/** In cells along its line, the farthest that an edge may lie from the one that it follows. */
const REACH = 3;

/** The nearest wall along the axes. */
interface Foot {
  axis: number;
  /** Along the axis, towards the field. */
  outward: number;
  position: number;
  normal: Vector;
}

export class SolidWalls {
  /** The edges that have none to follow, and so are zero. */
  readonly cramped: Vector[] = [];
  /** Set if a wall that is followed does not face along an axis. */
  isSlanted = false;
  private readonly followers = new Map<number, Terms>();
  private readonly hasMetal: boolean;

  constructor(private readonly sites: SolidSites) {
    this.hasMetal = sites.scene.fills.some(({ isMetal }) => isMetal);
  }

  /** A face is stepped if any edge round it is. */
  isStepped(component: number, at: Vector): boolean {
    if (!this.hasMetal) return true;
    return component < 3 ? !!this.sites.matterAt(component, at) : !!this.matterRound(component - 3, at);
  }

  /** The medium of a stepped edge round a face. */
  matterRound(axis: number, face: Vector): Matter | undefined {
    return across(axis)
      .flatMap((edge) =>
        [-0.5, 0.5].map((half) => this.sites.matterAt(edge, stepped(face, 3 - axis - edge, half))),
      )
      .find(Boolean);
  }

  /** A component at any of its places, in terms of stepped unknowns. */
  value(component: number, at: Vector): Terms {
    if (component >= 3 || this.isStepped(component, at)) return this.sites.value(component, at);
    const { index, place, sign } = this.sites.original(component, at);
    const terms = this.followers.get(index) ?? this.follow(component, place);
    this.followers.set(index, terms);
    return scaleTerms(terms, sign);
  }

  private footOf(place: Vector): Foot | undefined {
    let best: Foot | undefined;
    let least = Infinity;
    for (const axis of AXES) {
      for (const outward of [-1, 1]) {
        const crossing = this.sites.crossing(place, [axis, outward], Boolean);
        if (!crossing) continue;
        const { normal, distance } = crossing;
        // Where the edge is on the wall, all lines meet it at once, so the steepest is preferred.
        const cost = (distance + 0.01) / Math.abs(normal[axis]);
        if (!(cost < least)) continue;
        [best, least] = [{ axis, outward, position: place[axis] + outward * distance, normal }, cost];
      }
    }
    return best;
  }

  private follow(component: number, place: Vector): Terms {
    const foot = this.footOf(place);
    const leader = foot && this.firstStepped(component, place, foot);
    if (!foot || !leader) {
      this.cramped.push(place);
      return [];
    }
    const { axis, position, normal } = foot;
    this.isSlanted ||= Math.abs(normal[axis]) < 1 - 1e-6;
    if (component === axis) return this.extrapolate(component, leader, foot, place[axis]);
    const lines = [-0.5, 0.5]
      .map((half) => stepped(stepped(place, component, half), axis, -foot.outward / 2))
      .flatMap((start) => {
        const first = this.firstStepped(axis, start, foot);
        return first ? [this.extrapolate(axis, first, foot, position)] : [];
      });
    const onWall = sumTerms(lines.map((terms) => [normal[component] / normal[axis] / lines.length, terms]));
    const share = (place[axis] - position) / (leader[axis] - position);
    return weighTerms([share, 1 - share], [this.sites.value(component, leader), onWall]);
  }

  private firstStepped(
    component: number,
    from: Vector,
    { axis, outward, position }: Foot,
  ): Vector | undefined {
    return Array.from({ length: REACH }, (_, k) => stepped(from, axis, outward * (k + 1))).find(
      (place) =>
        this.isStepped(component, place) &&
        (component === axis || outward * (place[axis] - position) >= NEAREST_LEADER),
    );
  }

  /** Along the foot's line to `position`, from a stepped edge and the next one out. If that is not stepped, the first serves alone. */
  private extrapolate(component: number, first: Vector, { axis, outward }: Foot, position: number): Terms {
    const next = stepped(first, axis, outward);
    const gamma = this.isStepped(component, next) ? outward * (first[axis] - position) : 0;
    return weighTerms(
      [1 + gamma, -gamma],
      [first, next].map((place) => this.sites.value(component, place)),
    );
  }
}
