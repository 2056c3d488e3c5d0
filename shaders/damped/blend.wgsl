// A weighted sum of two registers. The twin of blend in src/methods/damped/cpu-stepper.ts.

struct Blend {
  size: u32,
  // Where the three registers start.
  destination: u32,
  first: u32,
  second: u32,
  weights: vec2f,
}

@group(0) @binding(0) var<uniform> blend: Blend;
@group(0) @binding(1) var<storage, read_write> state: array<f32>;

@compute @workgroup_size(64)
fn blendRegisters(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let i = listIndex(id, workgroups);
  if (i < blend.size) {
    state[blend.destination + i] = dot(blend.weights, vec2f(state[blend.first + i], state[blend.second + i]));
  }
}
