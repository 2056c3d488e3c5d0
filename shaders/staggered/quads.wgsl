// The plain update of step.wgsl, four cells at a time, for grids that end in dead cells. absorb.wgsl then
// adds what the absorbers change. The state is one flat list here, and each thread writes whole vectors of it.

override LOSSY: bool;
// The grid's width and its number of cells, modulo 4. They fix how each neighbour lies across two vectors.
override ROW_SKEW: u32;
override PLANE_SKEW: u32;

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<storage, read_write> state: array<vec4f>;
@group(0) @binding(2) var<storage, read> gain: array<vec4f>;
@group(0) @binding(3) var<storage, read> loss: array<vec4f>;

fn advanced(quad: u32, own: vec4f, rate: vec4f) -> vec4f {
  let gains = gain[quad];
  var change = gains * rate;
  if (LOSSY) {
    change += loss[quad] * own;
  }
  // Zero gain marks metal and dead cells. It also discards whatever was read from beyond the grid.
  return select(vec4f(), own - change, gains > vec4f());
}

@compute @workgroup_size(THREADS)
fn advanceFlux(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let cells = cellCount();
  // The first row is dead.
  let first = firstQuad(group, groups, thread) + 1u;
  for (var turn = 0u; turn < TURNS; turn++) {
    let number = first + turn * THREADS;
    let x = cells / 4u + number;
    let y = 2u * cells / 4u + number;
    if (4u * y >= 3u * cells) {
      return;
    }
    let nodeOfX = 4u * x - cells;
    let nodeOfY = 4u * y - 2u * cells;
    let here = fourFrom(nodeOfX, 4u - PLANE_SKEW);
    let west = vec4f(state[(nodeOfX - 1u) / 4u][(7u - PLANE_SKEW) % 4u], here.xyz);
    var north = here;
    if (PLANE_SKEW != 0u) {
      north = fourFrom(nodeOfY, 8u - 2u * PLANE_SKEW);
    }
    let south = fourFrom(nodeOfY - grid.size.x, 12u - 2u * PLANE_SKEW - ROW_SKEW);
    state[x] = advanced(x, state[x], (here - west) * grid.inverseSpacing.x);
    let own = state[y];
    // The last vector may reach past the fluxes.
    let isFlux = 4u * y + vec4u(0u, 1u, 2u, 3u) < vec4u(3u * cells);
    state[y] = select(own, advanced(y, own, (north - south) * grid.inverseSpacing.y), isFlux);
  }
}

@compute @workgroup_size(THREADS)
fn advanceScalar(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let cells = cellCount();
  let first = firstQuad(group, groups, thread);
  for (var turn = 0u; turn < TURNS; turn++) {
    let quad = first + turn * THREADS;
    let node = 4u * quad;
    // The last row is dead.
    if (node + grid.size.x >= cells) {
      return;
    }
    let west = fourFrom(cells + node, PLANE_SKEW);
    let east = vec4f(west.yzw, state[(cells + node) / 4u + 1u][PLANE_SKEW]);
    let south = fourFrom(2u * cells + node, 2u * PLANE_SKEW);
    let north = fourFrom(2u * cells + node + grid.size.x, 2u * PLANE_SKEW + ROW_SKEW);
    let rate = (east - west) * grid.inverseSpacing.x + (north - south) * grid.inverseSpacing.y;
    state[quad] = advanced(quad, state[quad], rate);
  }
}
