// A pixel's fields. The twin of readFields in src/methods/convolution/layered/steppers.ts.

@group(0) @binding(3) var<uniform> grid: Grid;
@group(0) @binding(4) var<uniform> layers: Layers;
@group(0) @binding(5) var<storage, read> columns: array<Column>;
@group(0) @binding(6) var<storage, read> state: array<f32>;
// For each column of pixels, its column of nodes, and the place of the incident Hz or else 0.
@group(0) @binding(7) var<storage, read> pixels: array<vec2u>;

fn fieldsAt(pixel: vec2u, scattered: bool) -> vec3f {
  let row = grid.first.y + min(pixel.y * grid.rasterStride + grid.rasterStride / 2u, grid.count.y - 1u);
  let entry = pixels[pixel.x];
  let incident = select(0.0, state[entry.y], scattered && entry.y > 0u);
  return fieldsInCell(vec2u(entry.x, row)) - incident * vec3f(1.0, layers.impedance, 0.0);
}
