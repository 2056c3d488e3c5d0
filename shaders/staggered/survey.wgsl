// One cell's part in shaders/survey/reduce.wgsl. The twin of `survey` in src/staggered/cpu-stepper.ts.

// Adds weight * state[a] * state[b] to the energy.
struct EnergyTerm {
  a: u32,
  b: u32,
  weight: f32,
}

override LOSSY: bool;

@group(0) @binding(3) var<uniform> grid: Grid;
@group(0) @binding(4) var<storage, read> state: array<f32>;
@group(0) @binding(5) var<storage, read> gain: array<f32>;
@group(0) @binding(6) var<storage, read> loss: array<f32>;
@group(0) @binding(7) var<storage, read> terms: array<EnergyTerm>;
// For each slot and workgroup, the bits of its energy and of its peak.
@group(0) @binding(8) var<storage, read_write> surveys: array<vec2u>;

// Twice the energy that one unknown stores, over dt.
fn stored(index: u32) -> f32 {
  if (gain[index] <= 0.0) {
    return 0.0;
  }
  var weight = 1.0;
  if (LOSSY) {
    weight -= 0.5 * loss[index];
  }
  return weight * state[index] * state[index] / gain[index];
}

fn nodeEnergy(cell: vec2u) -> f32 {
  return 0.5 * grid.dt * stored(nodeIndex(cell));
}

// The cross term makes up for the half step between flux and scalar, so that the sum is exactly conserved.
fn faceEnergy(cell: vec2u, axis: u32) -> f32 {
  let face = faceIndex(cell, axis);
  let neighbour = select(cell, before(cell), vec2(axis == 0u, axis == 1u));
  let slope = (state[nodeIndex(cell)] - state[nodeIndex(neighbour)]) * grid.inverseSpacing[axis];
  return 0.5 * grid.dt * (stored(face) - state[face] * slope);
}

fn cellPeak(node: u32) -> u32 {
  return max(magnitudeBits(node), max(magnitudeBits(cellCount() + node), magnitudeBits(2u * cellCount() + node)));
}

fn stateAt(index: u32) -> f32 {
  return state[index];
}

// The listed terms and the poles belong to no cell, so each thread takes a share of them.
@compute @workgroup_size(THREADS)
fn surveyWithLists(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  let first = part.x * THREADS + thread;
  let stride = parts.x * THREADS;
  var energy = 0.0;
  for (var k = first; k < grid.energyTerms; k += stride) {
    energy += terms[k].weight * state[terms[k].a] * state[terms[k].b];
  }
  for (var site = first; site < sites.count; site += stride) {
    energy += polarizationEnergy(site);
  }
  reduceCells(thread, part.x, parts.x, energy);
}
