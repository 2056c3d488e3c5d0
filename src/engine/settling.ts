/** Decides when a run without an end time has gone on long enough. */
import { maxAbs } from "../numerics/scalar";
import type { Monitor } from "../scenario/schema";
import { transientEnd } from "../sources/waveform";
import type { MonitorResult } from "./monitors/types";
import type { Plan } from "./plan";
import { windowSamples } from "./spectrum-window";

export type Results = Record<string, MonitorResult>;

/** Monitors have settled when a check finds them changed by less than this, relative to their largest value. */
export const SETTLED = 2e-5;
/** A result that is still changing by this much is worth a warning. */
export const UNSETTLED = 1e-3;
/** A scene that rings for ever is given up on after this many crossings of the domain. */
const MOST_CROSSINGS = 400;

/** Whether the monitor's result tends to a limit, as opposed to being a record in time. */
export const converges = ({ kind }: Monitor): boolean => kind !== "probe" && kind !== "energy";

/** When the sources' transients have ended and crossed the domain. */
export const quietTime = ({ scenario, crossingTime }: Plan): number =>
  Math.max(0, ...scenario.sources.map(({ waveform }) => transientEnd(waveform))) + crossingTime;

const windowDuration = (plan: Plan): number =>
  (windowSamples(plan) ?? 0) * plan.spectrumStride * plan.program.dt;

/** The times at which to compare results. The gaps grow, so that a slow decay shows as clearly as a fast one. */
export function* checkpoints(plan: Plan): Generator<number, void, undefined> {
  const window = windowDuration(plan);
  const bands = plan.scenario.monitors.flatMap((monitor) =>
    monitor.kind === "resonances" ? [monitor.band[1]] : [],
  );
  const ringing = Math.max(0, ...bands.map((top) => 40 / top));
  const first = quietTime(plan) + window + ringing;
  const last = first + MOST_CROSSINGS * Math.max(plan.crossingTime, window / 8);
  for (let time = first; time <= last; time += Math.max(plan.crossingTime, window, time / 4)) yield time;
}

/** The largest relative change in any converging monitor. */
export function largestChange(monitors: readonly Monitor[], before: Results, after: Results): number {
  const changes = monitors.filter(converges).map(({ id, kind }) => {
    const keys = Object.keys(after[id]).filter((key) =>
      kind === "resonances" ? key === "frequencies" : !["frequencies", "angles", "elevations"].includes(key),
    );
    const [old, now] = [before, after].map((results) =>
      keys.flatMap((key) => results[id][key].flat()).map((value) => value ?? 0),
    );
    if (old.length !== now.length) return Infinity;
    const change = maxAbs(now.map((value, i) => value - old[i]));
    // An empty scene scatters only round-off, which never settles relative to itself.
    return change < 1e-9 && kind !== "phasor" && kind !== "resonances" ? 0 : change / (maxAbs(now) || 1);
  });
  return Math.max(0, ...changes);
}

/** Tells a viewer which results are not yet to be trusted, by comparing reports about a crossing apart. */
export class SettlingWatch {
  private readonly marks: { time: number; results: Results }[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly startTime: number,
  ) {}

  unsettled(time: number, results: Results): string[] {
    const { plan, marks } = this;
    const gap = Math.max(plan.crossingTime / 2, windowDuration(plan));
    const earlier = marks.findLast((mark) => mark.time <= time - gap);
    if (time >= (marks.at(-1)?.time ?? -Infinity) + gap / 2) marks.push({ time, results });
    if (marks.length > 4) marks.shift();
    const isEarly = time < Math.max(quietTime(plan), this.startTime + 2 * windowDuration(plan));
    return plan.scenario.monitors
      .filter(converges)
      .filter(
        (monitor) => isEarly || (earlier && largestChange([monitor], earlier.results, results) > UNSETTLED),
      )
      .map(({ id }) => id);
  }
}
