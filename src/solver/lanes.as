// SIMD on `real`s: two float64 values at a time, or four float32. Every `usize` is a byte address, or a distance in bytes.
// Hot loops test at their foot. V8 otherwise moves the sums that precede a loop into it, and repeats them at every turn.

export const REAL: usize = sizeof<real>();
export const VECTOR: usize = 16;

@inline export function add(a: v128, b: v128): v128 {
  return v128.add<real>(a, b);
}

@inline export function sub(a: v128, b: v128): v128 {
  return v128.sub<real>(a, b);
}

@inline export function mul(a: v128, b: v128): v128 {
  return v128.mul<real>(a, b);
}

@inline export function splat(value: f64): v128 {
  return v128.splat<real>(<real>value);
}

// Lanes past the end of a run may be read, but must not be written or summed.
@inline export function get(address: usize): v128 {
  return v128.load(address);
}

@inline export function getOne(address: usize): v128 {
  return v128.load_splat<real>(address);
}

// Stores as many lanes as fit in the bytes that are `left` of a run.
@inline export function put(address: usize, values: v128, left: usize): void {
  if (left >= VECTOR) v128.store(address, values);
  else if (REAL == 8 || left == 8) v128.store64_lane(address, values, 0);
  else if (left == 4) v128.store32_lane(address, values, 0);
  else {
    v128.store64_lane(address, values, 0);
    v128.store32_lane(address + 8, values, 2);
  }
}

@inline export function damp(values: v128, loss: v128, isLossy: bool): v128 {
  return isLossy ? sub(values, mul(loss, values)) : values;
}

// Clears the lanes that do not fit in the bytes that are `left`.
@inline export function trim(values: v128, left: usize): v128 {
  return v128.and(values, i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(<i32>left)));
}

@inline export function total(values: v128): f64 {
  if (REAL == 8) return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
  const low = <f64>f32x4.extract_lane(values, 0) + f32x4.extract_lane(values, 1);
  return low + f32x4.extract_lane(values, 2) + f32x4.extract_lane(values, 3);
}

// The largest magnitude among `count` values. NaN counts as infinite.
export function peakOf(values: usize, count: usize): f64 {
  // The sign bit is cleared and the high words are compared as integers, which put NaN above infinity.
  let highWords = i32x4.splat(0);
  let peaks = splat(0);
  for (let at = values, end = values + REAL * count; at < end; at += VECTOR) {
    const sizes = trim(v128.abs<real>(get(at)), end - at);
    peaks = v128.pmax<real>(peaks, sizes);
    highWords = i32x4.max_s(highWords, sizes);
  }
  if (REAL == 8) {
    if (max(i32x4.extract_lane(highWords, 1), i32x4.extract_lane(highWords, 3)) >= 0x7ff00000) return Infinity;
    return max(f64x2.extract_lane(peaks, 0), f64x2.extract_lane(peaks, 1));
  }
  const low = max(i32x4.extract_lane(highWords, 0), i32x4.extract_lane(highWords, 1));
  const word = max(low, max(i32x4.extract_lane(highWords, 2), i32x4.extract_lane(highWords, 3)));
  return word >= 0x7f800000 ? Infinity : reinterpret<f32>(word);
}
