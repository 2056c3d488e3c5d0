// Sums the pixels' energy, and finds the largest magnitude. The twin of survey in src/overlap/cpu-stepper.ts.

const THREADS = 64u;

@group(0) @binding(0) var<storage, read_write> surveys: array<vec2u>;
@group(1) @binding(0) var<uniform> slot: u32;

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
  var peak = 0u;
  for (var node = first; node < picture.watched; node += parts.x * THREADS) {
    peak = max(peak, bitcast<u32>(state[node]) & 0x7fffffffu);
  }

  let found = combine(thread, energy, peak);
  if (thread == 0u) {
    surveys[slot * parts.x + part.x] = found;
  }
}
