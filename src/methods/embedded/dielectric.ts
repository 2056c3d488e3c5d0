/**
 * The interface rule of Ditkowski, Dridi and Hesthaven, (11)–(14) and (40)–(44). If the neighbour half a cell away
 * lies in another medium, that medium's two nearest values are extrapolated to the crossing, carried across it, and
 * differenced over the true distance.
 */
import type { Point } from "../../geometry/rings";
import { toRadians } from "../../numerics/scalar";
import { scaleTerms, sumTerms, type Terms, weighTerms } from "../../numerics/sparse";
import type { Scheme, SchemeContext } from "../../stencil/scheme";
import { type Crossing, shifted } from "../../stencil/sites";

/** At a larger jump in b, extrapolating across the rows makes modes that outgrow the damping. */
const REACHING_CONTRAST = 2.5;

/** `tilt`, in degrees, is for the paper's 1D model of a slanted interface. */
export function dielectricSlope(
  { sites, note }: SchemeContext,
  gain: Scheme["gain"],
  tilt: number,
): Scheme["slope"] {
  /** Towards `position`, from a site and the next one away. If that is in another medium, the first serves alone. */
  const extrapolate = (plane: number, axis: number, site: Point, away: number, position: number): Terms => {
    const next = shifted(site, axis, away);
    if (sites.regionAt(next) !== sites.regionAt(site) || gain(plane, next) === 0)
      return sites.value(plane, site);
    const gamma = Math.abs(position - site[axis]);
    return weighTerms([1 + gamma, -gamma], [sites.value(plane, site), sites.value(plane, next)]);
  };

  /** (58): u is weaker, by this factor, in the denser medium. */
  const tiltFactor = (from: number, to: number): number => {
    const ratio = sites.material(from).a / sites.material(to).a;
    const phi = (epsilon: number): number => epsilon / (1 + (epsilon - 1) * Math.cos(toRadians(tilt)) ** 2);
    return ratio > 1 ? phi(ratio) : 1 / phi(1 / ratio);
  };

  /** (43): the flux along the line on the node's side, from that on the far side and the other flux on its own. */
  const carryFlux = (far: Terms, node: Point, side: number, crossing: Crossing): Terms => {
    const { axis, normal, position } = crossing;
    const [own, other] = side > 0 ? [crossing.below, crossing.above] : [crossing.above, crossing.below];
    const r = sites.material(own).b / sites.material(other).b;
    const [c, s] = [normal[axis], normal[1 - axis]];
    if (r === 1 || s === 0) return far;
    const faces = [-0.5, 0.5].map((offset) => shifted(node, 1 - axis, offset));
    // The paper does not say what to do with a face that lies across the interface. It is left out, unless both do.
    const rows = faces.filter((face) => sites.regionAt(face) === own);
    if (rows.length === 0) {
      const beyond = sumTerms(faces.map((face) => [0.5, sites.value(2 - axis, face)]));
      return weighTerms([c * c + (s * s) / r, (1 - 1 / r) * s * c], [far, beyond]);
    }
    const onRow = (face: Point): Terms => extrapolate(2 - axis, axis, face, -side, position);
    let sideways = sumTerms(rows.map((face) => [1 / rows.length, onRow(face)]));
    // A row alone lies half a cell off the line, which costs an order. The next one out restores it.
    const outer = shifted(rows[0], 1 - axis, 2 * (rows[0][1 - axis] - node[1 - axis]));
    const canReach = rows.length === 1 && sites.regionAt(outer) === own && gain(2 - axis, outer) > 0;
    if (canReach && Math.max(r, 1 / r) <= REACHING_CONTRAST)
      sideways = weighTerms([1.5, -0.5], [sideways, onRow(outer)]);
    return scaleTerms(weighTerms([1, (r - 1) * s * c], [far, sideways]), 1 / (c * c + r * s * s));
  };

  return (plane, axis, point) => {
    const region = sites.regionAt(point);
    const ends = [-1, 1].map((side) => {
      const site = shifted(point, axis, side / 2);
      const far = sites.regionAt(site);
      if (far === region || sites.isMetal(far))
        return { value: sites.value(plane, site), distance: 0.5, isCut: false };
      const crossing = sites.crossingAfter(side > 0 ? point : site, axis);
      const reached = extrapolate(plane, axis, site, side, crossing.position);
      const value =
        plane === 0
          ? scaleTerms(reached, tiltFactor(far, region))
          : carryFlux(reached, point, side, crossing);
      return { value, distance: Math.abs(crossing.position - point[axis]), isCut: true };
    });
    // Between two crossings the true distance may vanish. The line then only grazes this medium, and is taken whole.
    const isGrazing = ends.every(({ isCut }) => isCut);
    const length = (isGrazing ? 1 : ends[0].distance + ends[1].distance) * sites.grid[axis].spacing;
    const values = ends.map(({ value }, end) => {
      if (!isGrazing) return value;
      const site = shifted(point, axis, end - 0.5);
      const plain = sites.value(plane, site);
      return plane === 0
        ? plain
        : carryFlux(plain, point, 2 * end - 1, sites.crossingAfter(end ? point : site, axis));
    });
    const terms = weighTerms([-1 / length, 1 / length], values);
    return ends.some(({ isCut }) => isCut)
      ? note({ kind: "irregular", plane, point, axis, derivative: 1, terms })
      : terms;
  };
}
