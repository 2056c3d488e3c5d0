/** Picks the fastest variant of a kernel by timing each once on this adapter, and remembers the winner. */
import { type Gpu, withGpuErrors } from "./device";
import type { Kernel } from "./kernel";
import { GpuResources } from "./resources";
import { runsToFill, timeKernel } from "./timing";

/** Ways to run one step, which agree to round-off. */
export interface Variants {
  /** Names the kernel and the class of problem. The winner for one problem serves all of its family. */
  family: string;
  /** The first is taken where nothing may be timed. */
  names: readonly string[];
}

/** Where winners are kept, such as `localStorage`. It may throw. */
export interface TuningStore {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
}

/** Builds a variant, to be timed and thrown away. `steps` is how many one run of the kernel takes. */
export type Trial = (name: string, resources: GpuResources) => { kernel: Kernel; steps: number };

/** Seconds of running for each look at a variant. */
const TRIAL_TIME = 0.02;

const tuners = new WeakMap<
  GPUDevice,
  { adapter: string; store: TuningStore; winners: Map<string, string> }
>();

/** Until this is called, a device runs the first variant of everything. */
export function allowTuning({ device, name }: Gpu, store: TuningStore): void {
  tuners.set(device, { adapter: name, store, winners: new Map() });
}

/** Without a `trial`, nothing is timed. */
export async function chooseVariant(
  device: GPUDevice,
  { family, names }: Variants,
  trial?: Trial,
): Promise<string> {
  const tuner = tuners.get(device);
  if (!tuner || names.length === 1) return names[0];
  const key = `phasefront.tuning: ${tuner.adapter}: ${family}`;
  const known = tuner.winners.get(key) ?? orNothing(() => tuner.store.getItem(key));
  if (known && names.includes(known)) return known;
  if (!trial) return names[0];

  const winner = await fastest(device, names, trial);
  tuner.winners.set(key, winner);
  orNothing(() => tuner.store.setItem(key, winner));
  return winner;
}

export async function fastest(device: GPUDevice, names: readonly string[], trial: Trial): Promise<string> {
  const times: number[] = [];
  for (const name of names) {
    const resources = new GpuResources(device);
    try {
      const { kernel, steps } = await withGpuErrors(device, () => trial(name, resources));
      const count = await runsToFill(device, kernel, TRIAL_TIME);
      const looks = [await timeKernel(device, kernel, count), await timeKernel(device, kernel, count)];
      times.push(Math.min(...looks) / (count * steps));
    } finally {
      resources.destroy();
    }
  }
  return names[times.indexOf(Math.min(...times))];
}

/** Storage that is blocked or full only means timing again another day. */
function orNothing<Value>(access: () => Value): Value | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}
