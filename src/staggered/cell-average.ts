import { visitCoverage } from "../geometry/raster";
import { blendPoles, NO_POLES } from "../scenario/poles";
import { emptyNetwork, type Network } from "./medium";
import type { Patch } from "./patch";

/**
 * Integrates a, its poles and the scalar's loss over the part of each cell that is not metal, whose size is `openArea`.
 * The scalar is continuous across an interface, so the plain mean is the right one.
 */
export function averageCells(patch: Patch): { network: Network; openArea: Float64Array } {
  const { width, height } = patch;
  const network = emptyNetwork(patch);
  const openArea = new Float64Array(width * height);
  patch.regions.forEach((region, number) => {
    if (region.fill.isMetal) return;
    const cover = (cell: number, fraction: number): void => {
      const { a, scalarLoss, scalarPoles } = region.at((cell % width) + 0.5, Math.floor(cell / width) + 0.5);
      openArea[cell] += fraction;
      network.mass[cell] += fraction * a;
      network.damping[cell] += fraction * scalarLoss;
      if (scalarPoles.length === 0) return;
      const others = network.poles.get(cell) ?? NO_POLES;
      network.poles.set(
        cell,
        fraction === 1
          ? scalarPoles
          : blendPoles([
              [1, others],
              [fraction, scalarPoles],
            ]),
      );
    };
    visitCoverage(region.rings, width, height, {
      partial: cover,
      full: (first, end) => {
        network.filling.fill(number, first, end);
        for (let cell = first; cell < end; cell++) cover(cell, 1);
      },
    });
  });
  return { network, openArea };
}
