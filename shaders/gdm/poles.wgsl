// The scheme of Angel and others, in increments. The twin of src/methods/gdm/kernels.ts, which explains the symbols.

override ORDER: u32;
override ON_FACES = false;

// As in PORTS of src/nodal/memory.ts. On a face they start at `site.node`.
const DRIVE = 0u;
const OUTPUT = 1u;
const PLAIN_CORRECTION = 2u;
const POLAR_CORRECTION = 3u;
const WAVE_RATE = 4u;
const PREDICTED_CURRENT = 5u;
const FIELD_RATE = 6u;
const LAST_DRIVE = 7u;

// One pole at one site. Its equation for the step is  γ p = F + g a.
struct Oscillator {
  A0: f32,
  A1: f32,
  B0: f32,
  B1: f32,
  P: f32,
  w: f32,
}

fn oscillatorAt(site: Site, pole: u32) -> Oscillator {
  let term = terms[site.firstTerm + pole];
  let at = poleMemory(site, pole);
  return Oscillator(term.x, term.y, term.z, term.w, state[at], state[at + 1u]);
}

// (F/γ, g/γ) at order 2, from (23).
fn secondOrder(m: Oscillator, E: f32, v: f32) -> vec2f {
  return vec2f(m.A0 * E - m.B0 * m.P + m.A1 * v - m.B1 * m.w, 0.5 * m.A1) / (1.0 + 0.5 * m.B1);
}

// dt³ P_ttt, from (37).
fn thirdDerivative(m: Oscillator, E: f32, v: f32, predicted: f32) -> f32 {
  let Pt = m.w + 0.5 * dot(secondOrder(m, E, v), vec2f(1.0, predicted));
  let Et = v + 0.5 * predicted;
  return (m.B1 * m.B1 - m.B0) * Pt + m.B1 * (m.B0 * m.P - m.A0 * E) + (m.A0 - m.A1 * m.B1) * Et + m.A1 * predicted;
}

// (F/γ, g/γ) at the scheme's order. Order 4 is (35).
fn response(m: Oscillator, E: f32, v: f32, predicted: f32, E3: f32) -> vec2f {
  if (ORDER == 2u) {
    return secondOrder(m, E, v);
  }
  let gamma = 1.0 + 0.5 * m.B1;
  let correction = vec2f(m.B1 * thirdDerivative(m, E, v, predicted) - m.A1 * E3, m.A0) / 12.0;
  return (gamma * secondOrder(m, E, v) + correction) / (gamma + m.B0 / 12.0);
}

fn solveSecondOrder(site: Site, E: f32, v: f32, W: f32) -> f32 {
  var total = vec2f(0.0, 1.0);
  for (var pole = 0u; pole < site.terms; pole++) {
    total += secondOrder(oscillatorAt(site, pole), E, v);
  }
  return (W - total.x) / total.y;
}

// Moves the poles on a step, and returns a and the change in ΣP. `waveRate` is dt³ c² Δ₂ E_t.
fn advancePoles(site: Site, E: f32, v: f32, W: f32, waveRate: f32) -> vec2f {
  let predicted = state[site.memory + 2u];
  var E3 = waveRate;
  if (ORDER == 4u) {
    for (var pole = 0u; pole < site.terms; pole++) {
      E3 -= thirdDerivative(oscillatorAt(site, pole), E, v, predicted);
    }
  }

  var total = vec2f(0.0, 1.0);
  for (var pole = 0u; pole < site.terms; pole++) {
    total += response(oscillatorAt(site, pole), E, v, predicted, E3);
  }
  let a = (W - total.x) / total.y;
  var current = 0.0;
  for (var pole = 0u; pole < site.terms; pole++) {
    let m = oscillatorAt(site, pole);
    let w = m.w + dot(response(m, E, v, predicted, E3), vec2f(1.0, a));
    state[poleMemory(site, pole)] = m.P + w;
    state[poleMemory(site, pole) + 1u] = w;
    current += w;
  }
  return vec2f(a, current);
}

fn predictAtNode(site: Site, number: u32) {
  state[site.memory] = state[planes.increment + site.node];
  if (ORDER == 2u) {
    return;
  }
  let E = state[site.node];
  let v = E - state[site.memory + 1u];
  let W = laplacian(site, number, 0u);
  let predicted = solveSecondOrder(site, E, v, W);
  state[site.memory + 2u] = predicted;
  state[planes.scratch.x + site.node] = predicted - W;
  state[planes.scratch.y + site.node] = v + 0.5 * predicted;
}

fn correctAtNode(site: Site, number: u32) {
  let E = state[site.node];
  var W = state[planes.increment + site.node] - state[site.memory];
  var waveRate = 0.0;
  if (ORDER == 4u) {
    W += laplacian(site, number, planes.scratch.x) / 12.0;
    waveRate = laplacian(site, number, planes.scratch.y);
  }
  let a = advancePoles(site, E, E - state[site.memory + 1u], W, waveRate).x;
  state[planes.increment + site.node] = state[site.memory] + a;
  state[site.memory + 1u] = E;
}

fn predictAtFace(site: Site) {
  if (ORDER == 2u) {
    return;
  }
  let v = state[site.memory + 1u];
  let drive = state[site.node + DRIVE];
  let W = drive - state[site.node + LAST_DRIVE];
  let predicted = solveSecondOrder(site, state[site.memory], v, W);
  state[site.memory + 2u] = predicted;
  state[site.node + LAST_DRIVE] = drive;
  state[site.node + PREDICTED_CURRENT] += W - predicted;
  state[site.node + FIELD_RATE] = v + 0.5 * predicted;
}

fn correctAtFace(site: Site) {
  let E = state[site.memory];
  let v = state[site.memory + 1u];
  var W = state[site.node + DRIVE] - v;
  for (var pole = 0u; pole < site.terms; pole++) {
    W -= state[poleMemory(site, pole) + 1u];
  }
  var polarCorrection = 0.0;
  var waveRate = 0.0;
  if (ORDER == 4u) {
    polarCorrection = state[site.node + POLAR_CORRECTION];
    W += state[site.node + PLAIN_CORRECTION] + polarCorrection;
    waveRate = state[site.node + WAVE_RATE];
  }
  let outcome = advancePoles(site, E, v, W, waveRate);
  state[site.node + OUTPUT] = polarCorrection - outcome.y;
  state[site.memory + 1u] = v + outcome.x;
  state[site.memory] = E + (v + outcome.x);
}

fn predict(site: Site, number: u32) {
  if (ON_FACES) {
    predictAtFace(site);
  } else {
    predictAtNode(site, number);
  }
}

fn correct(site: Site, number: u32) {
  if (ON_FACES) {
    correctAtFace(site);
  } else {
    correctAtNode(site, number);
  }
}
