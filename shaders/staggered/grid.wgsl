// The staggered grid, shared by its kernels. The layout is described in src/staggered/data.ts.

struct Grid {
  size: vec2u,
  inverseSpacing: vec2f,
  // The domain's first cell and its extent in cells.
  first: vec2u,
  count: vec2u,
  // Absorbing lines across each axis, and where each axis's convolution terms start in the state.
  absorbing: vec2u,
  memoryStart: vec2u,
  dt: f32,
  energyTerms: u32,
  rasterStride: u32,
  planeWaves: u32,
}

fn cellCount() -> u32 {
  return grid.size.x * grid.size.y;
}

fn nodeIndex(cell: vec2u) -> u32 {
  return cell.y * grid.size.x + cell.x;
}

// The face on the cell's low side across `axis`.
fn faceIndex(cell: vec2u, axis: u32) -> u32 {
  return (1u + axis) * cellCount() + nodeIndex(cell);
}

// The grid is a torus. Sides that are not periodic end in a layer of dead cells.
fn before(cell: vec2u) -> vec2u {
  return select(cell, grid.size, cell == vec2u(0u)) - 1u;
}

fn after(cell: vec2u) -> vec2u {
  return select(cell + 1u, vec2u(0u), cell + 1u == grid.size);
}
