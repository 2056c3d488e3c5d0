// Sums the energy in the scene's elements, and finds the largest magnitude in any. The twin of energy in step.as.

@group(0) @binding(4) var<storage, read_write> surveys: array<vec2u>;
@group(1) @binding(0) var<uniform> slot: u32;

// One node's row of ½ qᵀ M q.
fn nodeEnergy(element: u32, node: u32) -> f32 {
  let scalarRow = u32(elementLink(element, SCALAR_MASS)) + node;
  let fluxRow = u32(elementLink(element, FLUX_MASS)) + node;
  var weighted = vec3f(0.0);
  for (var j = 0u; j < shape.nodes; j++) {
    let masses = vec2f(reals[scalarRow + j * shape.stride], reals[fluxRow + j * shape.stride]);
    weighted += masses.xyy * fieldsFrom(scalarIndex(element, j));
  }
  return dot(elementPair(element, ENERGY).xyy * weighted, fieldsFrom(scalarIndex(element, node)));
}

@compute @workgroup_size(THREADS)
fn survey(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  var energy = 0.0;
  var peak = 0u;
  for (var at = part.x * THREADS + thread; at < shape.elements * shape.nodes; at += parts.x * THREADS) {
    energy += nodeEnergy(at / shape.nodes, at % shape.nodes);
    let bits = bitcast<vec3u>(fieldsFrom(scalarIndex(at / shape.nodes, at % shape.nodes))) & vec3u(0x7fffffffu);
    peak = max(max(peak, bits.x), max(bits.y, bits.z));
  }
  let found = combine(thread, energy, peak);
  if (thread == 0u) {
    surveys[slot * parts.x + part.x] = found;
  }
}
