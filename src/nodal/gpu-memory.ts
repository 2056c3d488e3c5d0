import sitesCode from "../../shaders/nodal/sites.wgsl?raw";
import listIndexCode from "../../shaders/rows/list-index.wgsl?raw";
import { createKernel, type Kernel, listWorkgroups } from "../gpu/kernel";
import type { GpuResources } from "../gpu/resources";
import { type Memory, SITE_STRIDE } from "./memory";

/** A method's `predict` and `correct`. */
export function createMemoryKernels(
  resources: GpuResources,
  memory: Memory,
  code: string,
  state: GPUBuffer,
  cells: number,
): Kernel[] {
  const count = memory.sites.length / SITE_STRIDE;
  const bindings = [
    {
      uniform: resources.uniform(
        "memory",
        [...memory.scratch, count, cells].map((u32) => ({ u32 })),
      ),
    },
    { write: state },
    { read: resources.storage("sites", memory.sites) },
    { read: resources.storage("site couplings", memory.couplings) },
    { read: resources.storage("pole terms", memory.terms) },
  ];
  return ["predictSites", "correctSites"].map((entryPoint) =>
    createKernel(resources.device, {
      code: listIndexCode + sitesCode + code,
      entryPoint,
      constants: memory.constants,
      bindings,
      workgroups: listWorkgroups(count),
    }),
  );
}
