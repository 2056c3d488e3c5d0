// Sums the pixels' energy, and finds the largest magnitude. The twin of survey in src/overlap/cpu-stepper.ts.

const THREADS = 64u;

@group(0) @binding(0) var<storage, read_write> surveys: array<vec2u>;
@group(1) @binding(0) var<uniform> slot: u32;

var<workgroup> partials: array<vec2u, THREADS>;

@compute @workgroup_size(THREADS)
fn survey(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  let first = part.x * THREADS + thread;
  var energy = 0.0;
  for (var pixel = first; pixel < picture.pixels; pixel += parts.x * THREADS) {
    energy += energyAt(pixel);
  }
  // As integers, infinity and NaN rank above every number even under fast math.
  var peak = 0u;
  for (var node = first; node < picture.watched; node += parts.x * THREADS) {
    peak = max(peak, bitcast<u32>(state[node]) & 0x7fffffffu);
  }

  partials[thread] = vec2u(bitcast<u32>(energy), peak);
  workgroupBarrier();
  if (thread == 0u) {
    for (var other = 1u; other < THREADS; other++) {
      energy += bitcast<f32>(partials[other].x);
      peak = max(peak, partials[other].y);
    }
    surveys[slot * parts.x + part.x] = vec2u(bitcast<u32>(energy), peak);
  }
}
