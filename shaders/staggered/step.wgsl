// One leapfrog step of  b dw/dt = -grad u,  a du/dt = -div w.  The twin of src/staggered/cpu-stepper.ts.

// One line of the convolutional absorbing layer.
struct Stretch {
  decay: f32,
  response: f32,
  // 1/kappa - 1
  squeeze: f32,
  // The line's number within its axis's absorbers, or -1 outside them.
  line: f32,
}

// Lossless scenes have no `loss` array to read.
override LOSSY: bool = false;
// The shape of a workgroup.
override ACROSS = 32u;
override UP = 4u;

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<storage, read_write> state: array<f32>;
@group(0) @binding(2) var<storage, read> gain: array<f32>;
@group(0) @binding(3) var<storage, read> loss: array<f32>;
// For each column and then each row: its faces' entry and its nodes'.
@group(0) @binding(4) var<storage, read> stretches: array<Stretch>;

const FACES = 0u;
const NODES = 1u;

// What the absorber adds to a difference across `axis`.
fn absorbed(difference: f32, cell: vec2u, axis: u32, site: u32) -> f32 {
  let stretch = stretches[2u * (axis * grid.size.x + cell[axis]) + site];
  if (stretch.line < 0.0) {
    return 0.0;
  }
  let line = u32(stretch.line);
  let within = select(line * grid.size.x + cell.x, cell.y * grid.absorbing.x + line, axis == 0u);
  let index = grid.memoryStart[axis] + site * grid.absorbing[axis] * grid.size[1u - axis] + within;
  let memory = stretch.decay * state[index] + stretch.response * difference;
  state[index] = memory;
  return stretch.squeeze * difference + memory;
}

fn derivative(difference: f32, cell: vec2u, axis: u32, site: u32) -> f32 {
  return (difference + absorbed(difference, cell, axis, site)) * grid.inverseSpacing[axis];
}

fn advance(index: u32, rate: f32) {
  var change = gain[index] * rate;
  if (LOSSY) {
    change += loss[index] * state[index];
  }
  // Zero gain marks metal. Clearing it here removes the field under an object drawn in mid-run.
  state[index] = select(0.0, state[index] - change, gain[index] > 0.0);
}

fn updateFlux(cell: vec2u) {
  let low = before(cell);
  let here = state[nodeIndex(cell)];
  advance(faceIndex(cell, 0u), derivative(here - state[nodeIndex(vec2u(low.x, cell.y))], cell, 0u, FACES));
  advance(faceIndex(cell, 1u), derivative(here - state[nodeIndex(vec2u(cell.x, low.y))], cell, 1u, FACES));
}

fn updateScalar(cell: vec2u) {
  let high = after(cell);
  let acrossX = state[faceIndex(vec2u(high.x, cell.y), 0u)] - state[faceIndex(cell, 0u)];
  let acrossY = state[faceIndex(vec2u(cell.x, high.y), 1u)] - state[faceIndex(cell, 1u)];
  advance(nodeIndex(cell), derivative(acrossX, cell, 0u, NODES) + derivative(acrossY, cell, 1u, NODES));
}

@compute @workgroup_size(ACROSS, UP)
fn advanceFlux(@builtin(global_invocation_id) id: vec3u) {
  if (all(id.xy < grid.size)) {
    updateFlux(id.xy);
  }
}

@compute @workgroup_size(ACROSS, UP)
fn advanceScalar(@builtin(global_invocation_id) id: vec3u) {
  if (all(id.xy < grid.size)) {
    updateScalar(id.xy);
  }
}
