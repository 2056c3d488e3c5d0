// Shared by the kernels that take a flat list four values at a time. See src/gpu/quads.ts.

override THREADS: u32;
// The vectors that a thread takes, THREADS apart.
override TURNS: u32;

fn firstQuad(group: vec3u, groups: vec3u, thread: u32) -> u32 {
  return (group.y * groups.x + group.x) * THREADS * TURNS + thread;
}
