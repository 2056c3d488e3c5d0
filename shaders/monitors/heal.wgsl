// Sums recent states, for src/engine/healing.ts. The twin of `blend` in src/engine/cpu-backend.ts.

@group(0) @binding(0) var<storage, read> given: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> total: array<vec4f>;
// One for each slot.
@group(0) @binding(2) var<storage, read> weights: array<f32>;

@compute @workgroup_size(64)
fn blend(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let index = listIndex(id, workgroups);
  if (index < arrayLength(&total)) {
    total[index] += weights[slot] * given[index];
  }
}

// The sum becomes the state. This is bound with the two buffers the other way round.
@compute @workgroup_size(64)
fn adopt(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let index = listIndex(id, workgroups);
  if (index < arrayLength(&total)) {
    total[index] = given[index];
  }
}
