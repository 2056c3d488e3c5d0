// One cell's part in shaders/survey/reduce.wgsl. The twin of survey in src/methods/damped/cpu-stepper.ts.

@group(0) @binding(0) var<uniform> grid: Grid;
// For the scalar and for the fluxes; see energyCorrection in src/methods/damped/data.ts.
@group(0) @binding(1) var<uniform> correction: vec2f;
@group(0) @binding(2) var<storage, read> state: array<f32>;
@group(0) @binding(3) var<storage, read> gain: array<f32>;
@group(0) @binding(4) var<storage, read_write> surveys: array<vec2u>;

fn stored(index: u32, derivative: f32, factor: f32) -> f32 {
  if (gain[index] <= 0.0) {
    return 0.0;
  }
  return 0.5 * (state[index] * state[index] / gain[index] - factor * gain[index] * derivative * derivative);
}

fn nodeEnergy(cell: vec2u) -> f32 {
  return stored(nodeIndex(cell), divergence(0u, cell), correction.x);
}

fn faceEnergy(cell: vec2u, axis: u32) -> f32 {
  return stored(faceIndex(cell, axis), slope(0u, cell, axis), correction.y);
}

fn cellPeak(node: u32) -> u32 {
  return max(magnitudeBits(node), max(magnitudeBits(cellCount() + node), magnitudeBits(2u * cellCount() + node)));
}
