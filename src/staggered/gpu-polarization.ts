import listIndexCode from "../../shaders/rows/list-index.wgsl?raw";
import polarizeCode from "../../shaders/staggered/polarize.wgsl?raw";
import polesCode from "../../shaders/staggered/poles.wgsl?raw";
import { bankAccess, type Banks } from "../gpu/banks";
import { type Binding, createKernel, type Kernel, listWorkgroups } from "../gpu/kernel";
import { type GpuResources, packWords, type Words } from "../gpu/resources";
import { FACTOR_STRIDE, type Polarization, RUN_STRIDE } from "./polarization";

export interface GpuPolarization {
  /** The pointwise pass. */
  polarize: Kernel;
  /** The declarations of `poles.wgsl`, and the three bindings that it expects first. */
  code: string;
  bindings: Binding[];
}

export function createGpuPolarization(
  resources: GpuResources,
  { runs, factors, terms }: Polarization,
  state: Banks,
): GpuPolarization {
  const words: Words[] = [];
  // The count, and then each site's run.
  const sites = [0];
  for (let run = 0; run < runs.length / RUN_STRIDE; run++) {
    const integers = [...runs.subarray(RUN_STRIDE * run, RUN_STRIDE * (run + 1)), sites.length - 1];
    const floats = [...factors.subarray(FACTOR_STRIDE * run, FACTOR_STRIDE * (run + 1))];
    words.push([...integers.map((u32) => ({ u32 })), ...floats.map((f32) => ({ f32 }))]);
    for (let i = 0; i < runs[RUN_STRIDE * run + 1]; i++) sites.push(run);
  }
  const count = (sites[0] = sites.length - 1);
  // A binding must hold one whole run, even where there is nothing to list.
  const PLACEHOLDER = 16;
  const bindings = [
    { read: resources.storage("polarized sites", count ? Uint32Array.from(sites) : PLACEHOLDER) },
    { read: resources.storage("polarized runs", count ? packWords(words.flat()) : PLACEHOLDER) },
    { read: resources.storage("poles", count ? terms : PLACEHOLDER) },
  ];
  const access = bankAccess(resources, state);
  const polarize: Kernel =
    count === 0
      ? () => undefined
      : createKernel(resources.device, {
          code: listIndexCode + access.code + polesCode + polarizeCode,
          constants: access.constants,
          entryPoint: "polarize",
          bindings: [...bindings, ...access.bindings],
          workgroups: listWorkgroups(count),
        });
  return { polarize, code: polesCode, bindings };
}
