import type { Kernel } from "./kernel";

export const hasTimestamps = (device: GPUDevice): boolean => device.features.has("timestamp-query");

/** The seconds that `count` runs of a kernel take in one pass: by the GPU's own clock if it offers one. */
export async function timeKernel(device: GPUDevice, kernel: Kernel, count: number): Promise<number> {
  const querySet = hasTimestamps(device) ? device.createQuerySet({ type: "timestamp", count: 2 }) : undefined;
  const encoder = device.createCommandEncoder();
  const timestampWrites = querySet && { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 };
  const pass = encoder.beginComputePass({ timestampWrites });
  for (let run = 0; run < count; run++) kernel(pass, 0);
  pass.end();
  const { QUERY_RESOLVE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const resolved = device.createBuffer({ size: 16, usage: QUERY_RESOLVE | COPY_SRC });
  const staging = device.createBuffer({ size: 16, usage: COPY_DST | MAP_READ });
  if (querySet) encoder.resolveQuerySet(querySet, 0, 2, resolved, 0);
  encoder.copyBufferToBuffer(resolved, 0, staging, 0, 16);
  try {
    const started = performance.now();
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    const waited = (performance.now() - started) / 1e3;
    const [begin, end] = new BigInt64Array(staging.getMappedRange());
    // Browsers round timestamps, so a short pass may seem to take no time.
    return end > begin ? Number(end - begin) / 1e9 : waited;
  } finally {
    for (const resource of [querySet, resolved, staging]) resource?.destroy();
  }
}

/** How many runs of a kernel fill about `seconds`. It also warms the kernel up. */
export async function runsToFill(device: GPUDevice, kernel: Kernel, seconds: number): Promise<number> {
  const MOST_RUNS = 1024;
  await timeKernel(device, kernel, 1);
  let count = 1;
  while (count < MOST_RUNS && (await timeKernel(device, kernel, count)) < seconds / 2) count *= 2;
  return count;
}
