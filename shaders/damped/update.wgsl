// A kick in place, or a slope into another register. See Update in src/methods/damped/data.ts.

struct Update {
  // Where the two registers start.
  destination: u32,
  source: u32,
  onScalar: u32,
  onFlux: u32,
  carry: f32,
  length: f32,
  linear: f32,
  quadratic: f32,
}

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<uniform> update: Update;
@group(0) @binding(2) var<storage, read_write> state: array<f32>;
@group(0) @binding(3) var<storage, read> gain: array<f32>;
@group(0) @binding(4) var<storage, read> rate: array<f32>;

fn advance(index: u32, derivative: f32) {
  let r = rate[index];
  let value = state[update.source + index];
  let span = update.length / (1.0 + r * (update.linear + r * update.quadratic));
  let moved = update.carry * value - span * (gain[index] * derivative + r * value);
  state[update.destination + index] = select(0.0, moved, gain[index] > 0.0);
}

@compute @workgroup_size(32, 4)
fn updateCells(@builtin(global_invocation_id) id: vec3u) {
  let cell = id.xy;
  if (any(cell >= grid.size)) {
    return;
  }
  if (update.onScalar != 0u) {
    advance(nodeIndex(cell), divergence(update.source, cell));
  }
  if (update.onFlux != 0u) {
    advance(faceIndex(cell, 0u), slope(update.source, cell, 0u));
    advance(faceIndex(cell, 1u), slope(update.source, cell, 1u));
  }
}
