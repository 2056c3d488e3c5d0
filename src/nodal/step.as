// The regular part of a node grid's step, in AssemblyScript, two float64 values at a time.
// The twin of shaders/nodal/step.wgsl. Every `usize` is a byte address, or a distance in bytes.

let state: usize = 0;
let row: usize = 0;
// From a node's u to its w, and from that to its potential.
let plane: usize = 0;
// From a node's u to its change in u. It is 0 for a leapfrog scheme.
let toChange: usize = 0;
let taps: usize = 0;
let shifts: usize = 0;
let weights: usize = 0;

// As in runs.ts, and the four blocks' weights at one offset.
const RUN_BYTES = 16;
const TAP_BYTES = 32;

export function configure(values: usize, width: i32, height: i32, changeStart: i32, tapCount: i32, shiftTable: usize, weightTable: usize): void {
  state = values;
  row = 8 * width;
  plane = row * height;
  toChange = 8 * changeStart;
  taps = tapCount;
  shifts = shiftTable;
  weights = weightTable;
}

@inline function field(run: usize, index: usize): usize {
  return load<i32>(run + 4 * index);
}

@inline function shiftAt(table: usize, tap: usize): usize {
  return 8 * load<i32>(table + 4 * tap);
}

// A run of odd length ends in a pair of which only the first is stored.
@inline function put(address: usize, pair: v128, isWhole: bool): void {
  if (isWhole) v128.store(address, pair);
  else v128.store64_lane(address, pair, 0);
}

@inline function difference(address: usize, centre: v128): v128 {
  return f64x2.sub(v128.load(address), centre);
}

@inline function addProduct(total: v128, weight: usize, value: v128): v128 {
  return f64x2.add(total, f64x2.mul(v128.load64_splat(weight), value));
}

// w += S u for five points, whose offsets run south, west, east, north.
function leapFivePoints(first: usize, end: usize, table: usize, weight: usize): void {
  const south = shiftAt(table, 0);
  const west = shiftAt(table, 1);
  const east = shiftAt(table, 2);
  const north = shiftAt(table, 3);
  const alongY = v128.load64_splat(weight);
  const alongX = v128.load64_splat(weight + TAP_BYTES);
  const toIncrement = plane;
  for (let u = first; u < end; u += 16) {
    const centre = v128.load(u);
    const x = f64x2.add(difference(u + west, centre), difference(u + east, centre));
    const y = f64x2.add(difference(u + south, centre), difference(u + north, centre));
    const force = f64x2.add(f64x2.mul(alongX, x), f64x2.mul(alongY, y));
    put(u + toIncrement, f64x2.add(v128.load(u + toIncrement), force), u + 8 < end);
  }
}

// w += S u
function leap(first: usize, end: usize, table: usize, weight: usize): void {
  const count = taps;
  for (let u = first; u < end; u += 16) {
    const centre = v128.load(u);
    let force = f64x2.splat(0);
    for (let tap: usize = 0; tap < count; tap++) {
      force = addProduct(force, weight + TAP_BYTES * tap, difference(u + shiftAt(table, tap), centre));
    }
    put(u + plane, f64x2.add(v128.load(u + plane), force), u + 8 < end);
  }
}

// The changes A u + B w and C u + D w.
function gather(first: usize, end: usize, table: usize, weight: usize): void {
  const count = taps;
  const toIncrement = plane;
  for (let u = first; u < end; u += 16) {
    const scalar = v128.load(u);
    const increment = v128.load(u + toIncrement);
    let inScalar = f64x2.splat(0);
    let inIncrement = f64x2.splat(0);
    for (let tap: usize = 0; tap < count; tap++) {
      const neighbour = u + shiftAt(table, tap);
      const du = difference(neighbour, scalar);
      const dw = difference(neighbour + toIncrement, increment);
      const blocks = weight + TAP_BYTES * tap;
      inScalar = f64x2.add(inScalar, addProduct(f64x2.mul(v128.load64_splat(blocks), du), blocks + 8, dw));
      inIncrement = f64x2.add(inIncrement, addProduct(f64x2.mul(v128.load64_splat(blocks + 16), du), blocks + 24, dw));
    }
    put(u + toChange, inScalar, u + 8 < end);
    put(u + toChange + toIncrement, inIncrement, u + 8 < end);
  }
}

export function applyStencil(runs: usize, end: usize, isFivePoint: bool): void {
  for (let run = runs; run < end; run += RUN_BYTES) {
    const first = state + 8 * field(run, 0);
    const stop = state + 8 * field(run, 1);
    const table = shifts + 4 * taps * field(run, 2);
    const weight = weights + TAP_BYTES * taps * field(run, 3);
    if (toChange) gather(first, stop, table, weight);
    else if (isFivePoint) leapFivePoints(first, stop, table, weight);
    else leap(first, stop, table, weight);
  }
}

// As in src/numerics/scalar.ts.
@inline function flushTiny(pair: v128): v128 {
  const tiny = f64x2.splat(1e-200);
  return f64x2.sub(f64x2.add(pair, tiny), tiny);
}

// Moves every node on a step, and damps it by its column's and its row's decay.
export function commit(columnDecays: usize, rowDecays: usize): void {
  const toIncrement = plane;
  const toPotential = 2 * plane;
  const changes = toChange;
  for (let start = state, rowDecay = rowDecays; start < state + plane; start += row, rowDecay += 8) {
    const end = start + row;
    const acrossRow = v128.load64_splat(rowDecay);
    for (let u = start, column = columnDecays; u < end; u += 16, column += 16) {
      const isWhole = u + 8 < end;
      const decay = f64x2.mul(acrossRow, v128.load(column));
      const scalar = v128.load(u);
      let increment = v128.load(u + toIncrement);
      let change = increment;
      if (changes) {
        change = f64x2.add(change, v128.load(u + changes));
        increment = f64x2.add(increment, v128.load(u + changes + toIncrement));
      }
      put(u + toPotential, f64x2.add(v128.load(u + toPotential), scalar), isWhole);
      put(u + toIncrement, flushTiny(f64x2.mul(decay, increment)), isWhole);
      put(u, flushTiny(f64x2.mul(decay, f64x2.add(scalar, change))), isWhole);
    }
  }
}
