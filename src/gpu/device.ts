import { InputError } from "../scenario/errors";

export interface Gpu {
  device: GPUDevice;
  /** A software adapter runs WGSL on the processor, more slowly than the CPU back end. */
  isSoftware: boolean;
  name: string;
}

export const isSoftwareName = (name: string): boolean =>
  /swiftshader|llvmpipe|lavapipe|software|basic render/i.test(name);

/** Opens the first adapter, or returns undefined if there is none. No optional feature is needed. Timestamps only sharpen timings. */
export async function openGpu(api: GPU, limits: "default" | "largest" = "largest"): Promise<Gpu | undefined> {
  const adapter = await api.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return undefined;
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const device = await adapter.requestDevice({
    label: "Phasefront",
    requiredFeatures:
      limits === "largest" && adapter.features.has("timestamp-query") ? ["timestamp-query"] : [],
    requiredLimits: limits === "largest" ? { maxBufferSize, maxStorageBufferBindingSize } : {},
  });
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = description || `${vendor} ${architecture}`.trim() || "unnamed adapter";
  const isSoftware = isFallbackAdapter || isSoftwareName(`${architecture} ${name}`);
  return { device, isSoftware, name };
}

export const largestBinding = ({ limits }: GPUDevice): number =>
  Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize);

/** Runs `build`, and turns the errors that WebGPU would only log into exceptions. */
export async function withGpuErrors<Built>(device: GPUDevice, build: () => Built): Promise<Built> {
  device.pushErrorScope("validation");
  device.pushErrorScope("out-of-memory");
  let built: Built;
  let scopes: Promise<GPUError | null>[];
  try {
    built = build();
  } finally {
    scopes = [device.popErrorScope(), device.popErrorScope()];
  }
  const [memory, validation] = await Promise.all(scopes);
  if (memory)
    throw InputError.at(["solver", "resolution"], "The GPU ran out of memory. Lower the resolution.");
  if (validation) throw new Error(`WebGPU refused the solver: ${validation.message}`);
  return built;
}
