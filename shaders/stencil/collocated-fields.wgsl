// The fields for painting, where all lie on the nodes. The twin of readFields in src/stencil/cpu-stepper.ts.

@group(0) @binding(3) var<uniform> grid: Grid;
@group(0) @binding(4) var<storage, read> state: array<f32>;
@group(0) @binding(5) var<storage, read> lines: array<IncidentLine>;

fn fieldsInCell(cell: vec2u) -> vec3f {
  return vec3f(state[nodeIndex(cell)], state[faceIndex(cell, 0u)], state[faceIndex(cell, 1u)]);
}
