// One Runge-Kutta stage, in AssemblyScript, two nodes at a time. The twin of shaders/dg/faces.wgsl and volume.wgsl,
// which explain the terms. Records are laid out as in data.ts. Every `usize` is a byte address, or a distance in bytes.

let state: usize = 0;
let reals: usize = 0;
let links: usize = 0;
// Four values for each node of each face: the x and y parts of u's flux, then wx's and wy's.
let fluxes: usize = 0;
// Room for one element's rates, twice over.
let scratch: usize = 0;

let elements: i32 = 0;
let nodes: i32 = 0;
let faceNodes: i32 = 0;
let stride: usize = 0;
let toResidual: usize = 0;
let polesOnFlux: i32 = 0;
let shift: f64 = 0;

let elementReals: usize = 0;
let faceReals: usize = 0;
let toGauss: usize = 0;
let elementLinks: usize = 0;
let faceLinks: usize = 0;
let sideNodes: usize = 0;
let outerNodes: usize = 0;

// The step, this stage's b, and the next stage's a.
let dt: f64 = 0;
let gain: f64 = 0;
let keep: f64 = 0;

export function setArrays(values: usize, realTable: usize, linkTable: usize, fluxTable: usize, spare: usize): void {
  state = values;
  reals = realTable;
  links = linkTable;
  fluxes = fluxTable;
  scratch = spare;
}

export function setSizes(count: i32, degree: i32, padded: i32, residual: i32, onFlux: i32, frequencyShift: f64): void {
  elements = count;
  nodes = ((degree + 1) * (degree + 2)) / 2;
  faceNodes = degree + 1;
  stride = 8 * padded;
  toResidual = 8 * <usize>residual;
  polesOnFlux = onFlux;
  shift = frequencyShift;
}

export function setReals(ofElements: usize, ofFaces: usize, gauss: usize): void {
  elementReals = reals + 8 * ofElements;
  faceReals = reals + 8 * ofFaces;
  toGauss = reals + 8 * gauss;
}

export function setLinks(ofElements: usize, ofFaces: usize, sides: usize, outer: usize): void {
  elementLinks = links + 4 * ofElements;
  faceLinks = links + 4 * ofFaces;
  sideNodes = links + 4 * sides;
  outerNodes = links + 4 * outer;
}

@inline function real(record: usize, place: i32): f64 {
  return load<f64>(record + 8 * place);
}

@inline function link(record: usize, place: i32): i32 {
  return load<i32>(record + 4 * place);
}

@inline function twice(record: usize, place: i32): v128 {
  return v128.load64_splat(record + 8 * place);
}

