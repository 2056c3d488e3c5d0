/** WebGPU in Node, through Dawn. It runs the same WGSL as the page. */
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { type Gpu, openGpu } from "../gpu/device";
import { allowTuning } from "../gpu/tuning";
import { InputError, suggest } from "../scenario/errors";
import { messageOf } from "../scenario/errors";
import { findSoftwareDriver } from "./chromium";
import { tuningFile } from "./tuning-file";

/** Dawn crashes if an instance is collected while its device lives. */
const instances: GPU[] = [];

async function openWithDawn(limits?: "default"): Promise<Gpu | undefined> {
  const dawn = await import("webgpu").catch((error: unknown) => {
    throw new Error(`The GPU back end needs the "webgpu" package (npm install webgpu): ${messageOf(error)}`);
  });
  Object.assign(globalThis, dawn.globals);
  const instance = dawn.create([]);
  instances.push(instance);
  return openGpu(instance, limits);
}

/** Linux shows a GPU as a device file. Without one, Dawn would only print warnings while it searched. */
const mayHaveHardware = (): boolean =>
  process.platform !== "linux" || ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"].some((path) => existsSync(path));

/** Linux's flag for a library that stays loaded after it is closed. Node does not name it. */
const RTLD_NODELETE = 0x1000;

/** Points Vulkan at Chromium's driver. Dawn also needs a Vulkan loader, so Chromium's own is loaded for it to find. */
function selectDriver(manifest: string): void {
  process.env.VK_ICD_FILENAMES = manifest;
  const loader = join(dirname(manifest), "libvulkan.so.1");
  if (!existsSync(loader)) return;
  try {
    process.dlopen({ exports: {} }, loader, constants.dlopen.RTLD_NOW | RTLD_NODELETE);
  } catch {
    // It is no Node module, so this always throws, but by then the library is in the process.
  }
}

/** A real GPU, if there is one. */
async function openHardwareGpu(): Promise<Gpu | undefined> {
  const gpu = mayHaveHardware() ? await openWithDawn().catch(() => undefined) : undefined;
  return gpu?.isSoftware ? undefined : gpu;
}

/** A real GPU, or else Chromium's software adapter. It never falls back to the CPU back end. */
export async function openNodeGpu(limits?: "default"): Promise<Gpu> {
  const named = process.env.VK_ICD_FILENAMES;
  let gpu = !named && mayHaveHardware() ? await openWithDawn(limits) : undefined;
  if (!gpu) {
    const driver = named ?? findSoftwareDriver();
    if (driver) selectDriver(driver);
    gpu = await openWithDawn(limits);
  }
  if (gpu) return gpu;
  throw new Error(
    "No WebGPU adapter was found. Install a GPU driver, or Chromium for its software driver, or use --backend cpu.",
  );
}

const BACKENDS = ["auto", "cpu", "gpu"];

/** The GPU that a `--backend` option asks for, if any. */
export async function chooseGpu(backend: string): Promise<Gpu | undefined> {
  if (!BACKENDS.includes(backend))
    throw new InputError(`--backend "${backend}" is not valid. ${suggest(backend, BACKENDS)}`);
  if (backend === "cpu") return undefined;
  const gpu = await (backend === "gpu" ? openNodeGpu() : openHardwareGpu());
  if (gpu) allowTuning(gpu, tuningFile);
  return gpu;
}
