// One cell's part in shaders/survey/reduce.wgsl. The twin of survey in src/nodal/fields.ts.

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<uniform> starts: Starts;
@group(0) @binding(2) var<storage, read> kinds: array<u32>;
@group(0) @binding(3) var<storage, read> palette: array<Kind>;
@group(0) @binding(4) var<storage, read> state: array<f32>;
@group(0) @binding(5) var<storage, read_write> surveys: array<vec2u>;

fn nodeEnergy(cell: vec2u) -> f32 {
  let node = nodeIndex(cell);
  let gain = kindAt(node).gain;
  if (gain <= 0.0) {
    return 0.0;
  }
  return 0.5 * grid.dt * state[node] * state[node] / gain;
}

// The slope makes up for the half step between flux and scalar.
fn faceEnergy(cell: vec2u, axis: u32) -> f32 {
  let gain = kindAt(nodeIndex(cell)).faceGains[axis];
  if (gain <= 0.0) {
    return 0.0;
  }
  let flux = fluxAt(cell, axis);
  let slope = (state[nodeIndex(cell)] - state[nodeIndex(cellBefore(cell, axis))]) * grid.inverseSpacing[axis];
  return 0.5 * grid.dt * flux * (flux / gain - slope);
}

fn cellPeak(node: u32) -> u32 {
  return max(magnitudeBits(node), magnitudeBits(cellCount() + node));
}
