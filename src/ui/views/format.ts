import { roundTo } from "../../numerics/scalar";
import { formatTick } from "../plots/ChartView";

export const showDigits = (value: number, digits = 3): string =>
  Number.isFinite(value) ? formatTick(roundTo(value, digits), digits) : "–";

/** A relative error: as a percentage, unless that would be mostly zeros. */
export function showShare(value: number): string {
  if (value >= 10) return `${showDigits(value, 2)}×`;
  return value >= 1e-4 ? `${showDigits(100 * value, value < 0.1 ? 2 : 3)}%` : showDigits(value, 2);
}

export const showCount = (value: number): string =>
  new Intl.NumberFormat("en", {
    notation: value < 1e15 ? "compact" : "scientific",
    maximumSignificantDigits: 3,
  }).format(value);

/** A count and its noun, such as "1 step" or "3 steps". */
export const showCounted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;
