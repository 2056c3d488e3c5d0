// The temperature and the heat flux in 3D, for painting. The twin of readVoxels in src/methods/heat/cpu-stepper.ts.

@group(0) @binding(3) var<uniform> box: Box;
@group(0) @binding(4) var<storage, read> state: array<f32>;

// Slopes are centred, or one-sided beside a wall.
fn fieldsAt(voxel: vec3u, scattered: bool) -> mat2x3f {
  let strides = vec3u(1u, rowStride(), layerStride());
  let node = dot(vec3u(box.first, box.firstLayer) + voxel, strides);
  var flux = vec3f();
  for (var axis = 0u; axis < 3u && isInside(node); axis++) {
    let low = select(node, node - strides[axis], isInside(node - strides[axis]));
    let high = select(node, node + strides[axis], isInside(node + strides[axis]));
    flux[axis] = box.conductance * (state[low] - state[high]) / f32(max((high - low) / strides[axis], 1u));
  }
  return mat2x3f(vec3f(state[node], 0.0, 0.0), flux);
}
