import { type Gpu, openGpu } from "../gpu/device";
import { allowTuning, type TuningStore } from "../gpu/tuning";
import type { BackendChoice } from "./state/view";

/** Naming `localStorage` can itself throw, so that waits until it is used. */
const STORE: TuningStore = {
  getItem: (key) => localStorage.getItem(key),
  setItem: (key, value) => localStorage.setItem(key, value),
};

let opening: Promise<Gpu | undefined> | undefined;

/** The page's one device. Once it is lost, the next call opens another. */
function sharedGpu(): Promise<Gpu | undefined> {
  if (!("gpu" in navigator)) return Promise.resolve(undefined);
  opening ??= openGpu(navigator.gpu).then(
    (gpu) => {
      void gpu?.device.lost.then(() => (opening = undefined));
      if (gpu) allowTuning(gpu, STORE);
      return gpu;
    },
    () => undefined,
  );
  return opening;
}

/** The GPU to run on, if any, and a line that says what runs the scene and why. */
export async function chooseGpu(choice: BackendChoice): Promise<{ gpu: Gpu | undefined; detail: string }> {
  if (choice === "cpu") return { gpu: undefined, detail: "Running on the CPU, as chosen." };
  const gpu = await sharedGpu();
  if (!gpu) return { gpu, detail: "This browser has no WebGPU, so the lab runs on the CPU." };
  if (gpu.isSoftware && choice === "auto") {
    return { gpu: undefined, detail: "WebGPU is only emulated here, so the lab runs on the faster CPU." };
  }
  return { gpu, detail: `Running on WebGPU: ${gpu.name}.` };
}
