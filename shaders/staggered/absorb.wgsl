// Adds one axis's absorbers to the plain update of quads.wgsl, with a thread for each of their cells.

override AXIS: u32;
override SITE: u32;

// The cell of each absorbing line across AXIS.
@group(0) @binding(5) var<storage, read> lines: array<u32>;

@compute @workgroup_size(64)
fn absorb(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let number = listIndex(id, workgroups);
  let count = grid.absorbing[AXIS];
  if (number >= count * grid.size[1u - AXIS]) {
    return;
  }
  var cell = vec2u(number % grid.size.x, 0u);
  if (AXIS == 0u) {
    cell = vec2u(lines[number % count], number / count);
  } else {
    cell.y = lines[number / grid.size.x];
  }
  let next = select(grid.size.x, 1u, AXIS == 0u);
  let high = select(faceIndex(cell, AXIS) + next, nodeIndex(cell), SITE == FACES);
  let own = select(nodeIndex(cell), faceIndex(cell, AXIS), SITE == FACES);
  let extra = absorbed(state[high] - state[high - next], cell, AXIS, SITE);
  state[own] -= gain[own] * grid.inverseSpacing[AXIS] * extra;
}
