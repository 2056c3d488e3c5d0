// Turns each element's nodal values into the coefficients that fields.wgsl evaluates. The twin of toPowers in step.as.

@group(0) @binding(4) var<storage, read_write> powers: array<vec3f>;

@compute @workgroup_size(THREADS)
fn toPowers(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
) {
  let task = taskOf(thread, group, groups, shape.nodes, shape.elements);
  if (!task.isBusy) {
    return;
  }
  var total = vec3f(0.0);
  for (var j = 0u; j < shape.nodes; j++) {
    total += reals[shape.toPowers + j * shape.stride + task.node] * fieldsFrom(scalarIndex(task.item, j));
  }
  powers[task.item * shape.nodes + task.node] = total;
}
