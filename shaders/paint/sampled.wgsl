// The fields of a voxel as six sparse rows. The twin of readSampled in src/solver/sampled-fields.ts.

struct Entry {
  column: i32,
  weight: f32,
}

// The raster's width and height.
@group(0) @binding(3) var<uniform> layer: vec2u;
@group(0) @binding(4) var<storage, read> state: array<f32>;
@group(0) @binding(5) var<storage, read> offsets: array<u32>;
@group(0) @binding(6) var<storage, read> entries: array<Entry>;

fn sampleRow(row: u32) -> f32 {
  var total = 0.0;
  for (var k = offsets[row]; k < offsets[row + 1u]; k++) {
    total += entries[k].weight * state[entries[k].column];
  }
  return total;
}

fn sampleVector(row: u32) -> vec3f {
  return vec3f(sampleRow(row), sampleRow(row + 1u), sampleRow(row + 2u));
}

fn fieldsAt(voxel: vec3u, scattered: bool) -> mat2x3f {
  let first = 6u * ((voxel.z * layer.y + voxel.y) * layer.x + voxel.x);
  return mat2x3f(sampleVector(first), sampleVector(first + 3u));
}
