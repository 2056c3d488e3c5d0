// Advances the poles by the trapezoidal rule, and takes their known current from the field.
// The twin of `polarize` in src/staggered/polarize.as.

@compute @workgroup_size(64)
fn polarize(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let site = listIndex(id, workgroups);
  if (site >= sites.count) {
    return;
  }
  let run = runs[sites.runs[site]];
  let i = site - run.firstSite;
  let x = stateAt(run.first + i);
  var known = 0.0;
  for (var k = 0u; k < run.terms; k++) {
    let pole = poles[run.firstTerm + k];
    let memory = memoryOf(run, k, i);
    let V = stateAt(memory.x) + pole.d * x;
    var force = 0.5 * x - (pole.B1 + pole.B0) * V;
    // A pole with no restoring force has no use for Y.
    var Y = 0.0;
    if (pole.B0 != 0.0) {
      Y = stateAt(memory.y) + pole.d * x;
      force -= pole.B0 * Y;
    }
    let change = pole.d * force;
    let mean = V + change;
    setState(memory.x, V + 2.0 * change);
    if (pole.B0 != 0.0) {
      setState(memory.y, Y + 2.0 * mean);
    }
    known += pole.A0 * mean + pole.A1 * change;
  }
  setState(run.first + i, x - (run.drain * x + 2.0 * run.weight * known));
}
