// state[target] = keep * state[target] + row . (state, signals). The twin of applyRows in src/solver/rows.ts.

struct Counts {
  rows: u32,
  signals: u32,
}

@group(0) @binding(0) var<uniform> counts: Counts;
@group(0) @binding(1) var<storage, read_write> state: array<f32>;
@group(0) @binding(2) var<storage, read> offsets: array<u32>;
@group(0) @binding(3) var<storage, read> entries: array<Entry>;
@group(0) @binding(4) var<storage, read> targets: array<u32>;
@group(0) @binding(5) var<storage, read> keep: array<f32>;
@group(0) @binding(6) var<storage, read> signals: array<f32>;

fn input(column: i32) -> f32 {
  if (column >= 0) {
    return state[column];
  }
  return signals[slot * counts.signals + u32(-1 - column)];
}

@compute @workgroup_size(64)
fn updateRows(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let row = listIndex(id, workgroups);
  if (row >= counts.rows) {
    return;
  }
  var total = 0.0;
  for (var k = offsets[row]; k < offsets[row + 1u]; k++) {
    total += entries[k].weight * input(entries[k].column);
  }
  let index = targets[row];
  state[index] = keep[row] * state[index] + total;
}
