// state[target] = keep * state[target] + row . (state, signals). The twin of applyRows in src/solver/rows.ts.

struct Counts {
  rows: u32,
  signals: u32,
}

@group(0) @binding(0) var<uniform> counts: Counts;
@group(0) @binding(1) var<storage, read> offsets: array<u32>;
@group(0) @binding(2) var<storage, read> entries: array<Entry>;
// For each row, its target as the column and `keep` as the weight.
@group(0) @binding(7) var<storage, read> targets: array<Entry>;
@group(0) @binding(8) var<storage, read> signals: array<f32>;

fn input(column: i32) -> f32 {
  if (column >= 0) {
    return stateAt(u32(column));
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
  let index = u32(targets[row].column);
  setState(index, targets[row].weight * stateAt(index) + total);
}
