// Turns a method's fields into the image that the renderer draws. The twin of src/engine/painter.ts.
// The method supplies, with bindings from 3 up:
//   fn fieldsAt(pixel: vec2u, scattered: bool) -> vec3f    // u, wx, wy

struct View {
  quantity: u32,
  scattered: u32,
  // Scales the quantity so that the colour bar ends at 1.
  gain: f32,
  // The carrier's phase advance in half a step, and the phase by which the flux lags.
  halfStep: f32,
  fluxLag: f32,
}

// Quantities 0 to 2 are the components themselves.
const SCALAR_INTENSITY = 3u;
const FLUX_INTENSITY = 4u;

@group(0) @binding(0) var<uniform> view: View;
// Red holds the quantity; green and blue hold the energy flow's components.
@group(0) @binding(1) var image: texture_storage_2d<rgba16float, write>;
// The fields one step ago.
@group(0) @binding(2) var<storage, read_write> earlier: array<f32>;

fn firstWord(pixel: vec2u) -> u32 {
  return 3u * (pixel.y * textureDimensions(image).x + pixel.x);
}

@compute @workgroup_size(16, 4)
fn remember(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= textureDimensions(image))) {
    return;
  }
  let fields = fieldsAt(id.xy, view.scattered != 0u);
  let first = firstWord(id.xy);
  earlier[first] = fields.x;
  earlier[first + 1u] = fields.y;
  earlier[first + 2u] = fields.z;
}

// Two successive values of a sinusoid fix its phasor, so a cycle average needs no waiting.
fn cycleAverage(now: vec3f, before: vec3f) -> vec3f {
  let re = (now + before) / (2.0 * cos(view.halfStep));
  let im = (before - now) / (2.0 * sin(view.halfStep));
  if (view.quantity == SCALAR_INTENSITY) {
    return vec3f(re.x * re.x + im.x * im.x, 0.0, 0.0);
  }
  if (view.quantity == FLUX_INTENSITY) {
    return vec3f(dot(re.yz, re.yz) + dot(im.yz, im.yz), 0.0, 0.0);
  }
  let scalarRe = re.x * cos(view.fluxLag) + im.x * sin(view.fluxLag);
  let scalarIm = im.x * cos(view.fluxLag) - re.x * sin(view.fluxLag);
  let flow = 0.5 * (scalarRe * re.yz + scalarIm * im.yz);
  return vec3f(length(flow), flow);
}

@compute @workgroup_size(16, 4)
fn paint(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= textureDimensions(image))) {
    return;
  }
  let fields = fieldsAt(id.xy, view.scattered != 0u);
  var value = vec3f(fields[min(view.quantity, 2u)], 0.0, 0.0);
  if (view.quantity >= SCALAR_INTENSITY) {
    let first = firstWord(id.xy);
    value = cycleAverage(fields, vec3f(earlier[first], earlier[first + 1u], earlier[first + 2u]));
  }
  textureStore(image, id.xy, vec4f(clamp(view.gain * value, vec3f(-6e4), vec3f(6e4)), 1.0));
}
