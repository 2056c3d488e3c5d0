/** The voxels on which a 3D method reports its fields for drawing. */
import type { Vector } from "../geometry/vectors";
import { extentsOf } from "../scenario/domain";
import type { Domain } from "../scenario/schema";
import type { Raster } from "./contract";

const MOST_PER_AXIS = 256;

/** Voxels that fill the domain, `resolution` to a unit length or as many as `most` allows. H lags E by `fluxLag` steps. */
export function voxelRaster(domain: Domain, resolution: number, most: number, fluxLag: number): Raster {
  const extents = extentsOf(domain);
  const finest = Math.min(resolution, Math.cbrt(most / (extents[0] * extents[1] * extents[2])));
  const [width, height, count] = extents.map((extent) =>
    Math.min(Math.max(Math.round(extent * finest), 1), MOST_PER_AXIS),
  );
  const { min, max } = domain;
  return {
    width,
    height,
    min: [min[0], min[1]],
    max: [max[0], max[1]],
    layers: { count, min: min[2], max: max[2] },
    fluxLag,
  };
}

export const voxelCount = ({ width, height, layers }: Raster): number =>
  width * height * (layers?.count ?? 1);

/** How many numbers `readFields` writes. */
export const valuesIn = (raster: Raster): number => (raster.layers ? 6 : 3) * voxelCount(raster);

export function voxelCentre({ width, height, min, max, layers }: Raster, voxel: number): Vector {
  const row = Math.floor(voxel / width);
  const between = (low: number, high: number, place: number, count: number): number =>
    low + ((high - low) * (place + 0.5)) / count;
  return [
    between(min[0], max[0], voxel % width, width),
    between(min[1], max[1], row % height, height),
    layers ? between(layers.min, layers.max, Math.floor(row / height), layers.count) : 0,
  ];
}

/** The painted image holds a 3D raster's layers as tiles, row by row, since every browser can sample a flat texture. */
export function atlasOf({ width, height, layers }: Raster): {
  columns: number;
  width: number;
  height: number;
} {
  const count = layers?.count ?? 1;
  const columns = Math.min(count, Math.ceil(Math.sqrt((count * height) / width)));
  return { columns, width: columns * width, height: Math.ceil(count / columns) * height };
}
