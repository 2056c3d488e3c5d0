/** Interpolation, differences and norms of scalar fields on rasters. */
import { lagrangeStencil, type Stencil } from "../../numerics/interpolation";
import type { Raster } from "../../solver/contract";
import { pixelCentres, pixelSize } from "../exact/solution";

export interface Picture {
  raster: Raster;
  /** Row by row from the lowest. NaN marks a pixel without a value. */
  values: Float64Array;
}

/** The size of a difference, relative to the reference that was subtracted. */
export interface Norms {
  /** ‖difference‖₂ / ‖reference‖₂. */
  l2: number;
  /** max |difference| / max |reference|. */
  max: number;
}

const STENCIL_WIDTH = 8;

function stencilAt(raster: Raster, axis: number, position: number, width: number): Stencil {
  const count = axis === 0 ? raster.width : raster.height;
  if (count === 1) return { first: 0, weights: [1] };
  const place = (position - raster.min[axis]) / pixelSize(raster, axis) - 0.5;
  return lagrangeStencil(place, Math.min(width, count - (count % 2)), [0, count - 1]);
}

function apply({ first, weights }: Stencil, values: Float64Array, offset: number, stride: number): number {
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += weights[k] * values[offset + (first + k) * stride];
  return total;
}

export function valueAt({ raster, values }: Picture, [x, y = 0]: readonly number[]): number {
  const [across, up] = [x, y].map((position, axis) => stencilAt(raster, axis, position, STENCIL_WIDTH));
  return up.weights.reduce(
    (total, weight, k) => total + weight * apply(across, values, (up.first + k) * raster.width, 1),
    0,
  );
}

/** Interpolates along x and then along y. `width` is the order; a field with kinks is better served by a low one. */
export function resample({ raster, values }: Picture, target: Raster, width = STENCIL_WIDTH): Float64Array {
  const [columns, rows] = [0, 1].map((axis) =>
    pixelCentres(target, axis).map((position) => stencilAt(raster, axis, position, width)),
  );
  const narrowed = new Float64Array(raster.height * target.width);
  for (let i = 0; i < narrowed.length; i++)
    narrowed[i] = apply(columns[i % target.width], values, Math.floor(i / target.width) * raster.width, 1);
  const result = new Float64Array(target.height * target.width);
  for (let i = 0; i < result.length; i++)
    result[i] = apply(rows[Math.floor(i / target.width)], narrowed, i % target.width, target.width);
  return result;
}

export const subtractFields = (values: Float64Array, reference: Float64Array): Float64Array =>
  values.map((value, i) => value - reference[i]);

/** A reference's own norms, over the pixels that have values. */
export function sizeOf(values: Float64Array): Norms {
  let squares = 0;
  let max = 0;
  let count = 0;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    squares += value * value;
    max = Math.max(max, Math.abs(value));
    count++;
  }
  return { l2: Math.sqrt(squares / Math.max(count, 1)), max };
}

export function relativeTo(reference: Norms, difference: Float64Array): Norms {
  const { l2, max } = sizeOf(difference);
  return { l2: l2 / reference.l2, max: max / reference.max };
}
