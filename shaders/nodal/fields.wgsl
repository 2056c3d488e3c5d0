// The fields at the nodes, for painting. The twin of read in src/nodal/fields.ts.

@group(0) @binding(3) var<uniform> grid: Grid;
@group(0) @binding(4) var<uniform> starts: Starts;
@group(0) @binding(5) var<storage, read> kinds: array<u32>;
@group(0) @binding(6) var<storage, read> palette: array<Kind>;
@group(0) @binding(7) var<storage, read> state: array<f32>;
@group(0) @binding(8) var<storage, read> lines: array<IncidentLine>;

fn fieldsInCell(cell: vec2u) -> vec3f {
  return vec3f(
    state[nodeIndex(cell)],
    0.5 * (fluxAt(cell, 0u) + fluxAt(cellAfter(cell, 0u), 0u)),
    0.5 * (fluxAt(cell, 1u) + fluxAt(cellAfter(cell, 1u), 1u)),
  );
}
