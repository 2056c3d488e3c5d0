/** The composite field on one raster, whose pixels are the lattice's cells. So no seam shows between the grids. */
import type { Point } from "../geometry/rings";
import type { Lattice } from "../mesh/overlap/lattice";
import type { Terms } from "../numerics/sparse";
import type { Raster } from "../solver/contract";
import { paintedWave } from "../solver/painted-wave";
import type { WaveMedium } from "../sources/currents";
import { type Picture, TRAIT_STRIDE } from "./data";
import type { PlaneWave } from "./plane-wave";
import { RowList } from "./rows";

/** The rows of u, wx and wy at a pixel, counted from `anchor`. Pixels that return the same `rows` share a pattern. */
export type PixelReader = (
  at: Point,
) => { region: number; anchor: number; rows: Terms[]; medium?: WaveMedium } | undefined;

/** Finer grids are drawn from every third or fifth cell, since no screen shows more. */
const WIDEST_RASTER = 2048;

export function pictureOf(
  { domain, counts, spacings }: Lattice,
  read: PixelReader,
  media: WaveMedium[],
  waves: PlaneWave[],
): { raster: Raster; picture: Picture } {
  const stride = 2 * Math.ceil((Math.max(...counts) / WIDEST_RASTER - 1) / 2) + 1;
  const [width, height] = counts.map((count) => Math.max(1, Math.floor(count / stride)));
  const [dx, dy] = spacings.map((spacing) => stride * spacing);
  const { min } = domain;
  const raster: Raster = { width, height, min, max: [min[0] + width * dx, min[1] + height * dy], fluxLag: 0 };

  const pixels = new Int32Array(2 * width * height);
  const patterns = new RowList();
  const traits = Array<number>(TRAIT_STRIDE).fill(0);
  const numbers = new Map<Terms[], number>();
  for (let component = 0; component < 3; component++) patterns.end();
  for (let pixel = 0; pixel < width * height; pixel++) {
    const found = read([
      min[0] + ((pixel % width) + 0.5) * dx,
      min[1] + (Math.floor(pixel / width) + 0.5) * dy,
    ]);
    if (!found) continue;
    const { region, anchor, rows, medium = media[region] } = found;
    if (!numbers.has(rows)) {
      numbers.set(rows, traits.length / TRAIT_STRIDE);
      for (const row of rows) patterns.push(row).end();
      traits.push((medium.a * dx * dy) / 2, (medium.b * dx * dy) / 2, Number(region === 0));
    }
    pixels[2 * pixel] = anchor;
    pixels[2 * pixel + 1] = numbers.get(rows) ?? 0;
  }
  const painted = waves.map((wave) => paintedWave(wave, raster));
  return {
    raster,
    picture: {
      width,
      pixels,
      patterns: patterns.matrix(),
      traits: Float64Array.from(traits),
      waves: painted,
    },
  };
}
