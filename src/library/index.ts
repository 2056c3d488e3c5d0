/** The package's entry, for Node and the browser. Everything that it exports is a promise to users. */
import type { Result } from "../engine/run";
import { InputError } from "../scenario/errors";
import { toDocument } from "../scenario/formulas";
import { packFragment, unpackFragment } from "../scenario/link";
import { parseJson } from "../scenario/json";
import { parseScenario, readScenario } from "../scenario/parse";
import { presetById, PRESETS } from "../scenario/presets";
import type { Scenario, ScenarioInput } from "../scenario/schema";

export { InputError, type Result, type Scenario, type ScenarioInput };

/** A scenario as an object, as JSON text or a file's bytes, as a share link, or as a preset's id. */
export type ScenarioSource = Scenario | ScenarioInput | string | Uint8Array;

export const presetIds: readonly string[] = PRESETS.map(({ id }) => id);

/** Checks a scenario and fills in its defaults. Throws an `InputError` that names what is wrong. */
export function loadScenario(source: ScenarioSource): Scenario {
  if (source instanceof Uint8Array) return readScenario(source);
  if (typeof source !== "string") return parseScenario(toDocument(source));
  if (/^\s*(https?:|#)/.test(source)) return parseScenario(unpackFragment(source));
  return parseScenario(/^[\w-]+$/.test(source) ? presetById(source).scenario : parseJson(source, "scenario"));
}

export interface RunOptions {
  /** These two override the scenario's. */
  method?: string;
  resolution?: number;
  /** `navigator.gpu`, or in Node `create([])` of the package `webgpu`. Without it, the run is on the CPU. */
  webgpu?: { requestAdapter(): Promise<unknown> };
  /** Aborting it rejects the run with its reason. */
  signal?: AbortSignal;
  /** Called with the simulated time, a few times a second or more. */
  onProgress?: (time: number) => void;
}

/** Solves a scenario on the calling thread, and gives the result that `phasefront run` prints. */
export async function run(source: ScenarioSource, options: RunOptions = {}): Promise<Result> {
  const { webgpu, signal, onProgress } = options;
  const given = loadScenario(source);
  const { method = given.solver.method, resolution = given.solver.resolution } = options;
  const scenario = parseScenario({ ...given, solver: { ...given.solver, method, resolution } });
  const [{ runScenario }, { openGpu }] = await Promise.all([
    import("../engine/run"),
    import("../gpu/device"),
  ]);
  signal?.throwIfAborted();
  const gpu = webgpu && (await openGpu(webgpu as GPU));
  if (webgpu && !gpu) throw new Error('WebGPU has no adapter here. Leave out "webgpu" to run on the CPU.');
  const afterBatch = async (time: number): Promise<void> => {
    onProgress?.(time);
    // The CPU back end never waits, so without this no timer or event could abort it.
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
  };
  return runScenario(scenario, { gpu, onProgress: afterBatch }).finally(() => gpu?.device.destroy());
}

/** The share link of a scenario, for the lab at the address `base`. */
export function linkTo(source: ScenarioSource, base: string | URL): string {
  const address = new URL(base);
  address.hash = packFragment(toDocument(loadScenario(source)));
  return address.href;
}

export interface LabOptions {
  scenario: ScenarioSource;
  /** Where the package's `dist/site` is served. By default that is beside this module, as it is without a bundler. */
  base?: string | URL;
  /** Shows the drawing tools and the inspector, as well as the field. */
  isEditable?: boolean;
}

export interface MountedLab {
  show(scenario: ScenarioSource): void;
  unmount(): void;
}

/** Fills an element with a running lab. It lives in a frame, so its styles and keys leave the page alone. */
export function mountLab(element: Element, { scenario, base, isEditable }: LabOptions): MountedLab {
  const here = import.meta.url;
  const address = base ? new URL(base, element.ownerDocument.baseURI) : new URL("../site/", here);
  if (!isEditable) address.searchParams.set("embed", "");
  const frame = element.ownerDocument.createElement("iframe");
  frame.title = "Phasefront";
  frame.style.cssText = "display: block; width: 100%; height: 100%; min-height: 320px; border: 0";
  const show = (source: ScenarioSource): void => {
    frame.src = linkTo(source, address);
  };
  show(scenario);
  element.append(frame);
  return { show, unmount: () => frame.remove() };
}
