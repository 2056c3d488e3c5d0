// The energy in the domain, and the largest magnitude. The twin of `survey` in src/methods/nodal-dg/solid/cpu-stepper.ts.

const THREADS = 64u;

// For each slot and workgroup, the bits of its energy and of its peak.
@group(0) @binding(0) var<storage, read_write> surveys: array<vec2u>;

// vᵀ T⁻¹ v
fn inverseForm(t: mat3x3f, v: vec3f) -> f32 {
  return dot(v, mat3x3f(cross(t[1], t[2]), cross(t[2], t[0]), cross(t[0], t[1])) * v) / determinant(t);
}

fn pointEnergy(element: u32, point: u32) -> f32 {
  let fields = atPoint(6u * element * shape.nodes, point);
  var squares = vec2f(dot(fields[0], fields[0]), dot(fields[1], fields[1]));
  var compliance = element * REALS + COMPLIANCE;
  if (linkOf(element, 0u) >= 0) {
    let tensor = u32(linkOf(element, 0u)) + TENSOR_REALS * point;
    squares = vec2f(inverseForm(tensorAt(tensor), fields[0]), inverseForm(tensorAt(tensor), fields[1]));
    compliance = tensor + 6u;
  }
  let twice = squares.x / reals[compliance] + squares.y / reals[compliance + 1u];
  return reals[element * REALS + VOLUME] * reals[shape.weights + point] * twice / 2.0;
}

@compute @workgroup_size(THREADS)
fn survey(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  var energy = 0.0;
  var peak = 0u;
  for (var i = part.x * THREADS + thread; i < shape.elements * shape.points; i += parts.x * THREADS) {
    energy += pointEnergy(i / shape.points, i % shape.points);
  }
  for (var i = part.x * THREADS + thread; i < 6u * shape.elements * shape.nodes; i += parts.x * THREADS) {
    peak = max(peak, bitcast<u32>(state[i]) & 0x7fffffffu);
  }
  let found = combine(thread, energy, peak);
  if (thread == 0u) {
    surveys[slot * parts.x + part.x] = found;
  }
}
