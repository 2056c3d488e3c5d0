import { largestBinding } from "./device";

type Contents = Float64Array | Float32Array | Uint32Array | Int32Array;

/** A struct's members in order: `u32` and `f32` values, each four bytes. */
export type Words = readonly ({ u32: number } | { f32: number })[];

export function packWords(words: Words): Uint32Array {
  const integers = new Uint32Array(words.length);
  const floats = new Float32Array(integers.buffer);
  words.forEach((word, i) => {
    if ("u32" in word) integers[i] = word.u32;
    else floats[i] = word.f32;
  });
  return integers;
}

/** Owns a set of GPU buffers and textures, so that they are counted and destroyed together. */
export class GpuResources {
  private readonly owned: (GPUBuffer | GPUTexture)[] = [];
  bytes = 0;

  constructor(readonly device: GPUDevice) {}

  /** A storage buffer of so many zeroed words, or holding `contents`. Float64 is stored as float32. */
  storage(label: string, contents: number | Contents): GPUBuffer {
    const words = typeof contents === "number" ? contents : contents.length;
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = this.buffer(label, 4 * words, usage);
    if (typeof contents !== "number") this.write(buffer, contents);
    return buffer;
  }

  uniform(label: string, words: Words): GPUBuffer {
    const buffer = this.buffer(label, 4 * words.length, GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST);
    this.write(buffer, packWords(words));
    return buffer;
  }

  buffer(label: string, bytes: number, usage: GPUBufferUsageFlags): GPUBuffer {
    const limit = largestBinding(this.device);
    if (bytes > limit)
      throw new Error(`"${label}" needs ${bytes} bytes, and this GPU allows ${limit} a buffer.`);
    // A binding must hold at least one element, and none of ours is over 32 bytes.
    const size = Math.max(32, 16 * Math.ceil(bytes / 16));
    return this.own(this.device.createBuffer({ label, size, usage }), size);
  }

  /** An image that compute passes write and the renderer samples. This format needs no optional feature. */
  image(label: string, width: number, height: number): GPUTexture {
    const usage =
      GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
    const texture = this.device.createTexture({ label, size: [width, height], format: "rgba16float", usage });
    return this.own(texture, 8 * width * height);
  }

  write(buffer: GPUBuffer, contents: Contents, firstWord = 0): void {
    if (contents.length === 0) return;
    const data = contents instanceof Float64Array ? new Float32Array(contents) : contents;
    this.device.queue.writeBuffer(buffer, 4 * firstWord, data.buffer, data.byteOffset, data.byteLength);
  }

  /** Takes a buffer, with its contents, from another owner. */
  adopt(other: GpuResources, label: string): GPUBuffer {
    const place = other.owned.findIndex((resource) => resource.label === label);
    const [buffer] = other.owned.splice(place, 1) as GPUBuffer[];
    return this.own(buffer, buffer.size);
  }

  destroy(): void {
    for (const resource of this.owned.splice(0)) resource.destroy();
    this.bytes = 0;
  }

  private own<Resource extends GPUBuffer | GPUTexture>(resource: Resource, bytes: number): Resource {
    this.owned.push(resource);
    this.bytes += bytes;
    return resource;
  }
}
