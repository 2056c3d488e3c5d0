/** Both back ends run the passes as in 2D, and differ from it only in their picture. */
import pictureCode from "../../../shaders/overlap/solid-picture.wgsl?raw";
import type { Binding } from "../../gpu/kernel";
import { type GpuResources, packWords } from "../../gpu/resources";
import { peakOf } from "../../numerics/arrays";
import type { Survey } from "../../solver/contract";
import type { SolidCpuStepper, SolidSolver } from "../../solver/solid-contract";
import { PassRunner } from "../cpu-stepper";
import type { OverlapData } from "../data";
import { passStepper } from "../gpu-stepper";
import { readVoxel, type SolidPicture } from "./picture";

export interface SolidOverlapData extends Omit<OverlapData, "picture"> {
  picture: SolidPicture;
}

class SolidOverlapStepper extends PassRunner implements SolidCpuStepper {
  private readonly fields = new Float64Array(6);

  constructor(
    private readonly data: SolidOverlapData,
    signalCount: number,
  ) {
    super(data.passes, data.order, data.initialState ?? data.stateSize, signalCount);
  }

  survey(): Survey {
    const { state, fields } = this;
    const { picture, watched } = this.data;
    let energy = 0;
    for (let voxel = 0; 2 * voxel < picture.voxels.length; voxel++) {
      const { energies } = picture.traits[picture.voxels[2 * voxel + 1]];
      readVoxel(picture, state, voxel, false, fields);
      for (let component = 0; component < 6; component++)
        energy += energies[component < 3 ? 0 : 1] * fields[component] ** 2;
    }
    return { energy, peak: peakOf(state, watched) };
  }

  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    const { picture } = this.data;
    for (let voxel = 0; 2 * voxel < picture.voxels.length; voxel++) {
      readVoxel(picture, this.state, voxel, scattered, this.fields);
      fields.set(this.fields, 6 * voxel);
    }
  }
}

function pictureBindings(resources: GpuResources, { picture, watched }: SolidOverlapData): Binding[] {
  const { layer, voxels, traits, waves, inverseSpacings, planeStride, componentStride } = picture;
  const floats = (values: readonly number[]): { f32: number }[] => values.map((f32) => ({ f32 }));
  const wholes = (values: readonly number[]): { u32: number }[] => values.map((u32) => ({ u32 }));
  const sizes = [voxels.length / 2, ...layer, waves.length, watched, planeStride, componentStride, 0, 0];
  const traitWords = traits.flatMap(({ strides, isScattered, slope, energies }) => [
    ...wholes(strides),
    ...floats([isScattered, ...slope, ...energies]),
  ]);
  const waveWords = waves.flatMap(({ slope, offset, start, fields: [electric, magnetic] }) => [
    ...floats([...slope, offset, ...electric]),
    { u32: start },
    ...floats([...magnetic, 0]),
  ]);
  return [
    { uniform: resources.uniform("picture", [...floats(inverseSpacings), ...wholes(sizes)]) },
    { read: resources.storage("voxels", voxels) },
    { read: resources.storage("traits", packWords(traitWords)) },
    { read: resources.storage("waves", waves.length > 0 ? packWords(waveWords) : 12) },
  ];
}

export const solidSteppers: Omit<SolidSolver<SolidOverlapData>, "discretise"> = {
  createCpu: ({ data, signals }) => new SolidOverlapStepper(data, signals.length),
  createGpu: (program, context) =>
    passStepper(program, context, pictureCode, pictureBindings(context.resources, program.data)),
};
