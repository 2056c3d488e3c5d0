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
let columnDecays: usize = 0;
let rowDecays: usize = 0;
// The part of a row that lies outside the sponge, in whole pairs.
let clearStart: usize = 0;
let clearEnd: usize = 0;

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

export function configureSponge(columns: usize, rows: usize, firstClear: i32, clearCount: i32): void {
  columnDecays = columns;
  rowDecays = rows;
  clearStart = 8 * firstClear;
  clearEnd = clearStart + 8 * (clearCount & ~1);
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

function applyRun(run: usize): void {
  const first = state + 8 * field(run, 0);
  const end = state + 8 * field(run, 1);
  const table = shifts + 4 * taps * field(run, 2);
  const weight = weights + TAP_BYTES * taps * field(run, 3);
  if (toChange) gather(first, end, table, weight);
  else leap(first, end, table, weight);
}

// As in src/numerics/scalar.ts.
@inline function flushTiny(pair: v128): v128 {
  const tiny = f64x2.splat(1e-200);
  return f64x2.sub(f64x2.add(pair, tiny), tiny);
}

// Moves some nodes of row j on a step, and damps each by its column's and its row's decay.
function commitSpan(j: usize, from: usize, to: usize): void {
  const toIncrement = plane;
  const toPotential = 2 * plane;
  const changes = toChange;
  const end = state + j * row + to;
  const acrossRow = v128.load64_splat(rowDecays + 8 * j);
  for (let u = state + j * row + from, column = columnDecays + from; u < end; u += 16, column += 16) {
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

// The same for a whole row of a leapfrog scheme. Outside the sponge w stays as it is.
function commitLeap(j: usize): void {
  if (load<f64>(rowDecays + 8 * j) < 1) return commitSpan(j, 0, row);
  const toIncrement = plane;
  const toPotential = 2 * plane;
  const end = state + j * row + clearEnd;
  for (let u = state + j * row + clearStart; u < end; u += 16) {
    const scalar = v128.load(u);
    v128.store(u + toPotential, f64x2.add(v128.load(u + toPotential), scalar));
    v128.store(u, f64x2.add(scalar, v128.load(u + toIncrement)));
  }
  commitSpan(j, 0, clearStart);
  commitSpan(j, clearEnd, row);
}

// A leapfrog scheme's stencil and commit in one sweep, so that each row is fetched from memory once. A row is
// committed when no stencil will read it again, which for the first `halo` rows of a periodic grid is at the end.
export function sweepLeapfrog(runs: usize, end: usize, halo: usize): void {
  const height = plane / row;
  let next = halo;
  for (let run = runs; run < end; run += RUN_BYTES) {
    for (; (next + halo + 1) * row <= 8 * field(run, 0); next++) commitLeap(next);
    applyRun(run);
  }
  for (; next < height; next++) commitLeap(next);
  for (let j: usize = 0; j < halo && j < height; j++) commitLeap(j);
}

// Commits the nodes from one distance into the plane up to another.
function commitBetween(from: usize, to: usize): void {
  while (from < to) {
    const j = from / row;
    const stop = min(to, (j + 1) * row);
    commitSpan(j, from - j * row, stop - j * row);
    from = stop;
  }
}

// w += S u for whole pairs of nodes in row j + 1, between two distances along it. Their southern neighbours, which
// are in registers and will not be read again, are committed in the same loop.
@inline function leapAndCommit(j: usize, from: usize, to: usize, weight: usize, isDamped: bool): void {
  const toCentre = row;
  const toIncrement = plane;
  const alongY = v128.load64_splat(weight);
  const alongX = v128.load64_splat(weight + TAP_BYTES);
  const acrossRow = v128.load64_splat(rowDecays + 8 * j);
  const toDecay = columnDecays - (state + j * row);
  const end = state + j * row + to;
  let u = state + j * row + from;
  if (u >= end) return;
  // See src/solver/lanes.as for why the test is at the foot.
  do {
    const west = u + toCentre - 8;
    const south = v128.load(u);
    const centre = v128.load(west, 8);
    const twice = f64x2.add(centre, centre);
    const x = f64x2.sub(f64x2.add(v128.load(west), v128.load(west, 16)), twice);
    const y = f64x2.sub(f64x2.add(south, v128.load(west + toCentre, 8)), twice);
    const force = f64x2.add(f64x2.mul(alongX, x), f64x2.mul(alongY, y));
    v128.store(west + toIncrement, f64x2.add(v128.load(west + toIncrement, 8), force), 8);

    const w = u + toIncrement;
    const increment = v128.load(w);
    v128.store(w + toIncrement, f64x2.add(v128.load(w + toIncrement), south));
    if (isDamped) {
      const decay = f64x2.mul(acrossRow, v128.load(u + toDecay));
      v128.store(w, flushTiny(f64x2.mul(decay, increment)));
      v128.store(u, flushTiny(f64x2.mul(decay, f64x2.add(south, increment))));
    } else {
      v128.store(u, f64x2.add(south, increment));
    }
    u += 16;
  } while (u < end);
}

// `sweepLeapfrog` for five points, whose offsets run south, west, east, north. The commit follows one row behind.
// A run at a periodic side in x is a single node, so a whole pair's neighbours along x are the next values in memory.
export function sweepFivePoints(runs: usize, end: usize): void {
  let committed = row;
  for (let run = runs; run < end; run += RUN_BYTES) {
    const first: usize = 8 * field(run, 0);
    const length: usize = 8 * field(run, 1) - first;
    const table = shifts + 4 * taps * field(run, 2);
    const weight = weights + TAP_BYTES * taps * field(run, 3);
    const isInner = first >= row + row && first < plane - row;
    const paired: usize = isInner ? length & ~15 : 0;
    if (paired > 0) {
      const j = first / row - 1;
      const from = first % row;
      const to = from + paired;
      const isClear = load<f64>(rowDecays + 8 * j) == 1;
      const clearFrom = isClear ? min(max(from, clearStart + ((clearStart - from) & 8)), to) : to;
      const clearTo = max(clearFrom, min(to, clearEnd - ((clearEnd - from) & 8)));
      commitBetween(committed, first - row);
      leapAndCommit(j, from, clearFrom, weight, true);
      leapAndCommit(j, clearFrom, clearTo, weight, false);
      leapAndCommit(j, clearTo, to, weight, true);
      committed = first - row + paired;
    }
    leap(state + first + paired, state + first + length, table, weight);
  }
  commitBetween(committed, plane);
  commitBetween(0, row);
}

export function gatherChanges(runs: usize, end: usize): void {
  for (let run = runs; run < end; run += RUN_BYTES) applyRun(run);
}

export function commitChanges(): void {
  for (let j: usize = 0; j < plane / row; j++) commitSpan(j, 0, row);
}
