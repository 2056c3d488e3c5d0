// The regular part of a step, in AssemblyScript. The twin of shaders/staggered/step.wgsl.
// Every `usize` is a byte address, or a distance in bytes.
import { add, damp, get, getOne, mul, put, REAL, splat, sub, total, trim, VECTOR } from "../solver/lanes";
import { coefficient, stretch } from "./stretch";

export { peakOf } from "../solver/lanes";
export { applyRows, configure as configureRows } from "../solver/rows";
export { configurePoles, polarize } from "./polarize";

let state: usize = 0;
// From a value in the state to its gain, and to its loss. A lossless scene has no losses, and `toLoss` is 0.
let toGain: usize = 0;
let toLoss: usize = 0;
let row: usize = 0;
// From a cell's u to its x flux, and from that to its y flux.
let plane: usize = 0;
let inverseX: f64 = 0;
let inverseY: f64 = 0;
let profiles: usize = 0;
let profileRow: usize = 0;

// The fields of a run, and its kinds, as in runs.ts.
const KIND = 0;
const FIRST = 1;
const COUNT = 2;
const TO_X = 3;
const TO_Y = 4;
const MEMORY = 3;
const PROFILE = 4;
const RUN_BYTES = 20;
const UNIFORM = 0;
const ABSORBER_X = 2;

export function configure(values: usize, gains: usize, losses: usize, width: usize, height: usize, hx: f64, hy: f64, table: usize, longest: usize): void {
  state = values;
  toGain = gains - values;
  toLoss = losses ? losses - values : 0;
  row = REAL * width;
  plane = row * height;
  inverseX = 1 / hx;
  inverseY = 1 / hy;
  profiles = table;
  profileRow = REAL * longest;
}

@inline function field(run: usize, number: usize): usize {
  return REAL * load<i32>(run + 4 * number);
}

@inline function subtract(value: usize, change: v128, left: usize): void {
  put(value, sub(get(value), change), left);
}

@inline function advance(value: usize, rate: v128, left: usize): void {
  const change = mul(get(value + toGain), rate);
  subtract(value, toLoss ? add(change, mul(get(value + toLoss), get(value))) : change, left);
}

// The faces obey b ∂w/∂t = −grad u, and the nodes a ∂u/∂t = −div w. This takes each cell's own coefficients.
@inline function updateMixed(u: usize, end: usize, toX: usize, toY: usize, isFaces: bool): void {
  for (; u < end; u += VECTOR) {
    const x = u + plane;
    const y = x + plane;
    const acrossX = mul(splat(inverseX), isFaces ? sub(get(u), get(u + toX)) : sub(get(x + toX), get(x)));
    const acrossY = mul(splat(inverseY), isFaces ? sub(get(u), get(u + toY)) : sub(get(y + toY), get(y)));
    if (isFaces) {
      advance(x, acrossX, end - u);
      advance(y, acrossY, end - u);
    } else {
      advance(u, add(acrossX, acrossY), end - u);
    }
  }
}

// At least one whole vector, with the coefficients in registers. Gives where it stopped.
@inline function updateUniform(u: usize, end: usize, toX: usize, toY: usize, isFaces: bool, isLossy: bool): usize {
  const toFluxX = plane;
  const toFluxY = 2 * plane;
  const gainX = splat(load<real>(u + toGain + (isFaces ? toFluxX : 0)) * inverseX);
  const gainY = splat(load<real>(u + toGain + (isFaces ? toFluxY : 0)) * inverseY);
  const lossX = getOne(u + toLoss + (isFaces ? toFluxX : 0));
  const lossY = getOne(u + toLoss + (isFaces ? toFluxY : 0));
  const toNextX = isFaces ? toX : toFluxX + toX;
  const toNextY = isFaces ? toY : toFluxY + toY;
  const last = end - VECTOR;
  do {
    const here = get(u);
    const fluxX = get(u + toFluxX);
    const fluxY = get(u + toFluxY);
    const nextX = get(u + toNextX);
    const nextY = get(u + toNextY);
    if (isFaces) {
      v128.store(u + toFluxX, sub(damp(fluxX, lossX, isLossy), mul(gainX, sub(here, nextX))));
      v128.store(u + toFluxY, sub(damp(fluxY, lossY, isLossy), mul(gainY, sub(here, nextY))));
    } else {
      v128.store(u, sub(damp(here, lossX, isLossy), add(mul(gainX, sub(nextX, fluxX)), mul(gainY, sub(nextY, fluxY)))));
    }
    u += VECTOR;
  } while (u <= last);
  return u;
}

