// The sweeps of sweeps.ts in AssemblyScript, eight float64 values at a time. The twin of shaders/overlap/sweep.wgsl.
// Every `usize` is a byte address, or a distance in bytes.

const RUN_BYTES = 24;

// As flushTiny in src/numerics/scalar.ts.
@inline function flushTiny(pair: v128): v128 {
  const tiny = f64x2.splat(1e-200);
  return f64x2.sub(f64x2.add(pair, tiny), tiny);
}

@inline function weightPair(weight: usize, varies: bool): v128 {
  return varies ? v128.load(weight) : v128.load64_splat(weight);
}

@inline function sweepRun(first: usize, end: usize, shifts: usize, lastShift: usize, weights: usize, varies: bool): void {
  const weightStride: usize = varies ? end - first : 8;
  let target = first;
  for (; target + 64 <= end; target += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let weight = varies ? weights + target - first : weights;
    for (let shift = shifts; shift < lastShift; shift += 4, weight += weightStride) {
      const source = target + 8 * load<i32>(shift);
      const w = weightPair(weight, varies);
      a = f64x2.add(a, f64x2.mul(w, v128.load(source)));
      b = f64x2.add(b, f64x2.mul(varies ? v128.load(weight, 16) : w, v128.load(source, 16)));
      c = f64x2.add(c, f64x2.mul(varies ? v128.load(weight, 32) : w, v128.load(source, 32)));
      d = f64x2.add(d, f64x2.mul(varies ? v128.load(weight, 48) : w, v128.load(source, 48)));
    }
    v128.store(target, flushTiny(a));
    v128.store(target, flushTiny(b), 16);
    v128.store(target, flushTiny(c), 32);
    v128.store(target, flushTiny(d), 48);
  }
  // A run of odd length ends in a pair of which only the first is stored.
  for (; target < end; target += 16) {
    let total = f64x2.splat(0);
    let weight = varies ? weights + target - first : weights;
    for (let shift = shifts; shift < lastShift; shift += 4, weight += weightStride) {
      total = f64x2.add(total, f64x2.mul(weightPair(weight, varies), v128.load(target + 8 * load<i32>(shift))));
    }
    if (target + 8 < end) v128.store(target, flushTiny(total));
    else v128.store64_lane(target, flushTiny(total), 0);
  }
}

export function sweep(state: usize, runs: usize, runsEnd: usize, shiftTable: usize, weightTable: usize): void {
  for (let run = runs; run < runsEnd; run += RUN_BYTES) {
    const first = state + 8 * load<i32>(run);
    const end = first + 8 * load<i32>(run, 4);
    const shifts = shiftTable + 4 * load<i32>(run, 8);
    const lastShift = shifts + 4 * load<i32>(run, 12);
    const weights = weightTable + 8 * load<i32>(run, 16);
    if (load<i32>(run, 20)) sweepRun(first, end, shifts, lastShift, weights, true);
    else sweepRun(first, end, shifts, lastShift, weights, false);
  }
}

const GATHER_BYTES = 16;

@inline function alongRow(donor: usize, weights: usize, isWide: bool): f64 {
  let pair = f64x2.mul(v128.load(weights), v128.load(donor));
  if (isWide) pair = f64x2.add(pair, f64x2.mul(v128.load(weights, 16), v128.load(donor, 16)));
  const last: usize = isWide ? 32 : 16;
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1) + load<f64>(weights + last) * load<f64>(donor + last);
}

// The twin of shaders/overlap/gather.wgsl. The width is 3 or 5.
export function gather(state: usize, nodes: usize, nodesEnd: usize, planes: usize, planesEnd: usize, weightTable: usize, width: usize, depth: usize): void {
  for (let plane = planes; plane < planesEnd; plane += 4) {
    const values = state + 8 * load<i32>(plane);
    let weights = weightTable;
    for (let node = nodes; node < nodesEnd; node += GATHER_BYTES, weights += 8 * (2 * width + depth)) {
      const rowStride = 8 * load<i32>(node, 8);
      let total: f64 = 0;
      for (let k: usize = 0; k < depth; k++) {
        let donor = values + 8 * (load<i32>(node, 4) + k * load<i32>(node, 12));
        let layer: f64 = 0;
        for (let j: usize = 0; j < width; j++, donor += rowStride) {
          layer += load<f64>(weights + 8 * (width + j)) * alongRow(donor, weights, width == 5);
        }
        total += load<f64>(weights + 8 * (2 * width + k)) * layer;
      }
      store<f64>(values + 8 * load<i32>(node), total + 1e-200 - 1e-200);
    }
  }
}
