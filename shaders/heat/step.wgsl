// The parts of a step that are not sparse products or transforms. The twin of src/methods/heat/cpu-stepper.ts.

override STRETCH: f32 = 1.0;
override FILL_REACH: u32 = 1u;

@group(0) @binding(0) var<uniform> box: Box;
@group(0) @binding(1) var<storage, read_write> state: array<f32>;
// The algebra's memory or, for takeOver, the previous state.
@group(0) @binding(2) var<storage, read_write> other: array<f32>;
@group(0) @binding(3) var<uniform> places: Places;

// Differences come before sums, which keeps float32's digits.
fn ring(node: u32, gap: u32) -> f32 {
  let own = state[node];
  let up = gap * rowStride();
  let above = select(0u, gap * layerStride(), box.cellsHigh > 0u);
  let inPlane = ((state[node - gap] - own) + (state[node + gap] - own)) + ((state[node - up] - own) + (state[node + up] - own));
  return inPlane + ((state[node - above] - own) + (state[node + above] - own));
}

@compute @workgroup_size(64)
fn copyField(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = listIndex(id, workgroups);
  if (node < nodeCount()) {
    other[places.change + node] = state[node];
  }
}

// R = -(AU + BQ + f) inside, given BQ + f. The copy is for the transforms to overwrite.
@compute @workgroup_size(64)
fn findResidual(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = listIndex(id, workgroups);
  if (node >= nodeCount()) {
    return;
  }
  var value = 0.0;
  if (isInside(node)) {
    value = -(other[places.residual + node] + (4.0 / 3.0) * ring(node, 1u) - ring(node, 2u) / 12.0);
  }
  other[places.residual + node] = value;
  other[places.change + node] = value;
}

@compute @workgroup_size(64)
fn applyChange(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = listIndex(id, workgroups);
  if (isInside(node)) {
    state[node] += STRETCH * other[places.change + node];
  }
}

fn wasInside(node: u32) -> bool {
  return other[nodeCount() + node] > 0.0;
}

// The nearest previous temperature one way along an axis, and 1, both over its distance.
fn nearestBefore(node: u32, way: i32, room: u32) -> vec2f {
  for (var gap = 1u; gap <= min(room, FILL_REACH); gap++) {
    let found = u32(i32(node) + i32(gap) * way);
    if (wasInside(found)) {
      return vec2f(other[found], 1.0) / f32(gap);
    }
  }
  return vec2f(0.0);
}

@compute @workgroup_size(64)
fn takeOver(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = listIndex(id, workgroups);
  if (!isInside(node)) {
    return;
  }
  if (wasInside(node)) {
    state[node] = other[node];
    return;
  }
  let place = vec2u(node % rowStride(), node / rowStride());
  let up = i32(rowStride());
  let across = nearestBefore(node, -1, place.x) + nearestBefore(node, 1, box.cells.x - place.x);
  let total = across + nearestBefore(node, -up, place.y) + nearestBefore(node, up, box.cells.y - place.y);
  state[node] = total.x / max(total.y, 1e-6);
}
