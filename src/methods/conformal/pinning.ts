/**
 * Metal that holds u at zero (TM and scalar). Where the surface cuts the line between two nodes a fraction θ of
 * the way along, the slope is taken over that distance, so the face's opening is 1/θ. The scheme stays symmetric
 * and second order (Gibou, Fedkiw, Cheng and Kang, "A second-order-accurate symmetric discretization of the
 * Poisson equation on irregular domains").
 */
import { scanLines } from "../../geometry/raster";
import { scalePoles } from "../../scenario/poles";
import { AXES } from "../../staggered/grid";
import { GROUND, type Network } from "../../staggered/medium";
import type { Patch } from "../../staggered/patch";

/** A node nearer to the surface than this, in cells, counts as on it. */
const ON_SURFACE = 1e-3;

export function pinToMetal(patch: Patch, network: Network, openArea: Float64Array): void {
  const { mass, damping } = network;
  for (let cell = 0; cell < mass.length; cell++) {
    if (openArea[cell] === 0) continue;
    mass[cell] /= openArea[cell];
    damping[cell] /= openArea[cell];
  }
  for (const [cell, poles] of network.poles) network.poles.set(cell, scalePoles(poles, 1 / openArea[cell]));
  if (patch.metal.length === 0) return;

  const gaps = AXES.map((axis) => findGaps(patch, axis, mass));
  for (const axis of AXES) {
    const stride = patch.strides[axis];
    const openings = network.openings[axis];
    for (let face = stride; face < mass.length; face++) {
      const hasLow = mass[face - stride] > 0;
      const hasHigh = mass[face] > 0;
      const fromLow = gaps[axis].fromLow[face];
      const fromHigh = gaps[axis].fromHigh[face];
      if (!hasLow || !hasHigh) {
        openings[face] = hasLow || hasHigh ? 1 / (hasLow ? fromLow : fromHigh) : 0;
      } else if (fromLow < 1) {
        // A wall thinner than a cell passes between two live nodes. Each gets its own link to it.
        openings[face] = 0;
        network.links.push(
          { axis, face, from: face - stride, to: GROUND, opening: 1 / fromLow },
          { axis, face, from: GROUND, to: face, opening: 1 / fromHigh },
        );
      }
    }
  }
}

/**
 * For each face across `axis`, the distance to metal from the node before it and from the node after it,
 * or 1 if there is none between them. Nodes in the metal lose their mass.
 */
function findGaps(
  patch: Patch,
  axis: number,
  mass: Float64Array,
): { fromLow: Float32Array; fromHigh: Float32Array } {
  const [length, lines] = axis === 0 ? [patch.width, patch.height] : [patch.height, patch.width];
  const fromLow = new Float32Array(mass.length).fill(1);
  const fromHigh = new Float32Array(mass.length).fill(1);
  scanLines(patch.metal, axis, 0.5, lines).forEach((intervals, line) => {
    const cellAt = (position: number): number =>
      line * patch.strides[1 - axis] + position * patch.strides[axis];
    const shorten = (gaps: Float32Array, position: number, gap: number): void => {
      if (position >= 0 && position < length) gaps[cellAt(position)] = Math.min(gaps[cellAt(position)], gap);
    };
    for (const [start, end] of intervals) {
      const firstDead = Math.ceil(start - 0.5 - ON_SURFACE);
      const firstLive = Math.floor(end - 0.5 + ON_SURFACE) + 1;
      for (let node = Math.max(firstDead, 0); node < Math.min(firstLive, length); node++)
        mass[cellAt(node)] = 0;
      shorten(fromLow, firstDead, start - (firstDead - 0.5));
      shorten(fromHigh, firstLive, firstLive + 0.5 - end);
    }
  });
  return { fromLow, fromHigh };
}
