// Does next to nothing with the bytes that it moves, so its speed is the limit for a kernel that waits on memory.
// Like a step of Yee's scheme, it reads three vectors for each that it writes.

@group(0) @binding(0) var<storage, read_write> values: array<vec4f>;
@group(0) @binding(1) var<storage, read> first: array<vec4f>;
@group(0) @binding(2) var<storage, read> second: array<vec4f>;

@compute @workgroup_size(THREADS)
fn stream(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  for (var turn = 0u; turn < TURNS; turn++) {
    let quad = firstQuad(group, groups, thread) + turn * THREADS;
    if (quad >= arrayLength(&values)) {
      return;
    }
    values[quad] += first[quad] * second[quad];
  }
}
