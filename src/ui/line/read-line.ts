import type { Frame } from "../../engine/scheduler";
import { fromHalfFloat } from "../../numerics/half-float";

/** The bytes in an RGBA pixel of half floats. */
const PIXEL_BYTES = 8;

/** The painted quantity along a frame's one row. A GPU's frame is read back, which for one row is cheap. */
export async function readLine(
  { pixels, raster: { width }, limit }: Frame,
  device: GPUDevice | undefined,
): Promise<Float32Array> {
  const halves = pixels instanceof Uint16Array ? pixels : await readRow(pixels, device);
  return Float32Array.from({ length: width }, (_, i) => limit * fromHalfFloat(halves[4 * i]));
}

async function readRow(texture: GPUTexture, device: GPUDevice | undefined): Promise<Uint16Array> {
  if (!device) throw new Error("The GPU that painted this frame is gone.");
  const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ label: "line", size: PIXEL_BYTES * texture.width, usage });
  try {
    const encoder = device.createCommandEncoder();
    encoder.copyTextureToBuffer({ texture }, { buffer }, [texture.width, 1]);
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    return new Uint16Array(buffer.getMappedRange().slice(0));
  } finally {
    buffer.destroy();
  }
}
