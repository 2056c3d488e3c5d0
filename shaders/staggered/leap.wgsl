// Several whole steps of a small grid in one workgroup, where starting a dispatch would cost more than running it.
// The rows are those of shaders/rows/update.wgsl, with the three stages end to end.

override THREADS: u32;
override STEPS: u32;

struct Stages {
  // Where the rows of the flux, of the gathering and of the scalar end.
  ends: vec3u,
  signals: u32,
}

@group(0) @binding(5) var<uniform> stages: Stages;
@group(0) @binding(6) var<storage, read> offsets: array<u32>;
@group(0) @binding(7) var<storage, read> entries: array<Entry>;
@group(0) @binding(8) var<storage, read> targets: array<Entry>;
@group(0) @binding(9) var<storage, read> signals: array<f32>;

fn applyRows(first: u32, end: u32, step: u32) {
  for (var row = first; row < end; row += THREADS) {
    var total = 0.0;
    for (var k = offsets[row]; k < offsets[row + 1u]; k++) {
      let column = entries[k].column;
      if (column >= 0) {
        total += entries[k].weight * state[column];
      } else {
        total += entries[k].weight * signals[(slot + step) * stages.signals + u32(-1 - column)];
      }
    }
    let index = targets[row].column;
    state[index] = targets[row].weight * state[index] + total;
  }
}

@compute @workgroup_size(THREADS)
fn leap(@builtin(local_invocation_index) thread: u32) {
  for (var step = 0u; step < STEPS; step++) {
    for (var node = thread; node < cellCount(); node += THREADS) {
      updateFlux(vec2u(node % grid.size.x, node / grid.size.x));
    }
    storageBarrier();
    applyRows(thread, stages.ends.x, step);
    storageBarrier();
    applyRows(stages.ends.x + thread, stages.ends.y, step);
    storageBarrier();
    for (var node = thread; node < cellCount(); node += THREADS) {
      updateScalar(vec2u(node % grid.size.x, node / grid.size.x));
    }
    storageBarrier();
    applyRows(stages.ends.y + thread, stages.ends.z, step);
    storageBarrier();
  }
}
