// One Runge-Kutta stage: destination = y + span * A * source, for a table of stencils. The twin of src/stencil/stage.as.

struct Stage {
  size: u32,
  // Where the registers start in the state. y starts at 0.
  destination: u32,
  source: u32,
  span: f32,
}

@group(0) @binding(0) var<uniform> stage: Stage;
@group(0) @binding(1) var<storage, read_write> state: array<f32>;
// For each unknown, its stencil plus 1, or 0 if it is dead. All the regular unknowns of a row share one stencil.
@group(0) @binding(2) var<storage, read> stencils: array<u32>;
@group(0) @binding(3) var<storage, read> offsets: array<u32>;
// Their columns are counted from the unknown.
@group(0) @binding(4) var<storage, read> entries: array<Entry>;

@compute @workgroup_size(64)
fn advance(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let index = listIndex(id, workgroups);
  if (index >= stage.size) {
    return;
  }
  let stencil = stencils[index];
  if (stencil == 0u) {
    state[stage.destination + index] = 0.0;
    return;
  }
  let centre = i32(stage.source + index);
  let end = offsets[stencil];
  var rate = 0.0;
  for (var k = offsets[stencil - 1u]; k < end; k++) {
    rate += entries[k].weight * state[centre + entries[k].column];
  }
  state[stage.destination + index] = state[index] + stage.span * rate;
}
