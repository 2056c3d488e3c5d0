// The regular part of a step on the 3D grid, in AssemblyScript, two float64 values at a time. The twin of
// shaders/solid/step.wgsl. Every `usize` is a byte address, or a distance in bytes.

let state: usize = 0;
let kinds: usize = 0;
// From a cell to the next along y and z, and from one component to the next.
let row: usize = 0;
let layer: usize = 0;
let plane: usize = 0;
let inverseX: f64 = 0;
let inverseY: f64 = 0;
let inverseZ: f64 = 0;
let profiles: usize = 0;
let profileRow: usize = 0;
// From one of an absorber's four memories to the next.
let memoryX: usize = 0;
let memoryY: usize = 0;
let memoryZ: usize = 0;

// As in cpu-stepper.ts and data.ts.
const RUN_BYTES = 36;
const KIND_BYTES = 144;
const TO_GAIN = 48;
const PROFILE_ROWS = 4;

export function configure(values: usize, table: usize, width: i32, height: i32, depth: i32, hx: f64, hy: f64, hz: f64): void {
  state = values;
  kinds = table;
  row = 8 * width;
  layer = row * height;
  plane = layer * depth;
  inverseX = 1 / hx;
  inverseY = 1 / hy;
  inverseZ = 1 / hz;
}

export function configureAbsorbers(table: usize, longest: i32, cellsX: i32, cellsY: i32, cellsZ: i32): void {
  profiles = table;
  profileRow = 8 * longest;
  memoryX = 8 * cellsX;
  memoryY = 8 * cellsY;
  memoryZ = 8 * cellsZ;
}

@inline function get(address: usize, both: bool): v128 {
  return both ? v128.load(address) : v128.load64_zero(address);
}

@inline function put(address: usize, values: v128, both: bool): void {
  if (both) v128.store(address, values);
  else v128.store64_lane(address, values, 0);
}

// x ← keep · x + first · (difference of p) − second · (difference of q), each being the neighbour's value less its own.
@inline function advanceLanes(x: usize, p: usize, toP: usize, q: usize, toQ: usize, keep: v128, first: v128, second: v128, both: bool): void {
  const fromP = f64x2.mul(first, f64x2.sub(get(p + toP, both), get(p, both)));
  const fromQ = f64x2.mul(second, f64x2.sub(get(q + toQ, both), get(q, both)));
  put(x, f64x2.add(f64x2.mul(keep, get(x, both)), f64x2.sub(fromP, fromQ)), both);
}

@inline function advance(x: usize, bytes: usize, p: usize, toP: usize, q: usize, toQ: usize, loss: f64, first: f64, second: f64): void {
  const keep = f64x2.splat(1 - loss);
  const onP = f64x2.splat(first);
  const onQ = f64x2.splat(second);
  const last = x + bytes - 8;
  for (; x < last; x += 16, p += 16, q += 16) advanceLanes(x, p, toP, q, toQ, keep, onP, onQ, true);
  if (x == last) advanceLanes(x, p, toP, q, toQ, keep, onP, onQ, false);
}

// Adds what the absorber makes of a difference D: ψ ← decay · ψ + response · D, and then squeeze · D + ψ.
@inline function absorbLanes(x: usize, p: usize, toP: usize, memory: usize, gain: v128, decay: v128, response: v128, squeeze: v128, both: bool): void {
  const difference = f64x2.sub(get(p + toP, both), get(p, both));
  const psi = f64x2.add(f64x2.mul(decay, get(memory, both)), f64x2.mul(response, difference));
  put(memory, psi, both);
  put(x, f64x2.add(get(x, both), f64x2.mul(gain, f64x2.add(psi, f64x2.mul(squeeze, difference)))), both);
}

