// Combines what the threads of a survey's workgroup have found.

const THREADS = 64u;

// For each slot and workgroup, the bits of its energy and of its peak.
@group(0) @binding(8) var<storage, read_write> surveys: array<vec2u>;
@group(1) @binding(0) var<uniform> slot: u32;

var<workgroup> energies: array<f32, THREADS>;
var<workgroup> peaks: array<u32, THREADS>;

// `density` is an energy for each unit of a cell's volume. Only thread 0's result is complete.
fn combine(thread: u32, density: f32, peak: u32) -> vec2u {
  energies[thread] = density;
  peaks[thread] = peak;
  workgroupBarrier();
  var total = density;
  var largest = peak;
  for (var other = 1u; thread == 0u && other < THREADS; other++) {
    total += energies[other];
    largest = max(largest, peaks[other]);
  }
  let inverse = grid.inverseSpacing;
  return vec2u(bitcast<u32>(total / (inverse.x * inverse.y * inverse.z)), largest);
}
