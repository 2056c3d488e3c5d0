/**
 * The scheme of Angel and others for E_tt = c²ΔE − Σ P_tt and P_tt + b1 P_t + b0 P = a0 E + a1 E_t, in increments,
 * which keep their digits in float32. The twin of `shaders/gdm/poles.wgsl`.
 *
 * v and w are the last step's changes in E and P, and a and p are the second differences to be found. Each pole's equation
 * is γ p = F + g a, and the wave's is a + Σ p = W. (A0, A1, B0, B1) are the pole's coefficients in units of Δt.
 * A site's own memory holds the node's increment before the stencil added W to it, the previous E, and the predicted a.
 * On a face it holds E, v and the predicted a, and W is the change in the drive.
 */
import code from "../../../shaders/gdm/poles.wgsl?raw";
import {
  laplacian,
  type Memory,
  type MemoryKernels,
  OWN_VALUES,
  PORTS,
  SITE_STRIDE,
  TERM_STRIDE,
} from "../../nodal/memory";

/** Each pole's F/γ and g/γ at the site in hand, and its Δt³ P_ttt. No material has this many poles. */
const [forces, gains, thirds] = [0, 1, 2].map(() => new Float64Array(4096));

/** Sets `forces` and `gains` by (23). */
function secondOrder({ sites, terms }: Memory, state: Float64Array, at: number, E: number, v: number): void {
  for (let pole = 0; pole < sites[at + 3]; pole++) {
    const term = TERM_STRIDE * (sites[at + 2] + pole);
    const memory = sites[at + 1] + OWN_VALUES + 2 * pole;
    const inverse = 1 / (1 + terms[term + 3] / 2);
    forces[pole] =
      inverse *
      (terms[term] * E +
        terms[term + 1] * v -
        terms[term + 2] * state[memory] -
        terms[term + 3] * state[memory + 1]);
    gains[pole] = (inverse * terms[term + 1]) / 2;
  }
}

/** Raises `forces` and `gains` to order 4, by (35), (37) and (39). `waveRate` is Δt³ c² Δ₂ E_t. */
function fourthOrder(
  { sites, terms }: Memory,
  state: Float64Array,
  at: number,
  E: number,
  v: number,
  waveRate: number,
): void {
  const predicted = state[sites[at + 1] + 2];
  const Et = v + predicted / 2;
  let E3 = waveRate;
  for (let pole = 0; pole < sites[at + 3]; pole++) {
    const term = TERM_STRIDE * (sites[at + 2] + pole);
    const memory = sites[at + 1] + OWN_VALUES + 2 * pole;
    const A0 = terms[term];
    const A1 = terms[term + 1];
    const B0 = terms[term + 2];
    const B1 = terms[term + 3];
    const Pt = state[memory + 1] + (forces[pole] + gains[pole] * predicted) / 2;
    thirds[pole] =
      (B1 * B1 - B0) * Pt + B1 * (B0 * state[memory] - A0 * E) + (A0 - A1 * B1) * Et + A1 * predicted;
    E3 -= thirds[pole];
  }
  for (let pole = 0; pole < sites[at + 3]; pole++) {
    const term = TERM_STRIDE * (sites[at + 2] + pole);
    const gamma = 1 + terms[term + 3] / 2;
    const inverse = 1 / (gamma + terms[term + 2] / 12);
    forces[pole] =
      inverse * (gamma * forces[pole] + (terms[term + 3] * thirds[pole] - terms[term + 1] * E3) / 12);
    gains[pole] = inverse * (gamma * gains[pole] + terms[term] / 12);
  }
}

function solve(W: number, poles: number): number {
  let inertia = 1;
  for (let pole = 0; pole < poles; pole++) {
    W -= forces[pole];
    inertia += gains[pole];
  }
  return W / inertia;
}

/** Moves the poles on a step, and returns the change in ΣP. */
function advancePoles({ sites }: Memory, state: Float64Array, at: number, a: number): number {
  let current = 0;
  for (let pole = 0, P = sites[at + 1] + OWN_VALUES; pole < sites[at + 3]; pole++, P += 2) {
    state[P + 1] += forces[pole] + gains[pole] * a;
    state[P] += state[P + 1];
    current += state[P + 1];
  }
  return current;
}

