// One cell's part in shaders/survey/reduce.wgsl. The twin of survey in src/stencil/cpu-stepper.ts.

// Whether the fluxes lie on the nodes.
override COLLOCATED: bool;

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<storage, read> state: array<f32>;
@group(0) @binding(2) var<storage, read> gain: array<f32>;
@group(0) @binding(3) var<storage, read_write> surveys: array<vec2u>;

fn stored(index: u32) -> f32 {
  return select(0.0, 0.5 * state[index] * state[index] / gain[index], gain[index] > 0.0);
}

fn nodeEnergy(cell: vec2u) -> f32 {
  return stored(nodeIndex(cell));
}

fn faceEnergy(cell: vec2u, axis: u32) -> f32 {
  let isOutside = COLLOCATED && cell[axis] == grid.first[axis] + grid.count[axis];
  return select(stored(faceIndex(cell, axis)), 0.0, isOutside);
}

fn cellPeak(node: u32) -> u32 {
  return max(magnitudeBits(node), max(magnitudeBits(cellCount() + node), magnitudeBits(2u * cellCount() + node)));
}
