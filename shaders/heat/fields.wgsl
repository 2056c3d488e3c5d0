// The temperature and the heat flux, for painting. The twin of readFields in src/methods/heat/cpu-stepper.ts.

@group(0) @binding(3) var<uniform> box: Box;
@group(0) @binding(4) var<storage, read> state: array<f32>;

// Centred, or one-sided beside a wall.
fn fluxAlong(node: u32, stride: u32) -> f32 {
  let low = select(node, node - stride, isInside(node - stride));
  let high = select(node, node + stride, isInside(node + stride));
  return box.conductance * (state[low] - state[high]) / f32(max((high - low) / stride, 1u));
}

fn fieldsInside(node: u32) -> vec3f {
  return vec3f(state[node], fluxAlong(node, 1u), fluxAlong(node, rowStride()));
}

fn fieldsAt(pixel: vec2u, scattered: bool) -> vec3f {
  let node = (box.first.y + pixel.y) * rowStride() + box.first.x + pixel.x;
  if (isInside(node)) {
    return fieldsInside(node);
  }
  // A pixel just inside a wall repeats its neighbours, so that the picture has no dark seam.
  var total = vec4f(0.0);
  for (var k = 0u; k < 9u; k++) {
    let neighbour = node + (k / 3u) * rowStride() + k % 3u - rowStride() - 1u;
    if (isInside(neighbour)) {
      total += vec4f(fieldsInside(neighbour), 1.0);
    }
  }
  return total.xyz / max(total.w, 1.0);
}
