/** Compute kernels bound to their buffers. Pipelines are compiled once for each device. */

/** The most steps, or samples, in one submission. Each has a numbered slot in the buffers that it uses. */
export const SLOTS = 256;
const SLOT_STRIDE = 256; // bytes: the alignment of a dynamic uniform offset

/** Bindings are numbered in the order given, in group 0. A kernel that needs its slot reads it from group 1. */
export type Binding =
  { uniform: GPUBuffer } | { read: GPUBuffer } | { write: GPUBuffer } | { image: GPUTexture };

export interface KernelSpec {
  code: string;
  entryPoint: string;
  constants?: Record<string, number>;
  bindings: readonly Binding[];
  workgroups: readonly [x: number, y?: number, z?: number];
}

export type Kernel = (pass: GPUComputePassEncoder, slot?: number) => void;

export const inTurn =
  (kernels: readonly Kernel[]): Kernel =>
  (pass, slot) => {
    for (const kernel of kernels) kernel(pass, slot);
  };

interface DeviceCache {
  slotLayout: GPUBindGroupLayout;
  slotGroup: GPUBindGroup;
  pipelines: Map<string, { pipeline: GPUComputePipeline; layout: GPUBindGroupLayout }>;
}

const caches = new WeakMap<GPUDevice, DeviceCache>();

export function createKernel(device: GPUDevice, spec: KernelSpec): Kernel {
  const { code, entryPoint, constants, bindings, workgroups } = spec;
  const cache = caches.get(device) ?? createCache(device);
  const entries = bindings.map(layoutEntry);
  const key = JSON.stringify([code, entryPoint, constants, entries]);
  let compiled = cache.pipelines.get(key);
  if (!compiled) {
    const layout = device.createBindGroupLayout({ label: entryPoint, entries });
    const pipeline = device.createComputePipeline({
      label: entryPoint,
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout, cache.slotLayout] }),
      compute: { module: device.createShaderModule({ label: entryPoint, code }), entryPoint, constants },
    });
    compiled = { pipeline, layout };
    cache.pipelines.set(key, compiled);
  }

  const { pipeline, layout } = compiled;
  const group = device.createBindGroup({
    label: entryPoint,
    layout,
    entries: bindings.map((item, binding) => ({ binding, resource: resourceOf(item) })),
  });
  const offset = [0];
  return (pass, slot = 0) => {
    offset[0] = slot * SLOT_STRIDE;
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.setBindGroup(1, cache.slotGroup, offset);
    pass.dispatchWorkgroups(workgroups[0], workgroups[1] ?? 1, workgroups[2] ?? 1);
  };
}

function createCache(device: GPUDevice): DeviceCache {
  const numbers = new Uint32Array((SLOTS * SLOT_STRIDE) / 4);
  for (let slot = 0; slot < SLOTS; slot++) numbers[(slot * SLOT_STRIDE) / 4] = slot;
  const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ label: "slot numbers", size: numbers.byteLength, usage });
  device.queue.writeBuffer(buffer, 0, numbers);

  const slotLayout = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { hasDynamicOffset: true } }],
  });
  const slotGroup = device.createBindGroup({
    layout: slotLayout,
    entries: [{ binding: 0, resource: { buffer, size: 16 } }],
  });
  const cache = { slotLayout, slotGroup, pipelines: new Map() };
  caches.set(device, cache);
  return cache;
}

function layoutEntry(item: Binding, binding: number): GPUBindGroupLayoutEntry {
  const common = { binding, visibility: GPUShaderStage.COMPUTE };
  if ("image" in item) return { ...common, storageTexture: { format: item.image.format } };
  if ("uniform" in item) return { ...common, buffer: { type: "uniform" } };
  return { ...common, buffer: { type: "read" in item ? "read-only-storage" : "storage" } };
}

function resourceOf(item: Binding): GPUBindingResource {
  if ("image" in item) return item.image.createView();
  if ("uniform" in item) return { buffer: item.uniform };
  return { buffer: "read" in item ? item.read : item.write };
}

/** Workgroups of 64 for a list. Long lists wrap into a second dimension; see `list-index.wgsl`. */
export function listWorkgroups(count: number): [number, number] {
  const groups = Math.ceil(count / 64);
  const WIDEST = 32_768;
  return [Math.min(groups, WIDEST), Math.ceil(groups / WIDEST)];
}
