// The curls on Yee's grid, for the register that starts at `start`. The twin of src/methods/damped/cpu-stepper.ts.

fn divergence(start: u32, cell: vec2u) -> f32 {
  let high = after(cell);
  let acrossX = state[start + faceIndex(vec2u(high.x, cell.y), 0u)] - state[start + faceIndex(cell, 0u)];
  let acrossY = state[start + faceIndex(vec2u(cell.x, high.y), 1u)] - state[start + faceIndex(cell, 1u)];
  return dot(vec2f(acrossX, acrossY), grid.inverseSpacing);
}

// Across the face on the cell's low side.
fn slope(start: u32, cell: vec2u, axis: u32) -> f32 {
  let low = select(cell, before(cell), vec2(axis == 0u, axis == 1u));
  return (state[start + nodeIndex(cell)] - state[start + nodeIndex(low)]) * grid.inverseSpacing[axis];
}
