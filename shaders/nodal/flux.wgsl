// The flux on the face at a cell's low side, half a step behind u. The twin of fluxAt in src/nodal/fields.ts.

fn fluxAt(cell: vec2u, axis: u32) -> f32 {
  let node = nodeIndex(cell);
  let potential = 2u * cellCount();
  let rise = state[potential + node] - state[potential + nodeIndex(cellBefore(cell, axis))];
  var flux = -kindAt(node).faceGains[axis] * rise * grid.inverseSpacing[axis];
  if (starts.extraFlux > 0u) {
    flux += state[starts.extraFlux + axis * cellCount() + node];
  }
  return flux;
}
