// An element's polynomials at a voxel. The twin of readFields in src/methods/nodal-dg/solid/cpu-stepper.ts.

struct PlaneWave {
  slope: vec3f,
  offset: f32,
  electric: vec3f,
  start: u32,
  magnetic: vec3f,
}

// Each voxel's element, or −1 in metal.
@group(0) @binding(7) var<storage, read> voxelElements: array<i32>;
// For each voxel, the rows of G⁻¹ and then the values of the nodes' polynomials.
@group(0) @binding(8) var<storage, read> voxelWeights: array<f32>;
@group(0) @binding(9) var<storage, read> planeWaves: array<PlaneWave>;

fn weightsAt(at: u32) -> vec3f {
  return vec3f(voxelWeights[at], voxelWeights[at + 1u], voxelWeights[at + 2u]);
}

// Cubic interpolation among a wave's delays.
fn delayed(start: u32, place: f32) -> f32 {
  let at = start + u32(place);
  let t = fract(place);
  let weights = vec4f(-t * (t - 1.0) * (t - 2.0), 3.0 * (t * t - 1.0) * (t - 2.0), -3.0 * t * (t + 1.0) * (t - 2.0), t * (t * t - 1.0));
  return dot(weights, vec4f(state[at - 1u], state[at], state[at + 1u], state[at + 2u])) / 6.0;
}

fn fieldsAt(voxel: vec3u, scattered: bool) -> mat2x3f {
  let index = (voxel.z * shape.rasterHeight + voxel.y) * shape.rasterWidth + voxel.x;
  let first = index * (9u + shape.nodes);
  var fields = mat2x3f();
  for (var node = 0u; voxelElements[index] >= 0 && node < shape.nodes; node++) {
    fields += voxelWeights[first + 9u + node] * nodeAt(6u * (u32(voxelElements[index]) * shape.nodes + node));
  }
  fields = mat3x3f(weightsAt(first), weightsAt(first + 3u), weightsAt(first + 6u)) * fields;
  for (var i = 0u; scattered && i < shape.planeWaves; i++) {
    let wave = planeWaves[i];
    fields -= delayed(wave.start, dot(wave.slope, vec3f(voxel)) + wave.offset) * mat2x3f(wave.electric, wave.magnetic);
  }
  return fields;
}
