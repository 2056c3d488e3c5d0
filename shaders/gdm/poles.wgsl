// The scheme of Angel and others, in increments. The twin of src/methods/gdm/kernels.ts, which explains the symbols.

override ORDER: u32;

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

fn predict(site: Site, number: u32) {
  state[site.memory] = state[planes.increment + site.node];
  if (ORDER == 2u) {
    return;
  }
  let E = state[site.node];
  let v = E - state[site.memory + 1u];
  var total = vec2f(0.0, 1.0);
  for (var pole = 0u; pole < site.terms; pole++) {
    total += secondOrder(oscillatorAt(site, pole), E, v);
  }
  let W = laplacian(site, number, 0u);
  let predicted = (W - total.x) / total.y;
  state[site.memory + 2u] = predicted;
  state[planes.scratch.x + site.node] = predicted - W;
  state[planes.scratch.y + site.node] = v + 0.5 * predicted;
}

fn correct(site: Site, number: u32) {
  let E = state[site.node];
  let v = E - state[site.memory + 1u];
  let predicted = state[site.memory + 2u];
  var W = state[planes.increment + site.node] - state[site.memory];
  var E3 = 0.0;
  if (ORDER == 4u) {
    W += laplacian(site, number, planes.scratch.x) / 12.0;
    E3 = laplacian(site, number, planes.scratch.y);
    for (var pole = 0u; pole < site.terms; pole++) {
      E3 -= thirdDerivative(oscillatorAt(site, pole), E, v, predicted);
    }
  }

  var total = vec2f(0.0, 1.0);
  for (var pole = 0u; pole < site.terms; pole++) {
    total += response(oscillatorAt(site, pole), E, v, predicted, E3);
  }
  let a = (W - total.x) / total.y;
  for (var pole = 0u; pole < site.terms; pole++) {
    let m = oscillatorAt(site, pole);
    let w = m.w + dot(response(m, E, v, predicted, E3), vec2f(1.0, a));
    state[poleMemory(site, pole)] = m.P + w;
    state[poleMemory(site, pole) + 1u] = w;
  }
  state[planes.increment + site.node] = state[site.memory] + a;
  state[site.memory + 1u] = E;
}
