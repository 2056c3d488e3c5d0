// One step of a scheme for u_tt = c² Δu, in two passes. The twin of src/nodal/step.as.

struct Tap {
  // The weights of u and w in the change in u, and then in the change in w.
  weights: vec4f,
  // To the neighbour, going forwards round the torus.
  shift: vec2u,
}

// The neighbours in each material's stencil.
override TAPS: u32;
// A leapfrog scheme reads only u at its neighbours, so it can add straight to w.
override LEAPFROG: bool;

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<uniform> starts: Starts;
@group(0) @binding(2) var<storage, read> kinds: array<u32>;
@group(0) @binding(3) var<storage, read> palette: array<Kind>;
@group(0) @binding(4) var<storage, read_write> state: array<f32>;
@group(0) @binding(5) var<storage, read> taps: array<Tap>;
// The sponge's factor for each column, and then for each row.
@group(0) @binding(6) var<storage, read> decays: array<f32>;

// (u, w)
fn valuesAt(node: u32) -> vec2f {
  if (LEAPFROG) {
    return vec2f(state[node], 0.0);
  }
  return vec2f(state[node], state[cellCount() + node]);
}

// Weights apply to differences from the centre, so a constant field stays exactly constant in float32.
@compute @workgroup_size(32, 4)
fn applyStencil(@builtin(global_invocation_id) id: vec3u) {
  let cell = id.xy;
  if (any(cell >= grid.size)) {
    return;
  }
  let node = nodeIndex(cell);
  let stencil = kindAt(node).stencil;
  if (stencil < 0) {
    return;
  }
  let centre = valuesAt(node);
  var change = vec2f(0.0);
  for (var k = 0u; k < TAPS; k++) {
    let weights = taps[u32(stencil) * TAPS + k].weights;
    let ahead = cell + taps[k].shift;
    let difference = valuesAt(nodeIndex(select(ahead, ahead - grid.size, ahead >= grid.size))) - centre;
    change += vec2f(dot(weights.xy, difference), dot(weights.zw, difference));
  }
  if (LEAPFROG) {
    state[cellCount() + node] += change.y;
  } else {
    state[starts.change + node] = change.x;
    state[starts.change + cellCount() + node] = change.y;
  }
}

@compute @workgroup_size(32, 4)
fn commit(@builtin(global_invocation_id) id: vec3u) {
  let cell = id.xy;
  if (any(cell >= grid.size)) {
    return;
  }
  let node = nodeIndex(cell);
  let decay = decays[cell.x] * decays[grid.size.x + cell.y];
  let u = state[node];
  let w = state[cellCount() + node];
  var change = vec2f(0.0);
  if (!LEAPFROG) {
    change = vec2f(state[starts.change + node], state[starts.change + cellCount() + node]);
  }
  state[2u * cellCount() + node] += u;
  state[node] = decay * (u + (w + change.x));
  if (!LEAPFROG || decay < 1.0) {
    state[cellCount() + node] = decay * (w + change.y);
  }
}