// Adds the absorber's share of the derivative across x or y.
@inline function absorb(run: usize, u: usize, end: usize, isFaces: bool, isAcrossX: bool): void {
  const toFlux = isAcrossX ? plane : 2 * plane;
  const toNext = isAcrossX ? REAL : row;
  const toHigh = isFaces ? 0 : toFlux + toNext;
  const toTarget = isFaces ? toFlux : 0;
  const toMemory = state + field(run, MEMORY) - u;
  const gains = toTarget + toGain;
  const gap = profileRow;
  const inverse = splat(isAcrossX ? inverseX : inverseY);
  let profile = profiles + field(run, PROFILE);
  do {
    const difference = sub(get(u + toHigh), get(u + toHigh - toNext));
    const decay = coefficient(profile, isAcrossX);
    const response = coefficient(profile + gap, isAcrossX);
    const squeeze = coefficient(profile + 2 * gap, isAcrossX);
    const extra = stretch(difference, u + toMemory, decay, response, squeeze, end - u);
    subtract(u + toTarget, mul(mul(get(u + gains), inverse), extra), end - u);
    if (isAcrossX) profile += VECTOR;
    u += VECTOR;
  } while (u < end);
}

@inline function update(run: usize, endOfRuns: usize, isFaces: bool): void {
  for (; run < endOfRuns; run += RUN_BYTES) {
    const kind = load<i32>(run + 4 * KIND);
    let u = state + field(run, FIRST);
    const end = u + field(run, COUNT);
    if (kind == ABSORBER_X) absorb(run, u, end, isFaces, true);
    else if (kind > ABSORBER_X) absorb(run, u, end, isFaces, false);
    else {
      const toX = field(run, TO_X);
      const toY = field(run, TO_Y);
      if (kind == UNIFORM && toLoss) u = updateUniform(u, end, toX, toY, isFaces, true);
      else if (kind == UNIFORM) u = updateUniform(u, end, toX, toY, isFaces, false);
      updateMixed(u, end, toX, toY, isFaces);
    }
  }
}

export function updateFaces(runs: usize, end: usize): void {
  update(runs, end, true);
}

export function updateNodes(runs: usize, end: usize): void {
  update(runs, end, false);
}

// Twice the energy over dt in `count` values of one component, from the cell `first` on. On faces, the slope of u
// towards the cell `back` makes up for the half step between flux and scalar. The twin of shaders/staggered/survey.wgsl.
export function energyAlong(component: usize, first: usize, count: usize, back: i32, inverse: f64): f64 {
  const zero = splat(0);
  let sum = zero;
  for (let u = state + REAL * first, end = u + REAL * count; u < end; u += VECTOR) {
    const at = u + component * plane;
    const value = get(at);
    const gain = get(at + toGain);
    const weighted = toLoss ? sub(value, mul(mul(splat(0.5), get(at + toLoss)), value)) : value;
    const slope = mul(splat(inverse), sub(get(u), get(u + REAL * back)));
    const energy = mul(value, sub(v128.div<real>(weighted, gain), slope));
    sum = add(sum, trim(v128.and(energy, v128.ne<real>(gain, zero)), end - u));
  }
  return total(sum);
}
