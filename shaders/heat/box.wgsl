// What the heat kernels share. Each binds `box` and `state`, which holds U and then each node's area.

struct Box {
  cells: vec2u,
  // The domain's first node.
  first: vec2u,
  // The same two along z. In 2D both are 0.
  cellsHigh: u32,
  firstLayer: u32,
  spacing: f32,
  // The diffusivity over the spacing.
  conductance: f32,
}

// Where the vectors of src/methods/heat/algebra.ts start in its memory.
struct Places {
  change: u32,
  residual: u32,
  shortfall: u32,
}

fn rowStride() -> u32 {
  return box.cells.x + 1u;
}

fn layerStride() -> u32 {
  return rowStride() * (box.cells.y + 1u);
}

fn nodeCount() -> u32 {
  return layerStride() * (box.cellsHigh + 1u);
}

// A node before the first wraps round to a number past the last.
fn isInside(node: u32) -> bool {
  return node < nodeCount() && state[nodeCount() + node] > 0.0;
}
