// The regular part of a step on the 3D grid, in AssemblyScript. The twin of shaders/solid/step.wgsl.
// Every `usize` is a byte address, or a distance in bytes.
import { add, damp, get, getOne, mul, put, REAL, splat, sub, total, trim, VECTOR } from "../../solver/lanes";
import { coefficient, stretch } from "../stretch";

export { peakOf } from "../../solver/lanes";
export { applyRows, configure as configureRows } from "../../solver/rows";
export { configurePoles, polarize } from "../polarize";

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
let nextX: usize = 0;
let nextY: usize = 0;
let nextZ: usize = 0;

// The fields of a run, as in runs.ts. A site has one for each axis.
const CELL = 0;
const COUNT = 1;
const KIND = 2;
const SITE = 3;
const ABSORBER = 6;
const MEMORY = 7;
const RUN_BYTES = 32;
// As in data.ts.
const KIND_STRIDE = 18;
const GAIN = 6;
const INERTIA = 12;
const PROFILE_ROWS = 4;
const SHARE_ROW = 3;

export function configure(values: usize, table: usize, width: i32, height: i32, depth: i32, hx: f64, hy: f64, hz: f64): void {
  state = values;
  kinds = table;
  row = REAL * width;
  layer = row * height;
  plane = layer * depth;
  inverseX = 1 / hx;
  inverseY = 1 / hy;
  inverseZ = 1 / hz;
}

export function configureAbsorbers(table: usize, longest: i32, cellsX: i32, cellsY: i32, cellsZ: i32): void {
  profiles = table;
  profileRow = REAL * longest;
  nextX = REAL * cellsX;
  nextY = REAL * cellsY;
  nextZ = REAL * cellsZ;
}

@inline function field(run: usize, number: usize): usize {
  return REAL * load<i32>(run + 4 * number);
}

@inline function profileOf(run: usize, axis: usize, half: usize): usize {
  return profiles + (2 * axis + half) * PROFILE_ROWS * profileRow + field(run, SITE + axis);
}

// The neighbours' values less their own.
@inline function difference(own: v128, at: usize, toNeighbour: usize): v128 {
  return sub(get(at + toNeighbour), own);
}

@inline function increase(value: usize, loss: v128, isLossy: bool, change: v128, left: usize): void {
  put(value, add(damp(get(value), loss, isLossy), change), left);
}

// μ ∂H/∂t = −curl E by differences with the next cell, or ε ∂E/∂t = curl H by those with the last. Either way the
// rate is −curl of (neighbour − own). `at` runs over the other field's x component. Gives where it stopped.
@inline function advance(at: usize, end: usize, kind: usize, half: usize, isLossy: bool, isWhole: bool): usize {
  const toX: usize = half ? REAL : -REAL;
  const toY: usize = half ? row : -row;
  const toZ: usize = half ? layer : -layer;
  const next = plane;
  const toOwn: usize = half ? 3 * next : -3 * next;
  const overX = splat(inverseX);
  const overY = splat(inverseY);
  const overZ = splat(inverseZ);
  const gainX = getOne(kind + REAL * GAIN);
  const gainY = getOne(kind + REAL * (GAIN + 1));
  const gainZ = getOne(kind + REAL * (GAIN + 2));
  const last = end - (isWhole ? VECTOR : 1);
  do {
    const left = isWhole ? VECTOR : end - at;
    const atY = at + next;
    const atZ = atY + next;
    const x = get(at);
    const y = get(atY);
    const z = get(atZ);
    const rateX = sub(mul(overZ, difference(y, atY, toZ)), mul(overY, difference(z, atZ, toY)));
    const rateY = sub(mul(overX, difference(z, atZ, toX)), mul(overZ, difference(x, at, toZ)));
    const rateZ = sub(mul(overY, difference(x, at, toY)), mul(overX, difference(y, atY, toX)));
    increase(at + toOwn, isLossy ? getOne(kind) : x, isLossy, mul(gainX, rateX), left);
    increase(atY + toOwn, isLossy ? getOne(kind + REAL) : x, isLossy, mul(gainY, rateY), left);
    increase(atZ + toOwn, isLossy ? getOne(kind + 2 * REAL) : x, isLossy, mul(gainZ, rateZ), left);
    at += VECTOR;
  } while (at <= last);
  return at;
}

