/**
 * Any mixture as one tensor: its materials are in series for flux along the normal, and in parallel for flux
 * along the surface (compare Werner and Cary, "A stable FDTD algorithm for non-diagonal, anisotropic
 * dielectrics"). That is exact for an interface along an axis. For a slanted one it is only first order,
 * so it is kept for corners, junctions and layers thinner than a cell.
 */
import type { NormalTensor } from "../../geometry/raster";
import { clamp } from "../../numerics/scalar";
import { EDGE_AXES, type FluxMaterial, inSeries, type Response, responseOf } from "./element";

/** The layers' shares add up to 1. */
export function laminateResponses(
  layers: readonly (FluxMaterial & { share: number })[],
  normals: NormalTensor,
): Response[] {
  const { xx, xy, yy } = normalProjection(normals);
  const spread =
    (diagonal: number[], offDiagonal: number) =>
    (e: number, f: number): number => {
      if (EDGE_AXES[e] !== EDGE_AXES[f]) return offDiagonal / 4;
      return e === f ? diagonal[EDGE_AXES[e]] / 2 : 0;
    };
  return [
    responseOf(inSeries(layers), spread([xx, yy], xy)),
    ...layers.map((layer) =>
      responseOf(layer, spread([yy * layer.share, xx * layer.share], -xy * layer.share)),
    ),
  ];
}

/** The mean of n nᵀ over the interface: the projection on the normal where it is flat, and a blend at a corner. */
function normalProjection(normals: NormalTensor): NormalTensor {
  const length = normals.xx + normals.yy;
  if (length < 1e-4) return { xx: 0.5, xy: 0, yy: 0.5 };
  const xx = clamp(normals.xx / length, 0, 1);
  const largest = Math.sqrt(xx * (1 - xx));
  const xy = clamp(normals.xy / length, -largest, largest);
  return { xx, xy: Math.abs(xy) < 1e-7 ? 0 : xy, yy: 1 - xx };
}
