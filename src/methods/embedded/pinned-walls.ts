/**
 * Metal that holds u at zero. The paper's (46) divides by a part of the normal, and blows up. This closure is ours.
 * A node is stepped if it lies at least half a cell from the metal. Any other is taken, along the face from a stepped
 * one, in proportion to their distances. That is (8)–(10) in 1D, and it conserves an energy in 2D.
 */
import type { Point } from "../../geometry/rings";
import { scaleTerms, sumTerms, type Terms } from "../../numerics/sparse";
import type { SchemeContext } from "../../stencil/scheme";
import type { DrawnShapes } from "../../stencil/shapes";
import { shifted } from "../../stencil/sites";
import type { Walls } from "./walls";

/** In cells. No node further from the metal has a neighbour that is not stepped. */
const REACH = 2;
/** A wall that is meant to lie on a face is held only to about 1e-5 of a cell. */
const NEAREST_STEPPED = 0.5 - 1e-4;

export function pinnedWalls({ sites, note }: SchemeContext, shapes: DrawnShapes, metal: number): Walls {
  const distances = new Map<number, number>();
  /** In cells, and negative inside the metal. */
  const distanceOf = (node: Point): number => {
    const index = sites.index(0, node);
    let distance = distances.get(index);
    if (distance === undefined) {
      const foot = shapes.nearest(metal, sites.locate(index).point, REACH);
      const size = foot ? Math.abs(foot.distance) / shapes.scale : REACH;
      distance = sites.regionAt(node) === metal ? -size : size;
      distances.set(index, distance);
    }
    return distance;
  };
  const isStepped = (node: Point): boolean => distanceOf(node) >= NEAREST_STEPPED;
  const endsOf = (axis: number, face: Point): Point[] => [-0.5, 0.5].map((side) => shifted(face, axis, side));
  const continued = (from: Point, to: Point): Terms =>
    scaleTerms(sites.value(0, from), distanceOf(to) / distanceOf(from));

  return {
    share: (plane, point) => Number((plane === 0 ? [point] : endsOf(plane - 1, point)).some(isStepped)),
    slope(plane, axis, point) {
      const ends = endsOf(axis, point);
      if (plane !== 0 || ends.every(isStepped)) return undefined;
      const [stepped, ghost] = isStepped(ends[0]) ? ends : ends.toReversed();
      const sense = (ghost[axis] - stepped[axis]) / sites.grid[axis].spacing;
      const value = note({
        kind: "ghost",
        plane,
        point: ghost,
        axis,
        derivative: 0,
        terms: continued(stepped, ghost),
      });
      const terms = sumTerms([
        [sense, value],
        [-sense, sites.value(0, stepped)],
      ]);
      return note({ kind: "irregular", plane, point, axis, derivative: 1, terms });
    },
    // Nothing reads these nodes but the picture.
    follower(node) {
      if (isStepped(node) || distanceOf(node) <= 0) return undefined;
      const leaders = sites.axes
        .flatMap((axis) => [-1, 1].map((side) => shifted(node, axis, side)))
        .filter(isStepped);
      return sumTerms(leaders.map((leader) => [1 / leaders.length, continued(leader, node)]));
    },
    regionFor(plane, point) {
      const stepped = plane === 0 ? undefined : endsOf(plane - 1, point).find(isStepped);
      return stepped && sites.regionAt(stepped);
    },
  };
}
