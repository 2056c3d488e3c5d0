// One node's part in shaders/survey/reduce.wgsl. The twin of survey in src/methods/convolution/layered/steppers.ts.

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<uniform> layers: Layers;
@group(0) @binding(2) var<storage, read> columns: array<Column>;
@group(0) @binding(3) var<storage, read> state: array<f32>;
@group(0) @binding(4) var<storage, read_write> surveys: array<vec2u>;

fn nodeEnergy(cell: vec2u) -> f32 {
  let column = columns[cell.x];
  if (column.electric == 0.0) {
    return 0.0;
  }
  let fields = fieldsInCell(cell);
  return 0.5 * (column.magnetic * fields.x * fields.x + column.electric * dot(fields.yz, fields.yz));
}

// Everything lies at the nodes.
fn faceEnergy(cell: vec2u, axis: u32) -> f32 {
  return 0.0;
}

fn cellPeak(node: u32) -> u32 {
  return magnitudeBits(node);
}
