// The recursive convolutions of Jenkinson and Banks. The twin of src/methods/convolution/kernels.ts, which explains the symbols.

override ORDER: u32;
override MEMORY_ORDER: u32;

struct Drude {
  omegaSquared: f32,
  gamma: f32,
  // 1 - q
  fade: f32,
  theta: f32,
}

fn drudeAt(site: Site, pole: u32) -> Drude {
  let term = terms[site.firstTerm + pole];
  return Drude(term.x, term.y, term.z, term.w);
}

fn predict(site: Site, number: u32) {
  let E = state[site.node];
  var force = 0.0;
  for (var pole = 0u; pole < site.terms; pole++) {
    let m = drudeAt(site, pole);
    force -= m.omegaSquared * (E - (state[poleMemory(site, pole)] + m.theta * E));
  }
  state[planes.scratch.x + site.node] = force;
}

fn correct(site: Site, number: u32) {
  let E = state[site.node];
  let past = vec4f(E, state[site.memory], state[site.memory + 1u], state[site.memory + 2u]);
  var omegaSquared = 0.0;
  var twice = 0.0;
  for (var pole = 0u; pole < site.terms; pole++) {
    let m = drudeAt(site, pole);
    let at = poleMemory(site, pole);
    let psi = state[at] + m.theta * E;
    let phi = state[at + 1u];
    omegaSquared += m.omegaSquared;
    twice += m.omegaSquared * (E - 2.0 * psi + phi);

    let q = 1.0 - m.fade;
    let faded = past * vec4f(1.0, q, q * q, q * q * q);
    let recent = select(0.5 * E, dot(vec4f(23.0, -11.0, 5.0, -1.0), faded) / 24.0, MEMORY_ORDER == 4u);
    state[at] = psi + (m.gamma * q * recent - m.fade * psi);
    state[at + 1u] = phi + (m.gamma * q * (psi + m.gamma * dot(vec4f(16.0, -7.0, 4.0, -1.0), faded) / 24.0) - m.fade * phi);
  }

  var change = state[planes.scratch.x + site.node];
  if (ORDER == 4u) {
    change += (2.0 * laplacian(site, number, planes.scratch.x) + omegaSquared * twice) / 12.0;
  }
  state[planes.increment + site.node] += change;
  state[site.memory] = past.x;
  state[site.memory + 1u] = past.y;
  state[site.memory + 2u] = past.z;
}
