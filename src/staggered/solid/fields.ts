/** Reads the 3D grid's state on the CPU. The twin is `shaders/solid/fields.wgsl`. */
import { cross, dot, type Vector } from "../../geometry/vectors";
import type { Values } from "../../numerics/sparse";
import type { Program } from "../../solver/contract";
import type { SolidData, SolidLine } from "./data";
import { across, AXES, cellAt, cellCount, type SolidGrid, stridesOf } from "./grid";

export function curlOfElectric(grid: SolidGrid, state: Float64Array): (axis: number, cell: number) => number {
  const [cells, strides] = [cellCount(grid), stridesOf(grid)];
  const inverse = grid.map(({ spacing }) => 1 / spacing);
  return (axis, cell) => {
    const [b, c] = [(axis + 1) % 3, (axis + 2) % 3];
    const [alongB, alongC] = [b * cells + cell, c * cells + cell];
    return (
      (state[alongC + strides[b]] - state[alongC]) * inverse[b] -
      (state[alongB + strides[c]] - state[alongB]) * inverse[c]
    );
  };
}

/** Each voxel takes the mean of the four edges, or the two faces, of its cell. */
export function readFields(
  { data, raster }: Program<SolidData>,
  state: Values,
  scattered: boolean,
  fields: Float32Array | Float64Array,
): void {
  const { grid, rasterStride, lines } = data;
  const [cells, strides] = [cellCount(grid), stridesOf(grid)];
  const [xs, ys, zs] = [raster.width, raster.height, raster.layers?.count ?? 1].map((length, axis) =>
    Array.from(
      { length },
      (_, voxel) =>
        grid[axis].first + Math.min(voxel * rasterStride + (rasterStride >> 1), grid[axis].count - 1),
    ),
  );
  for (const axis of AXES) {
    const [b, c] = across(axis).map((other) => strides[other]);
    let at = axis;
    for (const k of zs) {
      for (const j of ys) {
        const row = axis * cells + cellAt(grid, [0, j, k]);
        for (let voxel = 0; voxel < xs.length; voxel++, at += 6) {
          const edge = row + xs[voxel];
          const face = edge + 3 * cells;
          fields[at] = (state[edge] + state[edge + b] + state[edge + c] + state[edge + b + c]) / 4;
          fields[at + 3] = (state[face] + state[face + strides[axis]]) / 2;
        }
      }
    }
  }
  for (const line of scattered ? lines : []) {
    let at = 0;
    const magnetic = cross(line.direction, line.polarization);
    for (const k of zs) {
      for (const j of ys) {
        for (const i of xs) {
          const [e, h] = incidentAt(line, state, [i + 0.5, j + 0.5, k + 0.5]);
          for (const axis of AXES) {
            fields[at + axis] -= e * line.polarization[axis];
            fields[at + 3 + axis] -= h * magnetic[axis];
          }
          at += 6;
        }
      }
    }
  }
}

/** The sizes of the incident E and H. Linear interpolation blurs them about as the voxels' means do. */
function incidentAt(line: SolidLine, state: Values, place: Vector): [number, number] {
  const along = dot(line.slope, place) + line.offset;
  const between = (position: number): number => {
    const low = Math.floor(position);
    return state[low] + (position - low) * (state[low + 1] - state[low]);
  };
  return [between(line.scalarStart + along), between(line.fluxStart + along + 0.5)];
}
