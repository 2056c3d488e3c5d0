// The regular part of a step, in AssemblyScript, two float64 values at a time. The twin of shaders/staggered/step.wgsl.
// Every `usize` is a byte address, or a distance in bytes.

let state: usize = 0;
// From a value in the state to its gain, and to its loss. A lossless scene has no losses, and `toLoss` is 0.
let toGain: usize = 0;
let toLoss: usize = 0;
let row: usize = 0;
// From a cell's u to its x flux, and from that to its y flux.
let plane: usize = 0;
let inverseX: f64 = 0;
let inverseY: f64 = 0;

// As in runs.ts and absorber.ts.
const RUN_BYTES = 20;
const PROFILE_BYTES = 48;

export function configure(values: usize, gains: usize, losses: usize, width: i32, height: i32, hx: f64, hy: f64): void {
  state = values;
  toGain = gains - values;
  toLoss = losses ? losses - values : 0;
  row = 8 * width;
  plane = row * height;
  inverseX = 1 / hx;
  inverseY = 1 / hy;
}

@inline function get(address: usize): f64 {
  return load<f64>(address);
}

@inline function gainAt(value: usize): f64 {
  return get(value + toGain);
}

@inline function keepAt(value: usize): f64 {
  return toLoss ? 1 - get(value + toLoss) : 1;
}

@inline function advance(value: usize, rate: f64): void {
  store<f64>(value, keepAt(value) * get(value) - gainAt(value) * rate);
}

// (the pair at `high` − the pair at `low`) · factor
@inline function scaledDifference(high: usize, low: usize, factor: v128): v128 {
  return f64x2.mul(f64x2.sub(v128.load(high), v128.load(low)), factor);
}

@inline function advancePair(values: usize, keep: v128, change: v128): void {
  v128.store(values, f64x2.sub(f64x2.mul(keep, v128.load(values)), change));
}

@inline function runField(run: usize, field: usize): usize {
  return 8 * load<i32>(run + 4 * field);
}

// b ∂w/∂t = −grad u
export function updateFaces(runs: usize, end: usize): void {
  const x = plane;
  const y = 2 * plane;
  for (let run = runs; run < end; run += RUN_BYTES) {
    let u = state + runField(run, 0);
    const last = state + runField(run, 1) - 8;
    const west = runField(run, 2);
    const south = runField(run, 3);
    if (runField(run, 4)) {
      const keepX = f64x2.splat(keepAt(u + x));
      const keepY = f64x2.splat(keepAt(u + y));
      const gainX = f64x2.splat(gainAt(u + x) * inverseX);
      const gainY = f64x2.splat(gainAt(u + y) * inverseY);
      for (; u < last; u += 16) {
        advancePair(u + x, keepX, scaledDifference(u, u + west, gainX));
        advancePair(u + y, keepY, scaledDifference(u, u + south, gainY));
      }
    }
    for (; u <= last; u += 8) {
      advance(u + x, inverseX * (get(u) - get(u + west)));
      advance(u + y, inverseY * (get(u) - get(u + south)));
    }
  }
}

// a ∂u/∂t = −div w
export function updateNodes(runs: usize, end: usize): void {
  const x = plane;
  const y = 2 * plane;
  for (let run = runs; run < end; run += RUN_BYTES) {
    let u = state + runField(run, 0);
    const last = state + runField(run, 1) - 8;
    const east = x + runField(run, 2);
    const north = y + runField(run, 3);
    if (runField(run, 4)) {
      const keep = f64x2.splat(keepAt(u));
      const gainX = f64x2.splat(gainAt(u) * inverseX);
      const gainY = f64x2.splat(gainAt(u) * inverseY);
      for (; u < last; u += 16) {
        advancePair(u, keep, f64x2.add(scaledDifference(u + east, u + x, gainX), scaledDifference(u + north, u + y, gainY)));
      }
    }
    for (; u <= last; u += 8) {
      advance(u, inverseX * (get(u + east) - get(u + x)) + inverseY * (get(u + north) - get(u + y)));
    }
  }
}

// Adds the absorber's share of one derivative. `profile` points at the line's (decay, response, squeeze).
@inline function absorb(target: usize, difference: f64, memory: usize, profile: usize, inverse: f64): void {
  const psi = get(profile) * get(memory) + get(profile + 8) * difference;
  store<f64>(memory, psi);
  store<f64>(target, get(target) - gainAt(target) * inverse * (get(profile + 16) * difference + psi));
}

// `site` is 0 for the faces and 1 for the nodes, and `memories` is where the axis's convolution terms start.
export function absorbAcrossX(site: usize, lines: usize, count: usize, profiles: usize, memories: usize): void {
  const target: usize = site ? 0 : plane;
  const upper: usize = site ? plane + 8 : 0;
  let memory = memories + site * count * 8 * (plane / row);
  for (let start = state; start < state + plane; start += row) {
    for (let line: usize = 0; line < count; line++, memory += 8) {
      const u = start + 8 * load<i32>(lines + 4 * line);
      absorb(u + target, get(u + upper) - get(u + upper - 8), memory, profiles + PROFILE_BYTES * line + 24 * site, inverseX);
    }
  }
}

