// The heat held and the largest temperature. The twin of survey in src/methods/heat/cpu-stepper.ts.

const THREADS = 64u;
const INFINITY_BITS = 0x7f800000u;
override WORST_RESIDUAL: f32;

@group(0) @binding(0) var<uniform> box: Box;
@group(0) @binding(1) var<storage, read> state: array<f32>;
@group(0) @binding(2) var<storage, read> memory: array<u32>;
@group(0) @binding(3) var<storage, read_write> surveys: array<vec2u>;
@group(0) @binding(4) var<uniform> places: Places;
@group(1) @binding(0) var<uniform> slot: u32;

@compute @workgroup_size(THREADS)
fn survey(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  var held = 0.0;
  var peak = select(0u, INFINITY_BITS, memory[places.shortfall] > bitcast<u32>(WORST_RESIDUAL));
  for (var node = part.x * THREADS + thread; node < nodeCount(); node += parts.x * THREADS) {
    held += state[nodeCount() + node] * state[node];
    peak = max(peak, bitcast<u32>(state[node]) & 0x7fffffffu);
  }
  let cell = box.spacing * box.spacing * select(1.0, box.spacing, box.cellsHigh > 0u);
  let found = combine(thread, held * cell, peak);
  if (thread == 0u) {
    surveys[slot * parts.x + part.x] = found;
  }
}
