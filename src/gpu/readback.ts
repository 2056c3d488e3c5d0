import type { GpuResources } from "./resources";

export interface Slice {
  buffer: GPUBuffer;
  words: number;
  /** The word at which it starts, if not 0. */
  first?: number;
}

/** Copies parts of buffers to the host without blocking, through reused staging buffers. */
export class Readback {
  private readonly idle: GPUBuffer[] = [];
  private latest: Promise<unknown> = Promise.resolve();
  count = 0;

  constructor(private readonly resources: GpuResources) {}

  /** Submits `encoder` with the copies added, and resolves when its work is done. */
  async submit(encoder: GPUCommandEncoder, slices: readonly Slice[]): Promise<Float32Array[]> {
    const bytes = 4 * slices.reduce((total, { words }) => total + words, 0);
    const staging = this.take(bytes);
    let offset = 0;
    const offsets = slices.map(({ buffer, words, first = 0 }) => {
      const start = offset;
      if (words > 0) encoder.copyBufferToBuffer(buffer, 4 * first, staging, start, 4 * words);
      offset += 4 * words;
      return start;
    });
    this.resources.device.queue.submit([encoder.finish()]);
    this.count++;

    // Buffers may finish mapping in any order, but batches must be collected in the order that they ran.
    const mapping = Promise.all([staging.mapAsync(GPUMapMode.READ), this.latest]);
    this.latest = mapping.catch(() => undefined);
    await mapping;
    const mapped = staging.getMappedRange();
    const copies = slices.map(({ words }, i) => new Float32Array(mapped, offsets[i], words).slice());
    staging.unmap();
    this.idle.push(staging);
    return copies;
  }

  private take(bytes: number): GPUBuffer {
    const fit = this.idle.findIndex(({ size }) => size >= bytes && size <= Math.max(4 * bytes, 1024));
    if (fit >= 0) return this.idle.splice(fit, 1)[0];
    // Sizes are powers of two, so that batches of varying length share a few buffers.
    const size = 2 ** Math.ceil(Math.log2(Math.max(bytes, 1024)));
    return this.resources.buffer("read-back", size, GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST);
  }
}