export function absorbAcrossY(site: usize, lines: usize, count: usize, profiles: usize, memories: usize): void {
  const target: usize = site ? 0 : 2 * plane;
  const upper: usize = site ? 2 * plane + row : 0;
  const lower = upper - row;
  const gains = target + toGain;
  const inverse = f64x2.splat(inverseY);
  let memory = memories + site * count * row;
  for (let line: usize = 0; line < count; line++) {
    const profile = profiles + PROFILE_BYTES * line + 24 * site;
    const decay = f64x2.splat(get(profile));
    const response = f64x2.splat(get(profile + 8));
    const squeeze = f64x2.splat(get(profile + 16));
    let u = state + row * load<i32>(lines + 4 * line);
    const last = u + row - 8;
    for (; u < last; u += 16, memory += 16) {
      const difference = f64x2.sub(v128.load(u + upper), v128.load(u + lower));
      const psi = f64x2.add(f64x2.mul(decay, v128.load(memory)), f64x2.mul(response, difference));
      const stretch = f64x2.mul(inverse, f64x2.add(f64x2.mul(squeeze, difference), psi));
      v128.store(memory, psi);
      v128.store(u + target, f64x2.sub(v128.load(u + target), f64x2.mul(v128.load(u + gains), stretch)));
    }
    if (u == last) {
      absorb(u + target, get(u + upper) - get(u + lower), memory, profile, inverseY);
      memory += 8;
    }
  }
}

// As in polarization.ts.
const POLARIZED_RUN_BYTES = 24;
const FACTOR_BYTES = 32;
const TERM_BYTES = 40;

// Two values, or the last one of a run with an odd count.
@inline function loadLanes(address: usize, both: bool): v128 {
  return both ? v128.load(address) : v128.load64_zero(address);
}

@inline function storeLanes(address: usize, values: v128, both: bool): void {
  if (both) v128.store(address, values);
  else v128.store64_lane(address, values, 0);
}

// Advances the poles from `term` up to `lastTerm` for the unknowns at `field`. `stride` leads from V to Y.
@inline function polarizeLanes(field: usize, memory: usize, stride: usize, term: usize, lastTerm: usize, drain: v128, weight: v128, both: bool): void {
  const x = loadLanes(field, both);
  const halfX = f64x2.mul(f64x2.splat(0.5), x);
  let known = f64x2.splat(0);
  for (; term < lastTerm; term += TERM_BYTES, memory += 2 * stride) {
    const d = v128.load64_splat(term);
    const share = f64x2.mul(d, x);
    const V = f64x2.add(loadLanes(memory, both), share);
    let force = f64x2.sub(halfX, f64x2.mul(v128.load64_splat(term + 16), V));
    let change: v128;
    if (get(term + 8) == 0) {
      // A pole with no restoring force has no use for Y.
      change = f64x2.mul(d, force);
    } else {
      const Y = f64x2.add(loadLanes(memory + stride, both), share);
      force = f64x2.sub(force, f64x2.mul(v128.load64_splat(term + 8), f64x2.add(Y, V)));
      change = f64x2.mul(d, force);
      storeLanes(memory + stride, f64x2.add(Y, f64x2.mul(f64x2.splat(2), f64x2.add(V, change))), both);
    }
    const mean = f64x2.add(V, change);
    storeLanes(memory, f64x2.add(mean, change), both);
    known = f64x2.add(known, f64x2.add(f64x2.mul(v128.load64_splat(term + 24), mean), f64x2.mul(v128.load64_splat(term + 32), change)));
  }
  storeLanes(field, f64x2.sub(x, f64x2.add(f64x2.mul(drain, x), f64x2.mul(weight, known))), both);
}

// The twin of shaders/staggered/polarize.wgsl.
export function polarize(runs: usize, end: usize, factors: usize, terms: usize): void {
  for (let run = runs; run < end; run += POLARIZED_RUN_BYTES, factors += FACTOR_BYTES) {
    let field = state + runField(run, 0);
    const stride = runField(run, 1);
    const last = field + stride - 8;
    let memory = state + runField(run, 2);
    const term = terms + TERM_BYTES * load<i32>(run + 12);
    const lastTerm = term + TERM_BYTES * load<i32>(run + 16);
    const drain = v128.load64_splat(factors);
    const weight = f64x2.splat(2 * get(factors + 8));
    if (field < last && lastTerm == term + TERM_BYTES && get(term + 8) == 0) {
      // One pole with no restoring force, as in a Drude metal, is a 2 × 2 matrix on (x, V) whose entries stay in registers.
      const d = get(term);
      const changeByV = -d * get(term + 16);
      const changeByX = d * (0.5 + changeByV);
      const A0 = get(term + 24);
      const both = A0 + get(term + 32);
      const twice = 2 * get(factors + 8);
      const xByX = f64x2.splat(get(factors) + twice * (A0 * d + both * changeByX));
      const xByV = f64x2.splat(twice * (A0 + both * changeByV));
      const vByX = f64x2.splat(d + 2 * changeByX);
      const vByV = f64x2.splat(1 + 2 * changeByV);
      for (; field < last; field += 16, memory += 16) {
        const x = v128.load(field);
        const V = v128.load(memory);
        v128.store(memory, f64x2.add(f64x2.mul(vByX, x), f64x2.mul(vByV, V)));
        v128.store(field, f64x2.sub(x, f64x2.add(f64x2.mul(xByX, x), f64x2.mul(xByV, V))));
      }
    }
    for (; field < last; field += 16, memory += 16) polarizeLanes(field, memory, stride, term, lastTerm, drain, weight, true);
    if (field == last) polarizeLanes(field, memory, stride, term, lastTerm, drain, weight, false);
  }
}
