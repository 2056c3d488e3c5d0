/**
 * Hz is read as what the currents have added, less the curl of ΣE. Near a current the two nearly cancel, but only if
 * the reader's curl of the current's curl is the scheme's own Laplacian, and on the scale of a cell it is not.
 * So what a current adds to Hz is spread by the ratio of the two, which is found by a Fourier transform.
 */
import { sum, TAU } from "../../../numerics/scalar";
import type { Atlas } from "./atlas";
import type { Layer } from "./data";
import { combine, differences, type Form, plainStep, valueOf } from "./forms";

/** The spread falls as the fourth power of the distance, and is cut off this many cells away. */
const RADIUS = 8;
const MODES = 32;

export type Footprint = { dx: number; dy: number; weight: number }[];

/** For a reader whose differences are of the given order. */
export function footprintOf(atlas: Atlas, layer: Layer, readerOrder: number, reach: number): Footprint {
  const spacings = atlas.spacingsOf(layer);
  const [own, reader] = [atlas.order, readerOrder].map((order) => differences(order, spacings));
  const E = valueOf("E", 0);
  const curlOfCurl = combine(
    [reach ** 2, reader.alongX(own.alongX(E))],
    [reach ** 2, reader.alongY(own.alongY(E))],
  );
  const step = plainStep(atlas.order, spacings, reach);

  // Midpoints keep clear of the constant mode, where the ratio is 0/0.
  const angles = Array.from({ length: MODES }, (_, k) => (TAU * (k + 0.5)) / MODES);
  const modes = angles.flatMap((x) =>
    (atlas.y.isFlat ? [0] : angles).map((y) => {
      const symbolOf = (form: Form): number =>
        sum(form.map(({ dx, dy, weight }) => weight * Math.cos(dx * x + dy * y)));
      return { x, y, ratio: symbolOf(curlOfCurl) / symbolOf(step) };
    }),
  );
  const offsets = Array.from({ length: 2 * RADIUS + 1 }, (_, k) => k - RADIUS);
  return offsets.flatMap((dx) =>
    (atlas.y.isFlat ? [0] : offsets).map((dy) => ({
      dx,
      dy,
      weight: sum(modes.map(({ x, y, ratio }) => ratio * Math.cos(dx * x + dy * y))) / modes.length,
    })),
  );
}