function predictAtNodes(memory: Memory, state: Float64Array, cells: number): void {
  const { sites, scratch } = memory;
  const isFourthOrder = memory.constants.ORDER === 4;
  for (let site = 0, at = 0; at < sites.length; site++, at += SITE_STRIDE) {
    const node = sites[at];
    const own = sites[at + 1];
    state[own] = state[cells + node];
    if (!isFourthOrder) continue;
    const v = state[node] - state[own + 1];
    const W = laplacian(memory, state, site, 0);
    secondOrder(memory, state, at, state[node], v);
    const predicted = solve(W, sites[at + 3]);
    state[own + 2] = predicted;
    // The plain stencil already has Δ₂ of W, so only the poles' share of (32)'s correction is left.
    state[scratch[0] + node] = predicted - W;
    state[scratch[1] + node] = v + predicted / 2;
  }
}

function correctAtNodes(memory: Memory, state: Float64Array, cells: number): void {
  const { sites, scratch } = memory;
  const isFourthOrder = memory.constants.ORDER === 4;
  for (let site = 0, at = 0; at < sites.length; site++, at += SITE_STRIDE) {
    const node = sites[at];
    const own = sites[at + 1];
    const E = state[node];
    const v = E - state[own + 1];
    let W = state[cells + node] - state[own];
    secondOrder(memory, state, at, E, v);
    if (isFourthOrder) {
      W += laplacian(memory, state, site, scratch[0]) / 12;
      fourthOrder(memory, state, at, E, v, laplacian(memory, state, site, scratch[1]));
    }
    const a = solve(W, sites[at + 3]);
    advancePoles(memory, state, at, a);
    state[cells + node] = state[own] + a;
    state[own + 1] = E;
  }
}

function predictAtFaces(memory: Memory, state: Float64Array): void {
  const { sites } = memory;
  if (memory.constants.ORDER === 2) return;
  for (let at = 0; at < sites.length; at += SITE_STRIDE) {
    const ports = sites[at];
    const own = sites[at + 1];
    const W = state[ports + PORTS.drive] - state[ports + PORTS.lastDrive];
    secondOrder(memory, state, at, state[own], state[own + 1]);
    const predicted = solve(W, sites[at + 3]);
    state[own + 2] = predicted;
    state[ports + PORTS.lastDrive] = state[ports + PORTS.drive];
    state[ports + PORTS.predictedCurrent] += W - predicted;
    state[ports + PORTS.fieldRate] = state[own + 1] + predicted / 2;
  }
}

function correctAtFaces(memory: Memory, state: Float64Array): void {
  const { sites } = memory;
  const isFourthOrder = memory.constants.ORDER === 4;
  for (let at = 0; at < sites.length; at += SITE_STRIDE) {
    const ports = sites[at];
    const own = sites[at + 1];
    const E = state[own];
    const v = state[own + 1];
    const polarCorrection = isFourthOrder ? state[ports + PORTS.polarCorrection] : 0;
    // The last drive was v + Σ w. Taking it from them keeps round-off from adding up.
    let W = state[ports + PORTS.drive] - v;
    for (let pole = 0; pole < sites[at + 3]; pole++) W -= state[own + OWN_VALUES + 2 * pole + 1];
    secondOrder(memory, state, at, E, v);
    if (isFourthOrder) {
      W += state[ports + PORTS.plainCorrection] + polarCorrection;
      fourthOrder(memory, state, at, E, v, state[ports + PORTS.waveRate]);
    }
    const a = solve(W, sites[at + 3]);
    state[ports + PORTS.output] = polarCorrection - advancePoles(memory, state, at, a);
    state[own + 1] = v + a;
    state[own] = E + (v + a);
  }
}

export const kernels: MemoryKernels = {
  predict: (memory, state, cells) =>
    (memory.constants.ON_FACES ? predictAtFaces : predictAtNodes)(memory, state, cells),
  correct: (memory, state, cells) =>
    (memory.constants.ON_FACES ? correctAtFaces : correctAtNodes)(memory, state, cells),
  code,
};
