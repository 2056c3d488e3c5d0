// The MinMod limiter, added to the changes of step.wgsl. The twin of src/nodal/limiter.ts.

fn minMod(a: f32, b: f32) -> f32 {
  return max(min(a, b), 0.0) + min(max(a, b), 0.0);
}

fn incrementAt(cell: vec2u) -> f32 {
  return state[cellCount() + nodeIndex(cell)];
}

// What a node passes to the neighbour after it, and takes from the one before.
fn limitedShare(cell: vec2u, axis: u32) -> f32 {
  let kind = kindAt(nodeIndex(cell));
  if (kind.stencil < 0 || any(cell < grid.first) || any(cell >= grid.first + grid.count)) {
    return 0.0;
  }
  let behind = incrementAt(cell) - incrementAt(cellBefore(cell, axis));
  let ahead = incrementAt(cellAfter(cell, axis)) - incrementAt(cell);
  let courant = sqrt(kind.gain * kind.faceGains[axis]) * grid.inverseSpacing[axis];
  return 0.25 * courant * (minMod(behind, ahead) - 0.5 * (behind + ahead));
}

@compute @workgroup_size(32, 4)
fn limit(@builtin(global_invocation_id) id: vec3u) {
  let cell = id.xy;
  if (any(cell >= grid.size)) {
    return;
  }
  var change = 0.0;
  for (var axis = 0u; axis < 2u; axis++) {
    change += limitedShare(cellBefore(cell, axis), axis) - limitedShare(cellAfter(cell, axis), axis);
  }
  state[starts.change + nodeIndex(cell)] += 0.5 * change;
  state[starts.change + cellCount() + nodeIndex(cell)] += change;
}
