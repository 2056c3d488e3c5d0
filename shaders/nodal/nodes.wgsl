// The node grid, shared by its kernels. The layout is described in src/nodal/data.ts.
// Each kernel declares `grid`, `starts`, `kinds`, `palette` and `state`.

// Where the optional planes start in the state, or 0 if there are none.
struct Starts {
  change: u32,
  extraFlux: u32,
}

struct Kind {
  // dt / b on the faces at the node's low sides, and dt / a at the node.
  faceGains: vec2f,
  gain: f32,
  // Negative where the regular stencil does not apply.
  stencil: i32,
}

// Kinds are packed two to a word.
fn kindAt(node: u32) -> Kind {
  return palette[(kinds[node >> 1u] >> (16u * (node & 1u))) & 0xffffu];
}

// A cell's neighbour along one axis.
fn cellBefore(cell: vec2u, axis: u32) -> vec2u {
  return select(cell, before(cell), vec2(axis == 0u, axis == 1u));
}

fn cellAfter(cell: vec2u, axis: u32) -> vec2u {
  return select(cell, after(cell), vec2(axis == 0u, axis == 1u));
}
