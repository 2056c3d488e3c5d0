// Monitors: sparse samples of the state, kept as time traces or summed into spectra.
// The twin of src/engine/cpu-backend.ts.

struct Counts {
  rows: u32,
  frequencies: u32,
}

@group(0) @binding(0) var<uniform> counts: Counts;
@group(0) @binding(1) var<storage, read> offsets: array<u32>;
@group(0) @binding(2) var<storage, read> entries: array<Entry>;
// Traces: one value a row, slot after slot.
// Spectra: for each row and frequency, the running sum (re, im) and then the last finished window's.
@group(0) @binding(7) var<storage, read_write> output: array<f32>;
// For each slot: a flag that closes the window, then (cos, sin) for each frequency, weighted by the window.
// The host computes them in float64, since float32 phases drift over a long run.
@group(0) @binding(8) var<storage, read> phases: array<f32>;

fn sampleRow(row: u32) -> f32 {
  var total = 0.0;
  for (var k = offsets[row]; k < offsets[row + 1u]; k++) {
    total += entries[k].weight * stateAt(u32(entries[k].column));
  }
  return total;
}

@compute @workgroup_size(64)
fn recordTraces(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let row = listIndex(id, workgroups);
  if (row < counts.rows) {
    output[slot * counts.rows + row] = sampleRow(row);
  }
}

@compute @workgroup_size(64)
fn accumulateSpectra(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let row = listIndex(id, workgroups);
  if (row >= counts.rows) {
    return;
  }
  let value = sampleRow(row);
  let first = slot * (1u + 2u * counts.frequencies);
  let closesWindow = phases[first] > 0.0;
  for (var f = 0u; f < counts.frequencies; f++) {
    for (var part = 0u; part < 2u; part++) {
      let running = 4u * (row * counts.frequencies + f) + part;
      output[running] += value * phases[first + 1u + 2u * f + part];
      if (closesWindow) {
        output[running + 2u] = output[running];
        output[running] = 0.0;
      }
    }
  }
}
