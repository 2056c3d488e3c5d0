// Tensor interpolation in 3D, with a thread for each node of each plane. The twin of gather in src/overlap/sweep.as.

struct Sizes {
  nodes: u32,
  planes: u32,
  // The donors along the first two axes, and along the third.
  width: u32,
  depth: u32,
}

struct Node {
  filled: u32,
  firstDonor: u32,
  rowStride: u32,
  layerStride: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read_write> state: array<f32>;
@group(0) @binding(2) var<storage, read> nodes: array<Node>;
@group(0) @binding(3) var<storage, read> planes: array<u32>;
@group(0) @binding(4) var<storage, read> weights: array<f32>;

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let thread = listIndex(id, workgroups);
  if (thread >= sizes.nodes * sizes.planes) {
    return;
  }
  let node = nodes[thread % sizes.nodes];
  let plane = planes[thread / sizes.nodes];
  let width = sizes.width;
  let first = (thread % sizes.nodes) * (2u * width + sizes.depth);
  var total = 0.0;
  for (var k = 0u; k < sizes.depth; k++) {
    var layer = 0.0;
    for (var j = 0u; j < width; j++) {
      let donor = plane + node.firstDonor + j * node.rowStride + k * node.layerStride;
      var row = 0.0;
      for (var i = 0u; i < width; i++) {
        row += weights[first + i] * state[donor + i];
      }
      layer += weights[first + width + j] * row;
    }
    total += weights[first + 2u * width + k] * layer;
  }
  state[plane + node.filled] = total;
}