// total + a · b
@inline function madd(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

// total − a · b
@inline function msub(total: v128, a: v128, b: v128): v128 {
  return f64x2.sub(total, f64x2.mul(a, b));
}

@inline function storeFlux(flux: usize, face: usize, nx: f64, ny: f64, du: f64, dx: f64, dy: f64, scale: f64, isSplit: bool): void {
  const own = real(face, 3);
  const outer = real(face, 4);
  const upwind = real(face, 7);
  const normalJump = nx * dx + ny * dy;
  store<f64>(flux, scale * nx * (upwind * nx * du - outer * dx));
  store<f64>(flux, scale * ny * (upwind * ny * du - outer * dy), 8);
  store<f64>(flux, scale * own * nx * (upwind * outer * (isSplit ? nx * dx : normalJump) - du), 16);
  store<f64>(flux, scale * own * ny * (upwind * outer * (isSplit ? ny * dy : normalJump) - du), 24);
}

function updateFace(number: i32, values: usize, sides: usize, isSplit: bool): void {
  const face = faceReals + 64 * number;
  const incident = link(faceLinks + 8 * number, 0);
  const normals = link(faceLinks + 8 * number, 1);
  const outers = outerNodes + 4 * faceNodes * number;
  const flux = fluxes + 32 * faceNodes * number;
  const scale = real(face, 2) / (real(face, 3) + real(face, 4));
  const keepScalar = real(face, 5);
  const keepFlux = real(face, 6);
  for (let k = 0; k < faceNodes; k++) {
    const own = values + 8 * link(sides, k);
    const outer = state + 8 * <usize>link(outers, k);
    let du = keepScalar * load<f64>(outer) - load<f64>(own);
    let dx = keepFlux * load<f64>(outer + stride) - load<f64>(own + stride);
    let dy = keepFlux * load<f64>(outer + 2 * stride) - load<f64>(own + 2 * stride);
    if (incident >= 0) {
      const given = state + 8 * <usize>(incident + 3 * k);
      du += real(given, 0);
      dx += real(given, 1);
      dy += real(given, 2);
    }
    if (normals < 0) {
      storeFlux(flux + 32 * k, face, real(face, 0), real(face, 1), du, dx, dy, scale, isSplit);
    } else {
      store<f64>(scratch + 24 * k, du);
      store<f64>(scratch + 24 * k, dx, 8);
      store<f64>(scratch + 24 * k, dy, 16);
    }
  }
  if (normals < 0) return;
  for (let point = 0; point < faceNodes; point++) {
    let du: f64 = 0;
    let dx: f64 = 0;
    let dy: f64 = 0;
    for (let k = 0; k < faceNodes; k++) {
      const weight = real(toGauss, point * faceNodes + k);
      du += weight * real(scratch, 3 * k);
      dx += weight * real(scratch, 3 * k + 1);
      dy += weight * real(scratch, 3 * k + 2);
    }
    const normal = reals + 8 * <usize>(normals + 2 * point);
    storeFlux(flux + 32 * point, face, real(normal, 0), real(normal, 1), du, dx, dy, scale, isSplit);
  }
}

// The residual is stored already multiplied by the next stage's a, so that sources can simply add to it.
@inline function advance(value: usize, rate: v128): void {
  const residual = madd(v128.load(value + toResidual), f64x2.splat(dt), rate);
  // Adding and taking away a tiny number keeps a decaying field out of the slow subnormal range.
  const tiny = f64x2.splat(1e-200);
  v128.store(value, f64x2.sub(f64x2.add(madd(v128.load(value), f64x2.splat(gain), residual), tiny), tiny));
  v128.store(value + toResidual, f64x2.mul(residual, f64x2.splat(keep)));
}

@inline function stretched(rate: v128, memory: usize, sigma: v128): v128 {
  const psi = v128.load(memory);
  advance(memory, msub(f64x2.mul(sigma, rate), f64x2.add(sigma, f64x2.splat(shift)), psi));
  return f64x2.sub(rate, psi);
}

// Leaves −div w and −grad u, with the faces' terms, in the scratch.
function differentiate(values: usize, record: usize, matrices: usize, flux: usize, absorberMemory: i32): void {
  const toDs = nodes * stride;
  const step = stride;
  for (let row: usize = 0; row < step; row += 16) {
    let ur = f64x2.splat(0), us = ur, xr = ur, xs = ur, yr = ur, ys = ur;
    let column = matrices + row;
    for (let value = values, end = values + 8 * nodes; value < end; value += 8, column += step) {
      const dr = v128.load(column);
      const ds = v128.load(column + toDs);
      const u = v128.load64_splat(value);
      const wx = v128.load64_splat(value + step);
      const wy = v128.load64_splat(value + 2 * step);
      ur = madd(ur, dr, u);
      us = madd(us, ds, u);
      xr = madd(xr, dr, wx);
      xs = madd(xs, ds, wx);
      yr = madd(yr, dr, wy);
      ys = madd(ys, ds, wy);
    }
    const zero = f64x2.splat(0);
    let scalarX = msub(msub(zero, twice(record, 0), xr), twice(record, 1), xs);
    let scalarY = msub(msub(zero, twice(record, 2), yr), twice(record, 3), ys);
    let fluxX = msub(msub(zero, twice(record, 0), ur), twice(record, 1), us);
    let fluxY = msub(msub(zero, twice(record, 2), ur), twice(record, 3), us);
    column += toDs;
    for (let at = flux, end = flux + 96 * faceNodes; at < end; at += 32, column += step) {
      const lift = v128.load(column);
      scalarX = madd(scalarX, lift, v128.load64_splat(at));
      scalarY = madd(scalarY, lift, v128.load64_splat(at, 8));
      fluxX = madd(fluxX, lift, v128.load64_splat(at, 16));
      fluxY = madd(fluxY, lift, v128.load64_splat(at, 24));
    }
    if (absorberMemory >= 0) {
      const memory = state + 8 * <usize>absorberMemory + row;
      if (real(record, 8) > 0) {
        scalarX = stretched(scalarX, memory, twice(record, 8));
        fluxX = stretched(fluxX, memory + 2 * step, twice(record, 8));
      }
      if (real(record, 9) > 0) {
        scalarY = stretched(scalarY, memory + step, twice(record, 9));
        fluxY = stretched(fluxY, memory + 3 * step, twice(record, 9));
      }
    }
    v128.store(scratch + row, f64x2.add(scalarX, scalarY));
    v128.store(scratch + step + row, fluxX);
    v128.store(scratch + 2 * step + row, fluxY);
  }
}

// Two rows of a matrix times a vector.
function product(rows: usize, vector: usize): v128 {
  let total = f64x2.splat(0);
  for (let j = 0; j < nodes; j++) total = madd(total, v128.load(rows + j * stride), twice(vector, j));
  return total;
}

// Takes one field's polarization currents from its rates, and advances the poles.
function polarize(field: usize, rates: usize, memory: usize, poles: usize, count: i32): void {
  for (let pole = poles; pole < poles + 40 * count; pole += 40, memory += 2 * stride) {
    for (let row: usize = 0; row < stride; row += 16) {
      const e = v128.load(field + row);
      const current = madd(f64x2.mul(twice(pole, 0), e), twice(pole, 1), v128.load(memory + stride + row));
      const force = msub(f64x2.mul(twice(pole, 2), e), twice(pole, 3), v128.load(memory + row));
      v128.store(rates + row, f64x2.sub(v128.load(rates + row), current));
      advance(memory + row, current);
      advance(memory + stride + row, msub(force, twice(pole, 4), current));
    }
  }
}

function updateElement(element: i32): void {
  const values = state + 3 * stride * element;
  const record = elementReals + 96 * element;
  const linked = elementLinks + 32 * element;
  differentiate(values, record, reals + 8 * <usize>link(linked, 0), fluxes + 96 * faceNodes * element, link(linked, 2));

  const graded = link(linked, 1);
  const poleCount = link(linked, 5);
  for (let component = 0; component < 3; component++) {
    const field = values + component * stride;
    const rates = scratch + component * stride;
    const isFlux = component > 0 ? 1 : 0;
    if (poleCount > 0 && isFlux == polesOnFlux) {
      const memory = state + 8 * <usize>link(linked, 3) + (component - isFlux) * 2 * poleCount * stride;
      polarize(field, rates, memory, reals + 8 * <usize>link(linked, 4), poleCount);
    }
    const loss = twice(record, 6 + isFlux);
    if (graded < 0) {
      const inverse = twice(record, 4 + isFlux);
      for (let row: usize = 0; row < stride; row += 16) {
        advance(field + row, f64x2.mul(inverse, msub(v128.load(rates + row), loss, v128.load(field + row))));
      }
      continue;
    }
    const matrices = reals + 8 * <usize>graded;
    const size = nodes * stride;
    for (let row: usize = 0; row < stride && isFlux == polesOnFlux; row += 16) {
      v128.store(rates + row, msub(v128.load(rates + row), loss, product(matrices + 2 * size + row, field)));
    }
    for (let row: usize = 0; row < stride; row += 16) advance(field + row, product(matrices + isFlux * size + row, rates));
  }
}

export function stage(step: f64, b: f64, nextA: f64): void {
  dt = step;
  gain = b;
  keep = nextA;
  for (let element = 0; element < elements; element++) {
    const isSplit = link(elementLinks + 32 * element, 2) >= 0;
    for (let side = 0; side < 3; side++) {
      updateFace(3 * element + side, state + 3 * stride * element, sideNodes + 4 * faceNodes * side, isSplit);
    }
  }
  for (let element = 0; element < elements; element++) updateElement(element);
}

export function energy(): f64 {
  let total = f64x2.splat(0);
  for (let element = 0; element < elements; element++) {
    for (let component = 0; component < 3; component++) {
      const isFlux = component > 0 ? 1 : 0;
      const weight = real(elementReals + 96 * element, 10 + isFlux);
      const mass = reals + 8 * <usize>link(elementLinks + 32 * element, 6 + isFlux);
      const field = state + (3 * element + component) * stride;
      for (let row: usize = 0; row < stride && weight > 0; row += 16) {
        total = madd(total, f64x2.mul(f64x2.splat(weight), v128.load(field + row)), product(mass + row, field));
      }
    }
  }
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

// Writes each field's coefficients for polynomialAt, in the state's own layout.
export function toPowers(matrix: usize, powers: usize): void {
  for (let field: usize = 0; field < 3 * stride * elements; field += stride) {
    for (let row: usize = 0; row < stride; row += 16) {
      v128.store(powers + field + row, product(reals + 8 * matrix + row, state + field));
    }
  }
}
