// output = keep * base + factor * matrix * input. The twin of multiplySparse in src/numerics/sparse-product.ts.

struct Product {
  rows: u32,
  keep: f32,
  factor: f32,
}

@group(0) @binding(0) var<uniform> product: Product;
@group(0) @binding(1) var<storage, read> offsets: array<u32>;
@group(0) @binding(2) var<storage, read> entries: array<Entry>;
@group(0) @binding(3) var<storage, read> input: array<f32>;
@group(0) @binding(4) var<storage, read> base: array<f32>;
@group(0) @binding(5) var<storage, read_write> output: array<f32>;
@group(0) @binding(6) var<storage, read> isRunning: u32;

@compute @workgroup_size(64)
fn multiplySparse(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let row = listIndex(id, workgroups);
  if (row >= product.rows || isRunning == 0u) {
    return;
  }
  var total = 0.0;
  for (var k = offsets[row]; k < offsets[row + 1u]; k++) {
    total += entries[k].weight * input[entries[k].column];
  }
  total *= product.factor;
  if (product.keep != 0.0) {
    total += product.keep * base[row];
  }
  output[row] = total;
}
