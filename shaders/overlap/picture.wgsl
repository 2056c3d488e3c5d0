// The composite field at the pixels, for shaders/paint/paint.wgsl. The twin of readPixel in src/overlap/cpu-stepper.ts.

struct Picture {
  width: u32,
  pixels: u32,
  waves: u32,
  // How many values at the start of the state are watched for blow-up.
  watched: u32,
}

struct Pattern {
  // Where the entries of u, wx and wy start, and where the last ends.
  offsets: vec4u,
  scalarEnergy: f32,
  fluxEnergy: f32,
  isScattered: f32,
}

struct Weighted {
  shift: i32,
  weight: f32,
}

// As PaintedWave in src/overlap/data.ts.
struct Wave {
  slope: vec2f,
  admittance: vec2f,
  offset: f32,
  start: u32,
}

@group(0) @binding(3) var<uniform> picture: Picture;
// Each pixel's anchor and pattern.
@group(0) @binding(4) var<storage, read> pixels: array<vec2i>;
@group(0) @binding(5) var<storage, read> patterns: array<Pattern>;
@group(0) @binding(6) var<storage, read> entries: array<Weighted>;
@group(0) @binding(7) var<storage, read> waves: array<Wave>;
@group(0) @binding(8) var<storage, read> state: array<f32>;

fn incidentAt(wave: Wave, pixel: vec2u) -> vec3f {
  return delayedAt(wave.start, dot(wave.slope, vec2f(pixel)) + wave.offset) * vec3f(1.0, wave.admittance);
}

fn fieldsAt(pixel: vec2u, scattered: bool) -> vec3f {
  let place = pixels[pixel.y * picture.width + pixel.x];
  var fields = vec3f(0.0);
  if (place.y == 0) {
    return fields;
  }
  let pattern = patterns[place.y];
  for (var component = 0; component < 3; component++) {
    for (var k = pattern.offsets[component]; k < pattern.offsets[component + 1]; k++) {
      fields[component] += entries[k].weight * state[place.x + entries[k].shift];
    }
  }
  let share = pattern.isScattered - f32(scattered);
  for (var wave = 0u; share != 0.0 && wave < picture.waves; wave++) {
    fields += share * incidentAt(waves[wave], pixel);
  }
  return fields;
}

fn energyAt(pixel: u32) -> f32 {
  let fields = fieldsAt(vec2u(pixel % picture.width, pixel / picture.width), false);
  let pattern = patterns[pixels[pixel].y];
  return pattern.scalarEnergy * fields.x * fields.x + pattern.fluxEnergy * dot(fields.yz, fields.yz);
}
