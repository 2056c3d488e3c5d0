// Adds the energy in the poles to a survey.

@compute @workgroup_size(THREADS)
fn addPoles(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  var density = 0.0;
  for (var site = part.x * THREADS + thread; site < sites.count; site += parts.x * THREADS) {
    density += polarizationEnergy(site);
  }
  let found = combineDensities(thread, density, 0u);
  if (thread == 0u) {
    let at = slot * parts.x + part.x;
    surveys[at].x = bitcast<u32>(bitcast<f32>(surveys[at].x) + bitcast<f32>(found.x));
  }
}