// Adds the absorber's share of the two derivatives along `axis`. The other two axes are p and q, in cyclic order.
@inline function absorb(run: usize, at: usize, end: usize, kind: usize, half: usize, axis: usize): void {
  const p = (axis + 1) % 3;
  const q = (axis + 2) % 3;
  const stride = axis == 0 ? REAL : axis == 1 ? row : layer;
  const toNeighbour: usize = half ? stride : -stride;
  const toOwn: usize = half ? 3 * plane : -3 * plane;
  const nextMemory = axis == 0 ? nextX : axis == 1 ? nextY : nextZ;
  const inverse = splat(axis == 0 ? inverseX : axis == 1 ? inverseY : inverseZ);
  const gainP = mul(inverse, getOne(kind + REAL * (GAIN + p)));
  const gainQ = mul(inverse, getOne(kind + REAL * (GAIN + q)));
  const gap = profileRow;
  let profile = profileOf(run, axis, half);
  let memory = state + field(run, MEMORY) + 2 * half * nextMemory;
  let atP = at + p * plane;
  let atQ = at + q * plane;
  let left = <isize>(end - at);
  do {
    const decay = coefficient(profile, axis == 0);
    const response = coefficient(profile + gap, axis == 0);
    const squeeze = coefficient(profile + 2 * gap, axis == 0);
    const fromQ = stretch(difference(get(atQ), atQ, toNeighbour), memory, decay, response, squeeze, left);
    const fromP = stretch(difference(get(atP), atP, toNeighbour), memory + nextMemory, decay, response, squeeze, left);
    put(atP + toOwn, add(get(atP + toOwn), mul(gainP, fromQ)), left);
    put(atQ + toOwn, sub(get(atQ + toOwn), mul(gainQ, fromP)), left);
    if (axis == 0) profile += VECTOR;
    memory += VECTOR;
    atP += VECTOR;
    atQ += VECTOR;
    left -= VECTOR;
  } while (left > 0);
}

@inline function update(run: usize, endOfRuns: usize, half: usize): void {
  for (; run < endOfRuns; run += RUN_BYTES) {
    const kind = kinds + KIND_STRIDE * field(run, KIND) + 3 * half * REAL;
    let at = state + field(run, CELL) + 3 * (1 - half) * plane;
    const end = at + field(run, COUNT);
    const absorber = load<i32>(run + 4 * ABSORBER);
    if (absorber == 0) absorb(run, at, end, kind, half, 0);
    else if (absorber == 1) absorb(run, at, end, kind, half, 1);
    else if (absorber == 2) absorb(run, at, end, kind, half, 2);
    else {
      const isLossless = load<real>(kind) == 0 && load<real>(kind + REAL) == 0 && load<real>(kind + 2 * REAL) == 0;
      if (isLossless && at + VECTOR <= end) at = advance(at, end, kind, half, false, true);
      if (at < end) advance(at, end, kind, half, true, false);
    }
  }
}

export function updateMagnetic(runs: usize, end: usize): void {
  update(runs, end, 1);
}

export function updateElectric(runs: usize, end: usize): void {
  update(runs, end, 0);
}

// The share of each lane's cell that lies inside the domain, for what sits on the nodes' planes (0) or between them (1).
@inline function shareOf(run: usize, along: usize, halfX: usize, halfY: usize, halfZ: usize): v128 {
  const toShare = SHARE_ROW * profileRow;
  const across = mul(getOne(profileOf(run, 1, halfY) + toShare), getOne(profileOf(run, 2, halfZ) + toShare));
  return mul(across, get(profileOf(run, 0, halfX) + toShare + along));
}

// Twice the energy of E and H along `axis`. Leapfrog conserves H half a step before E times H half a step after.
@inline function energyOf(run: usize, along: usize, axis: usize, curl: v128, dt: v128): v128 {
  const at = state + field(run, CELL) + along + axis * plane;
  const inertia = kinds + KIND_STRIDE * field(run, KIND) + REAL * (INERTIA + axis);
  const e = get(at);
  const h = get(at + 3 * plane);
  const electric = mul(shareOf(run, along, usize(axis == 0), usize(axis == 1), usize(axis == 2)), mul(getOne(inertia), mul(e, e)));
  const magnetic = mul(h, sub(mul(getOne(inertia + 3 * REAL), h), mul(dt, curl)));
  return add(electric, mul(shareOf(run, along, usize(axis != 0), usize(axis != 1), usize(axis != 2)), magnetic));
}

@inline function slope(at: usize, toNext: usize, inverse: f64): v128 {
  return mul(splat(inverse), difference(get(at), at, toNext));
}

// Twice the energy of the regular unknowns, per unit cell volume. The twin of shaders/solid/survey.wgsl.
export function energyIn(runs: usize, end: usize, step: f64): f64 {
  const dt = splat(step);
  let twice: f64 = 0;
  for (let run = runs; run < end; run += RUN_BYTES) {
    if (load<i32>(run + 4 * ABSORBER) >= 0) continue;
    let sum = splat(0);
    for (let along: usize = 0, bytes = field(run, COUNT); along < bytes; along += VECTOR) {
      const x = state + field(run, CELL) + along;
      const y = x + plane;
      const z = y + plane;
      const alongX = energyOf(run, along, 0, sub(slope(z, row, inverseY), slope(y, layer, inverseZ)), dt);
      const alongY = energyOf(run, along, 1, sub(slope(x, layer, inverseZ), slope(z, REAL, inverseX)), dt);
      const alongZ = energyOf(run, along, 2, sub(slope(y, REAL, inverseX), slope(x, row, inverseY)), dt);
      sum = add(sum, trim(add(alongX, add(alongY, alongZ)), bytes - along));
    }
    twice += total(sum);
  }
  return twice;
}
