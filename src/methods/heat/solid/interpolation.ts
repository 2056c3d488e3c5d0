/** Cubic interpolation from blocks of nodes that lie wholly in one piece of the conductor. */
import { toVector, type Vector } from "../../../geometry/vectors";
import { derivativeTable } from "../../../numerics/lagrange";
import { sum } from "../../../numerics/scalar";
import { scaleTerms, type Terms } from "../../../numerics/sparse";
import { stridesOf } from "../box";
import type { SolidBody } from "./body";

const WIDTH = 4;
/** How far a block may slide from being centred. The last extrapolates by up to a cell. */
const SLIDES = [0, -1, 1, -2, 2];

/** Every combination of slides along so many axes, the least first. */
function slidesFor(axes: number): number[][] {
  const all = Array.from({ length: axes }).reduce<number[][]>(
    (lists) => lists.flatMap((list) => SLIDES.map((slide) => [...list, slide])),
    [[]],
  );
  return all.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
}

const SLIDE_LISTS = [0, 1, 2, 3].map(slidesFor);

/**
 * The value at a place, or its slope along `slopeAxis`. The block spans only `axes`; along any other the place must
 * be a whole number. Undefined if no block fits.
 */
export function cubicAt(
  { box, isInside, isLinked }: SolidBody,
  place: Vector,
  axes: number[],
  slopeAxis?: number,
): Terms | undefined {
  const strides = stridesOf(box);
  const fits = (node: number, depth: number): boolean => {
    if (depth === axes.length) return isInside[node] === 1;
    const axis = axes[depth];
    for (let k = 0; k < WIDTH; k++) {
      if (
        !fits(node + k * strides[axis], depth + 1) ||
        (k < WIDTH - 1 && !isLinked[axis][node + k * strides[axis]])
      )
        return false;
    }
    return true;
  };
  for (const slides of SLIDE_LISTS[axes.length]) {
    const first = place.map((at, axis) =>
      axes.includes(axis) ? Math.floor(at + 1e-9) - 1 + slides[axes.indexOf(axis)] : Math.round(at),
    );
    const corner = sum(first.map((at, axis) => at * strides[axis]));
    if (!fits(corner, 0)) continue;
    const terms = axes.reduce<Terms>(
      (partial, axis) => {
        const weights = derivativeTable(
          Array.from({ length: WIDTH }, (_, k) => first[axis] + k - place[axis]),
        )[axis === slopeAxis ? 1 : 0];
        return partial.flatMap(([node, weight]) =>
          weights.map((own, k): Terms[0] => [node + k * strides[axis], weight * own]),
        );
      },
      [[corner, 1]],
    );
    return terms.filter(([, weight]) => Math.abs(weight) > 1e-9);
  }
  return undefined;
}

/** Linear shares of a place among the nodes round it that conduct. Empty in a wall. */
export function sharesAt(body: SolidBody, place: Vector): Terms {
  if (body.distance(place) > 1e-6) return [];
  const strides = stridesOf(body.box);
  const corners = Array.from({ length: 8 }, (_, corner): Terms[0] => {
    const site = toVector(place.map((at, axis) => Math.floor(at) + ((corner >> axis) & 1)));
    return [
      sum(site.map((at, axis) => at * strides[axis])),
      site.reduce((weight, at, axis) => weight * (1 - Math.abs(at - place[axis]) + 1e-9), 1),
    ];
  }).filter(([node]) => body.isInside[node]);
  return scaleTerms(corners, 1 / sum(corners.map(([, weight]) => weight)));
}
