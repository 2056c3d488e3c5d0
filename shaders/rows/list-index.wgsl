// Shared by the kernels that give each row of a sparse matrix one thread.

struct Entry {
  column: i32,
  weight: f32,
}

// The number of this step, or sample, within its submission.
@group(1) @binding(0) var<uniform> slot: u32;

// A list too long for one dimension of a dispatch wraps into the second.
fn listIndex(id: vec3u, workgroups: vec3u) -> u32 {
  return id.y * workgroups.x * 64u + id.x;
}
