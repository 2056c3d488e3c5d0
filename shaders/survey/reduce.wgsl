// Sums the energy in a grid's domain, and finds the largest magnitude on the grid.
// The method supplies `grid`, `state`, `surveys` and:
//   fn nodeEnergy(cell: vec2u) -> f32               // per unit area
//   fn faceEnergy(cell: vec2u, axis: u32) -> f32    // of the face on the cell's low side
//   fn cellPeak(node: u32) -> u32                   // from magnitudeBits

const THREADS = 64u;

@group(1) @binding(0) var<uniform> slot: u32;

fn magnitudeBits(index: u32) -> u32 {
  return bitcast<u32>(state[index]) & 0x7fffffffu;
}

fn cellEnergy(cell: vec2u) -> f32 {
  let inside = (cell >= grid.first) & (cell < grid.first + grid.count);
  let hasFace = (cell >= grid.first) & (cell <= grid.first + grid.count);
  var total = 0.0;
  if (all(inside)) {
    total += nodeEnergy(cell);
  }
  if (hasFace.x && inside.y) {
    total += faceEnergy(cell, 0u);
  }
  if (inside.x && hasFace.y) {
    total += faceEnergy(cell, 1u);
  }
  return total;
}

// `otherEnergy` is what this thread has found outside the cells.
fn reduceCells(thread: u32, part: u32, parts: u32, otherEnergy: f32) {
  var energy = otherEnergy;
  var peak = 0u;
  for (var node = part * THREADS + thread; node < cellCount(); node += parts * THREADS) {
    energy += cellEnergy(vec2u(node % grid.size.x, node / grid.size.x));
    peak = max(peak, cellPeak(node));
  }

  let cellArea = 1.0 / (grid.inverseSpacing.x * grid.inverseSpacing.y);
  let found = combine(thread, energy * cellArea, peak);
  if (thread == 0u) {
    surveys[slot * parts + part] = found;
  }
}

@compute @workgroup_size(THREADS)
fn survey(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  reduceCells(thread, part.x, parts.x, 0.0);
}
