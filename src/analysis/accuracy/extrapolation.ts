/** Richardson's extrapolation of a monitor's results from three grids, each finer than the last by the same ratio. */
import type { MonitorResult } from "../../engine/monitors/types";
import type { Monitor } from "../../scenario/schema";
import { gapBetween, keysOf } from "./gaps";

/**
 * If the error has a part of only first order, as at a sharp edge, what extrapolation leaves of it is twice the gap
 * between the two extrapolations, on grids in the ratio 1.5. This has a margin over that.
 */
const GAP_FACTOR = 2.5;
/** Two extrapolations can agree by chance, so no more than the rest of the correction is believed. */
const DOUBTED_SHARE = 0.2;

type Series = number | null | Series[];

function beyond(coarse: Series, fine: Series, gain: number): Series {
  if (Array.isArray(coarse) && Array.isArray(fine))
    return fine.map((part, i) => beyond(coarse[i], part, gain));
  return typeof coarse === "number" && typeof fine === "number" ? fine + (fine - coarse) / (gain - 1) : fine;
}

/** `gain` is the factor by which each grid is expected to cut the error. The error is relative to the largest value. */
export function extrapolate(
  monitor: Monitor,
  [coarse, middle, fine]: readonly MonitorResult[],
  gain: number,
): { result: MonitorResult; error: number } {
  const limit = (earlier: MonitorResult, later: MonitorResult): MonitorResult => {
    const series = keysOf(monitor, later).map((key) => [key, beyond(earlier[key], later[key], gain)]);
    return { ...later, ...(Object.fromEntries(series) as MonitorResult) };
  };
  const result = limit(middle, fine);
  const disagreement = gapBetween(monitor, limit(coarse, middle), result);
  const correction = gapBetween(monitor, fine, result);
  return { result, error: Math.max(GAP_FACTOR * disagreement, DOUBTED_SHARE * correction) };
}
