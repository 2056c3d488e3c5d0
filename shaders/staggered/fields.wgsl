// The fields at cell centres, for painting. The twin of readFields in src/staggered/fields.ts.

@group(0) @binding(3) var<uniform> grid: Grid;
@group(0) @binding(4) var<storage, read> state: array<f32>;
@group(0) @binding(5) var<storage, read> lines: array<IncidentLine>;

fn fieldsInCell(cell: vec2u) -> vec3f {
  let high = after(cell);
  return vec3f(
    state[nodeIndex(cell)],
    0.5 * (state[faceIndex(cell, 0u)] + state[faceIndex(vec2u(high.x, cell.y), 0u)]),
    0.5 * (state[faceIndex(cell, 1u)] + state[faceIndex(vec2u(cell.x, high.y), 1u)]),
  );
}
