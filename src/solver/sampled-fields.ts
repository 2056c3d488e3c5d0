/** A 3D method's fields for drawing, as one sparse row for each component of each voxel. It suits a few ten thousand voxels. */
import sampledCode from "../../shaders/paint/sampled.wgsl?raw";
import type { GpuResources } from "../gpu/resources";
import { packRows, rowDot, type SparseMatrix, type Terms } from "../numerics/sparse";
import type { SolidComponent } from "../scenario/fields";
import type { GpuStepper, Raster } from "./contract";
import { matrixBindings } from "./rows";
import type { SolidDiscretisation } from "./solid-contract";
import { valuesIn, voxelCentre } from "./voxels";

/** Plain data, to keep in the program. A voxel's six components are asked for in turn. */
export function sampledFields(raster: Raster, sample: SolidDiscretisation["sample"]): SparseMatrix {
  function* rows(): Generator<Terms> {
    for (let row = 0; row < valuesIn(raster); row++)
      yield sample((row % 6) as SolidComponent, voxelCentre(raster, Math.floor(row / 6))).terms;
  }
  return packRows(rows());
}

/** For `readFields`. Its twin is `shaders/paint/sampled.wgsl`. */
export function readSampled(
  rows: SparseMatrix,
  state: Float64Array,
  fields: Float32Array | Float64Array,
): void {
  for (let row = 0; row < fields.length; row++) fields[row] = rowDot(rows, row, state);
}

/** For a GPU stepper's `fields`. */
export function sampledOnGpu(
  resources: GpuResources,
  raster: Raster,
  rows: SparseMatrix,
  state: GPUBuffer,
): GpuStepper["fields"] {
  const size = resources.uniform("voxels", [{ u32: raster.width }, { u32: raster.height }]);
  return {
    code: sampledCode,
    bindings: [{ uniform: size }, { read: state }, ...matrixBindings(resources, "voxels", rows)],
  };
}
