// The pointwise pass over the poles, for the 2D and 3D grids. The twin of shaders/staggered/polarize.wgsl.
import { add, get, mul, put, REAL, splat, sub, VECTOR } from "../solver/lanes";

// As in polarization.ts. The tables are float64 whatever the state is.
const RUN_BYTES = 24;
const FACTOR_BYTES = 32;
const TERM_BYTES = 40;

let state: usize = 0;
let runs: usize = 0;
let factors: usize = 0;
let terms: usize = 0;

export function configurePoles(stateAt: usize, runsAt: usize, factorsAt: usize, termsAt: usize): void {
  state = stateAt;
  runs = runsAt;
  factors = factorsAt;
  terms = termsAt;
}

@inline function entry(record: usize, field: usize): f64 {
  return load<f64>(record + 8 * field);
}

// Advances the poles from `term` up to `lastTerm` for the unknowns at `field`. `stride` leads from V to Y.
@inline function polarizeLanes(field: usize, memory: usize, stride: usize, term: usize, lastTerm: usize, drain: v128, weight: v128, left: usize): void {
  const x = get(field);
  const halfX = mul(splat(0.5), x);
  let known = splat(0);
  for (; term < lastTerm; term += TERM_BYTES, memory += 2 * stride) {
    const d = splat(entry(term, 0));
    const share = mul(d, x);
    const V = add(get(memory), share);
    const force = sub(halfX, mul(splat(entry(term, 2)), V));
    let change: v128;
    if (entry(term, 1) == 0) {
      // A pole with no restoring force has no use for Y.
      change = mul(d, force);
    } else {
      const Y = add(get(memory + stride), share);
      change = mul(d, sub(force, mul(splat(entry(term, 1)), add(Y, V))));
      put(memory + stride, add(Y, mul(splat(2), add(V, change))), left);
    }
    const mean = add(V, change);
    put(memory, add(mean, change), left);
    known = add(known, add(mul(splat(entry(term, 3)), mean), mul(splat(entry(term, 4)), change)));
  }
  put(field, sub(x, add(mul(drain, x), mul(weight, known))), left);
}

// One pole with no restoring force, as in a Drude metal, changes (x, V) by a 2 × 2 matrix whose entries stay in registers.
@inline function polarizeDrude(field: usize, end: usize, memory: usize, term: usize, drain: f64, weight: f64): void {
  const d = entry(term, 0);
  const changeByV = -d * entry(term, 2);
  const changeByX = d * (0.5 + changeByV);
  const A0 = entry(term, 3);
  const both = A0 + entry(term, 4);
  const xByX = splat(drain + weight * (A0 * d + both * changeByX));
  const xByV = splat(weight * (A0 + both * changeByV));
  const vByX = splat(d + 2 * changeByX);
  const vByV = splat(2 * changeByV);
  for (; field < end; field += VECTOR, memory += VECTOR) {
    const x = get(field);
    const V = get(memory);
    put(memory, add(V, add(mul(vByX, x), mul(vByV, V))), end - field);
    put(field, sub(x, add(mul(xByX, x), mul(xByV, V))), end - field);
  }
}

export function polarize(firstRun: usize, endRun: usize): void {
  for (let number = firstRun; number < endRun; number++) {
    const run = runs + RUN_BYTES * number;
    let field = state + REAL * load<i32>(run);
    const stride = REAL * load<i32>(run, 4);
    const end = field + stride;
    let memory = state + REAL * load<i32>(run, 8);
    const term = terms + TERM_BYTES * load<i32>(run, 12);
    const lastTerm = term + TERM_BYTES * load<i32>(run, 16);
    const drain = entry(factors + FACTOR_BYTES * number, 0);
    const weight = 2 * entry(factors + FACTOR_BYTES * number, 1);
    if (lastTerm == term + TERM_BYTES && entry(term, 1) == 0) {
      polarizeDrude(field, end, memory, term, drain, weight);
      continue;
    }
    for (; field < end; field += VECTOR, memory += VECTOR) {
      polarizeLanes(field, memory, stride, term, lastTerm, splat(drain), splat(weight), end - field);
    }
  }
}
