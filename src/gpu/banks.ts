/** A state vector split over several buffers, for kernels that read it through `shaders/rows/banks.wgsl`. */
import banksCode from "../../shaders/rows/banks.wgsl?raw";
import { largestBinding } from "./device";
import type { Binding } from "./kernel";
import type { GpuResources } from "./resources";

/** A device need only allow eight storage buffers to a kernel, and the other four hold its tables. */
export const MOST_BANKS = 4;

/** One buffer, or several end to end, of which all but the last are of one size. */
export type Banks = GPUBuffer | readonly GPUBuffer[];

/** The values in a full bank. It is a power of two, as the buffers that read it back are. */
export const bankSize = (capacity: number): number => 2 ** Math.min(Math.floor(Math.log2(capacity)), 28);

export function createBanks(
  resources: GpuResources,
  contents: number | Float64Array,
  capacity = largestBinding(resources.device) / 4,
): GPUBuffer[] {
  const length = typeof contents === "number" ? contents : contents.length;
  const size = bankSize(capacity);
  return Array.from({ length: Math.ceil(length / size) }, (_, bank) =>
    resources.storage(
      `state ${bank}`,
      typeof contents === "number"
        ? Math.min(size, length - bank * size)
        : contents.subarray(bank * size, (bank + 1) * size),
    ),
  );
}

const unusedBanks = new WeakMap<GpuResources, GPUBuffer[]>();

/** What a kernel needs to reach the state. The bindings must be its numbers 3 to 6. */
export function bankAccess(
  resources: GpuResources,
  state: Banks,
): { code: string; bindings: Binding[]; constants: Record<string, number> } {
  const banks = [state].flat();
  const unused =
    unusedBanks.get(resources) ??
    Array.from({ length: MOST_BANKS - 1 }, () => resources.storage("unused bank", 0));
  unusedBanks.set(resources, unused);
  return {
    code: banksCode,
    bindings: [...banks, ...unused].slice(0, MOST_BANKS).map((write) => ({ write })),
    constants: { IS_SPLIT: Number(banks.length > 1) },
  };
}