// The profile varies along the run only in the absorbers across x.
@inline function absorb(x: usize, bytes: usize, p: usize, toP: usize, memory: usize, factor: f64, profile: usize, varies: bool): void {
  const gain = f64x2.splat(factor);
  const last = x + bytes - 8;
  const next = profileRow;
  let decay = v128.load64_splat(profile);
  let response = v128.load64_splat(profile + next);
  let squeeze = v128.load64_splat(profile + 2 * next);
  for (; x <= last; x += 16, p += 16, memory += 16) {
    if (varies) {
      decay = v128.load(profile);
      response = v128.load(profile + next);
      squeeze = v128.load(profile + 2 * next);
      profile += 16;
    }
    if (x < last) absorbLanes(x, p, toP, memory, gain, decay, response, squeeze, true);
    else absorbLanes(x, p, toP, memory, gain, decay, response, squeeze, false);
  }
}

@inline function runField(run: usize, field: usize): i32 {
  return load<i32>(run + 4 * field);
}

@inline function profileOf(run: usize, axis: usize, half: usize): usize {
  return profiles + (2 * axis + half) * PROFILE_ROWS * profileRow + 8 * runField(run, 3 + axis);
}

// μ ∂H/∂t = −curl E by differences with the next cell, or ε ∂E/∂t = curl H by those with the last. Either way the
// rate is −curl of (neighbour − own).
@inline function update(runs: usize, end: usize, half: usize): void {
  const toX: usize = half ? 8 : -8;
  const toY: usize = half ? row : -row;
  const toZ: usize = half ? layer : -layer;
  for (let run = runs; run < end; run += RUN_BYTES) {
    const cell = state + 8 * runField(run, 0);
    const bytes: usize = 8 * runField(run, 1);
    const kind = kinds + KIND_BYTES * runField(run, 2) + 24 * half;
    const x = cell + 3 * half * plane;
    const y = x + plane;
    const z = y + plane;
    const otherX = cell + 3 * (1 - half) * plane;
    const otherY = otherX + plane;
    const otherZ = otherY + plane;
    const gainX = load<f64>(kind, TO_GAIN);
    const gainY = load<f64>(kind + 8, TO_GAIN);
    const gainZ = load<f64>(kind + 16, TO_GAIN);
    advance(x, bytes, otherY, toZ, otherZ, toY, load<f64>(kind), gainX * inverseZ, gainX * inverseY);
    advance(y, bytes, otherZ, toX, otherX, toZ, load<f64>(kind + 8), gainY * inverseX, gainY * inverseZ);
    advance(z, bytes, otherX, toY, otherY, toX, load<f64>(kind + 16), gainZ * inverseY, gainZ * inverseX);

    if (runField(run, 6) >= 0) {
      const memory = state + 8 * runField(run, 6) + 2 * half * memoryX;
      absorb(y, bytes, otherZ, toX, memory, gainY * inverseX, profileOf(run, 0, half), true);
      absorb(z, bytes, otherY, toX, memory + memoryX, -gainZ * inverseX, profileOf(run, 0, half), true);
    }
    if (runField(run, 7) >= 0) {
      const memory = state + 8 * runField(run, 7) + 2 * half * memoryY;
      absorb(z, bytes, otherX, toY, memory, gainZ * inverseY, profileOf(run, 1, half), false);
      absorb(x, bytes, otherZ, toY, memory + memoryY, -gainX * inverseY, profileOf(run, 1, half), false);
    }
    if (runField(run, 8) >= 0) {
      const memory = state + 8 * runField(run, 8) + 2 * half * memoryZ;
      absorb(x, bytes, otherY, toZ, memory, gainX * inverseZ, profileOf(run, 2, half), false);
      absorb(y, bytes, otherX, toZ, memory + memoryZ, -gainY * inverseZ, profileOf(run, 2, half), false);
    }
  }
}

export function updateMagnetic(runs: usize, end: usize): void {
  update(runs, end, 1);
}

export function updateElectric(runs: usize, end: usize): void {
  update(runs, end, 0);
}

// The largest magnitude among the first values of the state, of which there are an even number.
export function peakOf(count: usize): f64 {
  let peak = f64x2.splat(0);
  for (let at = state, end = state + 8 * count; at < end; at += 16) peak = f64x2.pmax(peak, f64x2.abs(v128.load(at)));
  return max(f64x2.extract_lane(peak, 0), f64x2.extract_lane(peak, 1));
}
