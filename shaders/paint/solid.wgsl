// Turns a 3D method's fields into the image that the renderer draws: one tile for each layer of voxels. Red holds the
// quantity, and the other channels the vector that it comes from. The twin of src/engine/solid-painter.ts.
// The method supplies, with bindings from 3 up:
//   fn fieldsAt(voxel: vec3u, scattered: bool) -> mat2x3f    // E, H

struct View {
  quantity: u32,
  scattered: u32,
  gain: f32,
  // The carrier's phase advance in half a step, and the phase by which H lags.
  halfStep: f32,
  fluxLag: f32,
  width: u32,
  height: u32,
  depth: u32,
}

const ELECTRIC_INTENSITY = 3u;
const FLOW = 5u;
// The six components follow this, and then |E|, |H| and the current on metal, which is painted as |H|.
const FIRST_COMPONENT = 6u;
const ELECTRIC_SIZE = 12u;

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var image: texture_storage_2d<rgba16float, write>;
// The fields one step ago.
@group(0) @binding(2) var<storage, read_write> earlier: array<f32>;

fn voxelAt(pixel: vec2u) -> vec3u {
  let size = vec2u(view.width, view.height);
  let tile = pixel / size;
  return vec3u(pixel % size, tile.y * (textureDimensions(image).x / view.width) + tile.x);
}

fn isPainted(pixel: vec2u) -> bool {
  return all(pixel < textureDimensions(image)) && voxelAt(pixel).z < view.depth;
}

fn firstValue(voxel: vec3u) -> u32 {
  return 6u * ((voxel.z * view.height + voxel.y) * view.width + voxel.x);
}

fn earlierVector(first: u32) -> vec3f {
  return vec3f(earlier[first], earlier[first + 1u], earlier[first + 2u]);
}

@compute @workgroup_size(16, 4)
fn remember(@builtin(global_invocation_id) id: vec3u) {
  if (!isPainted(id.xy)) {
    return;
  }
  let voxel = voxelAt(id.xy);
  var fields = fieldsAt(voxel, view.scattered != 0u);
  for (var component = 0u; component < 6u; component++) {
    earlier[firstValue(voxel) + component] = fields[component / 3u][component % 3u];
  }
}

// Two successive values of a sinusoid fix its phasor, so a cycle average needs no waiting.
fn cycleAverage(now: mat2x3f, before: mat2x3f) -> vec4f {
  var re = (now + before) * (0.5 / cos(view.halfStep));
  var im = (before - now) * (0.5 / sin(view.halfStep));
  if (view.quantity != FLOW) {
    let field = view.quantity - ELECTRIC_INTENSITY;
    return vec4f(view.gain * (dot(re[field], re[field]) + dot(im[field], im[field])), sqrt(view.gain) * re[field]);
  }
  let electricRe = re[0] * cos(view.fluxLag) + im[0] * sin(view.fluxLag);
  let electricIm = im[0] * cos(view.fluxLag) - re[0] * sin(view.fluxLag);
  let flow = 0.5 * view.gain * (cross(electricRe, re[1]) + cross(electricIm, im[1]));
  return vec4f(length(flow), flow);
}

@compute @workgroup_size(16, 4)
fn paint(@builtin(global_invocation_id) id: vec3u) {
  if (!isPainted(id.xy)) {
    return;
  }
  let voxel = voxelAt(id.xy);
  var fields = fieldsAt(voxel, view.scattered != 0u);
  var value: vec4f;
  if (view.quantity < FIRST_COMPONENT) {
    value = cycleAverage(fields, mat2x3f(earlierVector(firstValue(voxel)), earlierVector(firstValue(voxel) + 3u)));
  } else if (view.quantity < ELECTRIC_SIZE) {
    let component = view.quantity - FIRST_COMPONENT;
    let vector = view.gain * fields[component / 3u];
    value = vec4f(vector[component % 3u], vector);
  } else {
    let vector = view.gain * fields[min(view.quantity - ELECTRIC_SIZE, 1u)];
    value = vec4f(length(vector), vector);
  }
  textureStore(image, id.xy, clamp(value, vec4f(-6e4), vec4f(6e4)));
}
