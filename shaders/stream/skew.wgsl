// Unaligned reads of a `state` that is declared as a list of vectors.

// The four values from `index` on. `skew` equals the index modulo 4, and is known when the pipeline is compiled.
fn fourFrom(index: u32, skew: u32) -> vec4f {
  let quad = index / 4u;
  // An index just before the start has wrapped round, and this brings it back.
  let next = (index + 4u) / 4u;
  if (skew % 4u == 0u) {
    return state[quad];
  }
  if (skew % 4u == 1u) {
    return vec4f(state[quad].yzw, state[next].x);
  }
  if (skew % 4u == 2u) {
    return vec4f(state[quad].zw, state[next].xy);
  }
  return vec4f(state[quad].w, state[next].xyz);
}
