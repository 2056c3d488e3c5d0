/** What the page costs its main thread, whether it rests when it should, and whether it leaks. */
import { setTimeout as sleep } from "node:timers/promises";
import { sum } from "../../numerics/scalar";
import { packFragment } from "../../scenario/link";
import { parseScenario } from "../../scenario/parse";
import { PRESETS } from "../../scenario/presets";
import type { ScenarioInput } from "../../scenario/schema";
import { createSiteServer } from "../serve";
import { type Tab, withTab } from "./browser";
import { type Benchmark, type Measurement, median, REPEATS } from "./measure";
import { installCounters, type PageCounters } from "./page-counters";

/** `busy` is the main thread's processor time, in seconds. */
type Counters = PageCounters & { busy: number };

const BACKENDS = ["gpu", "cpu"];
const WATCH = 3000;
const SWITCHES = 200;
const CYCLE = 10;

const FULL_LOAD: ScenarioInput = {
  version: 1,
  title: "Full load",
  physics: "tm",
  domain: { min: [-2, -1.25], max: [2, 1.25] },
  materials: { glass: { epsilon: 2.25 } },
  objects: [{ shape: "circle", center: [0, 0], radius: 0.5, material: "glass" }],
  sources: [{ kind: "point", at: [-1, 0], waveform: { kind: "continuous", frequency: 4 } }],
  solver: { resolution: 120 },
  view: { speed: "max" },
};

async function read(tab: Tab): Promise<Counters> {
  const { metrics } = await tab.send<{ metrics: { name: string; value: number }[] }>(
    "Performance.getMetrics",
  );
  const busy = metrics.find(({ name }) => name === "ThreadTime")?.value ?? NaN;
  return { ...(await tab.evaluate<Counters>("counters")), busy };
}

async function watch(tab: Tab): Promise<Counters> {
  const before = await read(tab);
  await sleep(WATCH);
  const after = await read(tab);
  for (const key of Object.keys(after) as (keyof Counters)[]) after[key] -= before[key];
  return after;
}

/** Waits until the scene is the one that is running. */
async function show(tab: Tab, scenario: ScenarioInput): Promise<void> {
  await tab.evaluate(`location.hash = "${packFragment(scenario)}"`);
  await tab.waitFor(
    `document.querySelector("[data-running]")?.dataset.running === ${JSON.stringify(scenario.title)}`,
  );
}

async function open(tab: Tab, backend: string): Promise<void> {
  const source = `(${installCounters.toString()})()`;
  await tab.send("Performance.enable");
  await tab.send("Page.addScriptToEvaluateOnNewDocument", { source });
  await tab.send("Page.navigate", { url: `${tab.address}?backend=${backend}#${packFragment(FULL_LOAD)}` });
  await tab.waitFor(`document.querySelector("[data-running]")`);
}

async function frameCosts(tab: Tab, backend: string): Promise<Measurement[]> {
  await open(tab, backend);
  await sleep(2 * WATCH);
  const spells: Counters[] = [];
  for (let turn = 0; turn < REPEATS; turn++) spells.push(await watch(tab));
  const times = spells.map(({ busy, frames }) => (1e3 * busy) / frames);
  const restAfter = async (action: string): Promise<Omit<Measurement, "name">> => {
    await tab.evaluate(action);
    await sleep(WATCH);
    const { jobs, busy } = await watch(tab);
    return {
      value: jobs,
      unit: "jobs",
      atMost: 0,
      detail: `the main thread is ${((1e5 * busy) / WATCH).toFixed(1)}% busy`,
    };
  };
  const click = (label: string): string => `document.querySelector('[aria-label="${label}"]').click()`;
  const paused = await restAfter(click("Pause"));
  const hidden = await restAfter(`${click("Play")}; [...document.querySelectorAll("nav a")].at(-1).click()`);
  return [
    {
      name: `Main thread's work a frame at full load, ${backend}`,
      value: median(times),
      unit: "ms",
      atMost: 8,
      detail: `${Math.min(...times).toFixed(1)} to ${Math.max(...times).toFixed(1)}; ${spells[0].frames} frames in ${WATCH} ms`,
    },
    {
      name: `GPU objects made while running, ${backend}`,
      value: median(spells.map(({ created }) => created)),
      unit: "objects",
      atMost: 0,
      detail: `in ${spells[0].jobs} jobs`,
    },
    { name: `Work sent to the GPU or a worker while paused, ${backend}`, ...paused },
    { name: `The same behind another view, ${backend}`, ...hidden },
  ];
}

async function leaks(tab: Tab, backend: string): Promise<Measurement[]> {
  const isPlanar = ({ physics, solver }: ScenarioInput): boolean =>
    physics !== "maxwell3d" && !solver?.method;
  const presets = PRESETS.map(({ scenario }) => scenario)
    .filter(isPlanar)
    .slice(0, CYCLE);
  // Coarse grids keep a software adapter from taking all day.
  const scenes = presets.map((scenario): ScenarioInput => {
    const { min, max } = parseScenario(scenario).domain;
    return { ...scenario, solver: { resolution: 100 / (max[0] - min[0]) } };
  });
  const weighAfter = async (switches: number): Promise<number[]> => {
    for (let count = 0; count < switches; count++) await show(tab, scenes[count % scenes.length]);
    await sleep(WATCH);
    const { breakdown } = await tab.evaluate<{ breakdown: { bytes: number; types: string[] }[] }>(
      "performance.measureUserAgentSpecificMemory()",
    );
    // A canvas holds one, two or three images, as the moment has it.
    const heap = sum(breakdown.map(({ bytes, types }) => (types.includes("Canvas") ? 0 : bytes)));
    return [heap, (await read(tab)).liveBytes];
  };
  await open(tab, backend);
  // The first rounds load and compile code, and fill the history of edits, which keeps 200 scenes.
  const before = await weighAfter(SWITCHES + CYCLE);
  const after = await weighAfter(SWITCHES);
  return ["Heap of the page and its workers", "GPU memory"]
    .slice(0, backend === "gpu" ? 2 : 1)
    .map((kind, i) => ({
      name: `${kind} after ${SWITCHES} changes of preset, ${backend}`,
      value: after[i] / before[i],
      unit: "×",
      atMost: 1.1,
      detail: `${(before[i] / 1e6).toFixed(2)} to ${(after[i] / 1e6).toFixed(2)} MB`,
    }));
}

const onBothBackEnds =
  (measure: typeof leaks): Benchmark =>
  async () => {
    const measurements: Measurement[] = [];
    for (const backend of BACKENDS)
      measurements.push(...(await withTab(createSiteServer(), (tab) => measure(tab, backend))));
    return measurements;
  };

export const pageFrames = onBothBackEnds(frameCosts);
export const pageLeaks = onBothBackEnds(leaks);
