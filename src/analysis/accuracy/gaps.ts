/** How far two results of a monitor differ, and what a run of such gaps says of the error that is left. */
import type { MonitorResult } from "../../engine/monitors/types";
import { lagrangeStencil } from "../../numerics/interpolation";
import { maxAbs } from "../../numerics/scalar";
import type { Monitor } from "../../scenario/schema";

const AXES = ["t", "frequencies", "angles"];
/** A gap that shrinks more slowly than this is taken to shrink at this rate, and so has nine times itself to go. */
const SLOWEST_RATIO = 0.9;

/** The series that the error is stated for. Of resonances, only the frequencies. */
export const keysOf = ({ kind }: Monitor, result: MonitorResult): string[] =>
  kind === "resonances" ? ["frequencies"] : Object.keys(result).filter((key) => !AXES.includes(key));

const valuesOf = (result: MonitorResult, key: string): number[] =>
  result[key].flat().map((value) => value ?? 0);

/** The monitor's largest value, which errors are relative to. */
export const scaleOf = (monitor: Monitor, result: MonitorResult): number =>
  Math.max(0, ...keysOf(monitor, result).map((key) => maxAbs(valuesOf(result, key))));

/** `coarse`'s values less `fine`'s at the same times, which are evenly spaced in each. */
function recordGaps(coarse: MonitorResult, fine: MonitorResult, key: string): number[] {
  const [times, values] = [valuesOf(fine, "t"), valuesOf(fine, key)];
  const coarseValues = valuesOf(coarse, key);
  const width = Math.min(6, 2 * Math.floor(times.length / 2));
  if (width === 0) return [(coarseValues[0] ?? 0) - (values[0] ?? 0)];
  return valuesOf(coarse, "t").map((time, i) => {
    const place = (time - times[0]) / (times[1] - times[0]);
    if (place > times.length - 1) return 0;
    const { first, weights } = lagrangeStencil(place, width, [0, times.length - 1]);
    return weights.reduce((gap, weight, k) => gap - weight * values[first + k], coarseValues[i]);
  });
}

/** Relative to the later result's largest value. */
export function gapBetween(monitor: Monitor, earlier: MonitorResult, later: MonitorResult): number {
  const gaps = keysOf(monitor, later).flatMap((key) => {
    if ("t" in later) return recordGaps(earlier, later, key);
    const [before, after] = [valuesOf(earlier, key), valuesOf(later, key)];
    if (monitor.kind !== "resonances") return after.map((value, i) => value - before[i]);
    // A mode that only one of them has found is as far off as its nearest neighbour in the other.
    const misses = (modes: number[], others: number[]): number[] =>
      modes.map((mode) => Math.min(mode, ...others.map((other) => Math.abs(mode - other))));
    return [...misses(before, after), ...misses(after, before)];
  });
  const gap = maxAbs(gaps);
  return gap === 0 ? 0 : gap / Math.max(scaleOf(monitor, later), gap);
}

/**
 * The error left after a converging run of results, from the gaps between them. It is never put under the last gap,
 * and it is more if the gaps shrink slowly. Gaps under `noise` say nothing of the rate.
 */
export function errorAfter(gaps: readonly number[], noise: number): number {
  const [last, before] = [gaps.at(-1), gaps.at(-2)];
  if (last === undefined) return 1;
  if (before !== undefined && last <= noise) return last;
  const ratio = before === undefined ? SLOWEST_RATIO : Math.min(last / before, SLOWEST_RATIO);
  return Math.min(last * Math.max(1, ratio / (1 - ratio)), 1);
}
