// The layout of the 3D grid, as in src/staggered/solid/data.ts.

struct Grid {
  size: vec3u,
  // The length of a row of a profile.
  longest: u32,
  first: vec3u,
  // Where the profiles start in the table, after the kinds of cell.
  profiles: u32,
  count: vec3u,
  // Where the auxiliaries' inertias start in the table.
  inertias: u32,
  inverseSpacing: vec3f,
  dt: f32,
  // The absorbers: the last cell of the low one, the first of the high one, their cells together, and their memory.
  low: vec3u,
  firstAuxiliary: u32,
  high: vec3u,
  auxiliaries: u32,
  layers: vec3u,
  rasterStride: u32,
  memory: vec3u,
  planeWaves: u32,
}

const KIND_STRIDE = 18u;
const GAIN = 6u;
const INERTIA = 12u;
const PROFILE_ROWS = 4u;

@group(0) @binding(7) var<uniform> grid: Grid;

fn cellCount() -> u32 {
  return grid.size.x * grid.size.y * grid.size.z;
}

fn stridesIn(size: vec3u) -> vec3u {
  return vec3u(1u, size.x, size.x * size.y);
}

// E for half 0, and H for half 1.
fn vectorAt(half: u32, cell: u32) -> vec3f {
  let first = 3u * half * cellCount() + cell;
  return vec3f(stateAt(first), stateAt(first + cellCount()), stateAt(first + 2u * cellCount()));
}

// Where a cell's entry in a row of a profile lies. Half 0 is for the nodes' planes, and half 1 for between them.
fn profileAt(axis: u32, half: u32, row: u32, place: u32) -> u32 {
  return grid.profiles + ((2u * axis + half) * PROFILE_ROWS + row) * grid.longest + place;
}
