export const TAU = 2 * Math.PI;

export const toRadians = (degrees: number): number => (degrees * Math.PI) / 180;

export const toDegrees = (radians: number): number => (radians * 180) / Math.PI;

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** The remainder in [0, period), for negative values too. */
export const wrap = (value: number, period: number): number =>
  value >= 0 && value < period ? value : ((value % period) + period) % period;

export const roundTo = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function linspace(first: number, last: number, count: number): number[] {
  if (count === 1) return [(first + last) / 2];
  return Array.from({ length: count }, (_, i) => first + ((last - first) * i) / (count - 1));
}

export function maxAbs(values: Iterable<number>): number {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  return largest;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The largest of 1, 2 and 5 times a power of ten that does not exceed `value`. */
export function niceFloor(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  const leading = [5, 2].find((digit) => digit * power <= value) ?? 1;
  return roundTo(leading * power, 1);
}

/** Two digits, rounded up. */
export function atLeast(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return roundTo(Math.ceil(value / unit - 1e-9) * unit, 2);
}

/** Rounds what is below about 1e-216 to zero. A field that decays into the subnormal range slows a processor many times. */
export const flushTiny = (value: number): number => value + 1e-200 - 1e-200;

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];
