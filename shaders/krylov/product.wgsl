// output = keep * output + factor * matrix * input, with one thread a row. The twins are in src/solver/machine/kernels.as.

struct Product {
  gate: u32,
  rows: u32,
  input: u32,
  output: u32,
  blockSize: u32,
  keep: f32,
  factor: f32,
}

@group(0) @binding(1) var<uniform> product: Product;
@group(0) @binding(2) var<storage, read> offsets: array<u32>;
// The column, and then the bits of the weight or the number of the block.
@group(0) @binding(3) var<storage, read> entries: array<vec2u>;
@group(0) @binding(4) var<storage, read> blocks: array<f32>;

fn put(row: u32, total: f32) {
  var value = product.factor * total;
  if (product.keep != 0.0) {
    value += product.keep * memory[product.output + row];
  }
  memory[product.output + row] = value;
}

@compute @workgroup_size(64)
fn multiplySparse(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let row = listIndex(id, workgroups);
  if (row >= product.rows || isShut(product.gate)) {
    return;
  }
  var total = 0.0;
  let end = offsets[row + 1u];
  for (var k = offsets[row]; k < end; k++) {
    let entry = entries[k];
    total += bitcast<f32>(entry.y) * memory[product.input + entry.x];
  }
  put(row, total);
}

// Blocks are stored by columns, so neighbouring threads read neighbouring values.
@compute @workgroup_size(64)
fn multiplyBlocks(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let row = listIndex(id, workgroups);
  if (row >= product.rows || isShut(product.gate)) {
    return;
  }
  let size = product.blockSize;
  var total = 0.0;
  for (var k = offsets[row / size]; k < offsets[row / size + 1u]; k++) {
    let input = product.input + size * entries[k].x;
    let first = size * size * entries[k].y + row % size;
    for (var column = 0u; column < size; column++) {
      total += blocks[first + size * column] * memory[input + column];
    }
  }
  put(row, total);
}
