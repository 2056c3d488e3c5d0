// target = base + span · A · source, for a table of stencils, in AssemblyScript. The twin of shaders/stencil/stage.wgsl.
// Every `usize` is a byte address, or a distance in bytes.

let offsets: usize = 0;
let shifts: usize = 0;
let weights: usize = 0;
let runs: usize = 0;
let runsEnd: usize = 0;

// As in table.ts.
const RUN_BYTES = 12;
// Adding and removing this flushes denormal numbers, which are slow.
const TINY: f64 = 1e-200;

export function configure(offsetTable: usize, shiftTable: usize, weightTable: usize, runTable: usize, runBytes: usize): void {
  offsets = offsetTable;
  shifts = shiftTable;
  weights = weightTable;
  runs = runTable;
  runsEnd = runTable + runBytes;
}

@inline function shiftAt(entry: usize): usize {
  return 8 * load<i32>(shifts + 4 * entry);
}

@inline function weightAt(entry: usize, span: f64): v128 {
  return f64x2.splat(span * load<f64>(weights + 8 * entry));
}

@inline function product(weight: v128, address: usize): v128 {
  return f64x2.mul(weight, v128.load(address));
}

@inline function flushed(pair: v128, tiny: v128): v128 {
  return f64x2.sub(f64x2.add(pair, tiny), tiny);
}

// The pair loops take the source's first and last addresses, and the distances from there to the base and the target.
function twoTaps(first: usize, end: usize, toBase: usize, toTarget: usize, entry: usize, span: f64): void {
  const shiftA = shiftAt(entry), shiftB = shiftAt(entry + 1);
  const a = weightAt(entry, span), b = weightAt(entry + 1, span);
  const tiny = f64x2.splat(TINY);
  for (let at = first; at < end; at += 16) {
    const change = f64x2.add(product(a, at + shiftA), product(b, at + shiftB));
    v128.store(at + toTarget, flushed(f64x2.add(v128.load(at + toBase), change), tiny));
  }
}

function fourTaps(first: usize, end: usize, toBase: usize, toTarget: usize, entry: usize, span: f64): void {
  const shiftA = shiftAt(entry), shiftB = shiftAt(entry + 1), shiftC = shiftAt(entry + 2), shiftD = shiftAt(entry + 3);
  const a = weightAt(entry, span), b = weightAt(entry + 1, span);
  const c = weightAt(entry + 2, span), d = weightAt(entry + 3, span);
  const tiny = f64x2.splat(TINY);
  for (let at = first; at < end; at += 16) {
    const near = f64x2.add(product(a, at + shiftA), product(b, at + shiftB));
    const far = f64x2.add(product(c, at + shiftC), product(d, at + shiftD));
    v128.store(at + toTarget, flushed(f64x2.add(v128.load(at + toBase), f64x2.add(near, far)), tiny));
  }
}

// A long stencil is applied four taps at a time, to a stretch that stays in the cache.
function applyToPairs(first: usize, end: usize, toBase: usize, toTarget: usize, entry: usize, last: usize, span: f64): void {
  for (; entry + 4 <= last; entry += 4, toBase = toTarget) fourTaps(first, end, toBase, toTarget, entry, span);
  for (; entry + 2 <= last; entry += 2, toBase = toTarget) twoTaps(first, end, toBase, toTarget, entry, span);
  if (entry == last) return;
  const shift = shiftAt(entry), weight = weightAt(entry, span);
  for (let at = first; at < end; at += 16)
    v128.store(at + toTarget, f64x2.add(v128.load(at + toBase), product(weight, at + shift)));
}

export function advance(target: usize, base: usize, source: usize, span: f64): void {
  const toBase = base - source, toTarget = target - source;
  const shiftTable = shifts, weightTable = weights, offsetTable = offsets;
  for (let run = runs, lastRun = runsEnd; run < lastRun; run += RUN_BYTES) {
    let at = source + 8 * load<i32>(run);
    const count = load<i32>(run, 4);
    const end = at + 8 * count;
    const stencil = offsetTable + 4 * load<i32>(run, 8);
    const entry: usize = load<i32>(stencil), last: usize = load<i32>(stencil, 4);
    if (count > 1 && last > entry) {
      const pairsEnd = at + 8 * (count & ~1);
      applyToPairs(at, pairsEnd, toBase, toTarget, entry, last, span);
      at = pairsEnd;
    }
    for (; at < end; at += 8) {
      // Two sums, so that the additions overlap.
      let even: f64 = 0, odd: f64 = 0;
      let shift = shiftTable + 4 * entry, weight = weightTable + 8 * entry;
      const lastShift = shiftTable + 4 * last;
      for (; shift + 4 < lastShift; shift += 8, weight += 16) {
        even += load<f64>(weight) * load<f64>(at + 8 * load<i32>(shift));
        odd += load<f64>(weight, 8) * load<f64>(at + 8 * load<i32>(shift, 4));
      }
      if (shift < lastShift) even += load<f64>(weight) * load<f64>(at + 8 * load<i32>(shift));
      store<f64>(at + toTarget, load<f64>(at + toBase) + span * (even + odd) + TINY - TINY);
    }
  }
}
