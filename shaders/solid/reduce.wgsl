// What the 3D grid's two surveys share.

const THREADS = 64u;

// For each slot and workgroup, the bits of its energy and of its peak.
@group(0) @binding(8) var<storage, read_write> surveys: array<vec2u>;
@group(1) @binding(0) var<uniform> slot: u32;

// `density` is an energy for each unit of a cell's volume.
fn combineDensities(thread: u32, density: f32, peak: u32) -> vec2u {
  let inverse = grid.inverseSpacing;
  return combine(thread, density / (inverse.x * inverse.y * inverse.z), peak);
}
