/** The fields at the voxels, each of which is a node of its region's block. The twin of `shaders/overlap/solid-picture.wgsl`. */
import { dot, type Vector, vectorOf } from "../../geometry/vectors";
import { UNUSED } from "../../mesh/overlap/grids";
import type { Composite } from "../../mesh/overlap/solid";
import { nodeAt, positionIn, stridesOf } from "../../mesh/overlap/solid/grids";
import type { Domain } from "../../scenario/schema";
import type { Raster } from "../../solver/contract";
import { voxelCentre, voxelCount, voxelRaster } from "../../solver/voxels";
import type { Assembly } from "../assembly";
import { delayedAt } from "../cpu-stepper";
import { POTENTIAL_NOW, SLOPES } from "../readout";
import type { Medium } from "../scheme";
import type { SolidWave } from "./observers";

/** What the voxels of one region, with one width of difference for the curl, have in common. */
export interface Trait {
  strides: Vector;
  /** The weights of the nodes one and two ahead in a slope, times −Δt/μ. */
  slope: [near: number, far: number];
  /** The energy of a voxel with a unit E, and with a unit H. */
  energies: [electric: number, magnetic: number];
  isScattered: number;
}

export interface SolidPicture {
  /** The raster's width and height. */
  layer: [width: number, height: number];
  /** A node and a trait for each voxel. The node is −1 in metal. */
  voxels: Int32Array;
  traits: Trait[];
  inverseSpacings: Vector;
  /** From one plane to the next, and from one component to the next. */
  planeStride: number;
  componentStride: number;
  /** A voxel's place among a wave's delays is slope · voxel + offset, counted from `start`. */
  waves: (Pick<SolidWave, "fields"> & { start: number; slope: Vector; offset: number })[];
}

const MOST_VOXELS = 2 ** 21;

export function pictureOf(
  domain: Domain,
  assembly: Assembly,
  composite: Composite,
  media: Medium[],
  waves: SolidWave[],
): { raster: Raster; picture: SolidPicture } {
  const { blocks, kinds, layout } = composite;
  const { lattice } = layout;
  const { counts, spacings } = lattice;
  const coarse = voxelRaster(domain, 1 / lattice.cell, MOST_VOXELS, 0);
  const shown = [coarse.width, coarse.height, coarse.layers?.count ?? 1].map((count, axis) =>
    count >= counts[axis] - 1 ? counts[axis] : count,
  );
  const layers = { count: shown[2], min: domain.min[2], max: domain.max[2] };
  const raster = { ...coarse, width: shown[0], height: shown[1], layers };
  const steps = vectorOf((axis) => (spacings[axis] * counts[axis]) / shown[axis]);

  const traits = blocks.flatMap((block) => {
    const { a, b } = media[block.region];
    const half = (steps[0] * steps[1] * steps[2]) / 2;
    return [...SLOPES, [0]].map(([near, far = 0]): Trait => ({
      strides: stridesOf(block),
      slope: [(-assembly.dt / b) * near, (-assembly.dt / b) * far],
      energies: [a * half, b * half],
      isScattered: Number(block.region === 0),
    }));
  });
  const voxels = new Int32Array(2 * voxelCount(raster));
  for (let voxel = 0; 2 * voxel < voxels.length; voxel++) {
    const at = voxelCentre(raster, voxel);
    const region = composite.regionAt(at);
    const number = blocks.findIndex((block) => block.region === region);
    voxels[2 * voxel] = -1;
    if (number < 0) continue;
    const [i, j, k] = positionIn(lattice, blocks[number], at).map(Math.round);
    const node = nodeAt(blocks[number], i, j, k);
    const lacks = (reach: number): boolean =>
      traits[3 * number].strides.some(
        (stride) => kinds[node + reach * stride] === UNUSED || kinds[node - reach * stride] === UNUSED,
      );
    voxels.set([node, 3 * number + (lacks(1) ? 2 : Number(lacks(2)))], 2 * voxel);
  }
  const painted = waves.map(({ delays: { start, slope, offset }, fields }) => ({
    start,
    fields,
    slope: vectorOf((axis) => slope[axis] * steps[axis]),
    offset: dot(slope, voxelCentre(raster, 0)) + offset,
  }));
  const picture: SolidPicture = {
    layer: [raster.width, raster.height],
    voxels,
    traits,
    inverseSpacings: vectorOf((axis) => 1 / spacings[axis]),
    planeStride: assembly.planeStart(1),
    componentStride: assembly.planeStart(0, 1),
    waves: painted,
  };
  return { raster, picture };
}

function potentialAt({ planeStride }: SolidPicture, state: Float64Array, index: number): number {
  let total = 0;
  for (const term of POTENTIAL_NOW) total += term[1] * state[index + term[0] * planeStride];
  return total;
}

/** The slope of one component of ∫E dt along an axis, times −1/μ. */
function slopeAt(
  picture: SolidPicture,
  state: Float64Array,
  voxel: number,
  component: number,
  axis: number,
): number {
  const { strides, slope } = picture.traits[picture.voxels[2 * voxel + 1]];
  const index = picture.voxels[2 * voxel] + component * picture.componentStride;
  let total = 0;
  for (let reach = 1; reach <= 2; reach++) {
    const shift = reach * strides[axis];
    total +=
      slope[reach - 1] *
      (potentialAt(picture, state, index + shift) - potentialAt(picture, state, index - shift));
  }
  return total * picture.inverseSpacings[axis];
}

/** Writes E and H. */
export function readVoxel(
  picture: SolidPicture,
  state: Float64Array,
  voxel: number,
  scattered: boolean,
  fields: Float64Array,
): void {
  const node = picture.voxels[2 * voxel];
  if (node < 0) return void fields.fill(0);
  for (let axis = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    fields[axis] = state[node + axis * picture.componentStride];
    fields[3 + axis] =
      slopeAt(picture, state, voxel, last, next) - slopeAt(picture, state, voxel, next, last);
  }
  const share = picture.traits[picture.voxels[2 * voxel + 1]].isScattered - Number(scattered);
  const [width, height] = picture.layer;
  const row = Math.floor(voxel / width);
  for (const wave of share === 0 ? [] : picture.waves) {
    const delay = dot(wave.slope, [voxel % width, row % height, Math.floor(row / height)]) + wave.offset;
    const value = share * delayedAt(state, wave.start, delay);
    for (let axis = 0; axis < 3; axis++) {
      fields[axis] += value * wave.fields[0][axis];
      fields[3 + axis] += value * wave.fields[1][axis];
    }
  }
}
