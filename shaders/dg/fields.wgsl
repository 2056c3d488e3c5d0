// Each element's polynomials at the pixels, for shaders/paint/paint.wgsl. The twin of readFields in cpu-stepper.ts.

struct Picture {
  width: u32,
  degree: u32,
  waves: u32,
  // Whether the unknowns are the scattered field.
  isScattered: u32,
}

// The element under a pixel, or −1, and two of the pixel's barycentric weights in it.
struct Place {
  element: i32,
  second: f32,
  third: f32,
}

// As PaintedWave in src/methods/nodal-dg/data.ts.
struct Wave {
  slope: vec2f,
  admittance: vec2f,
  offset: f32,
  start: u32,
}

const WAVE_STENCIL = 10;

@group(0) @binding(3) var<uniform> picture: Picture;
@group(0) @binding(4) var<storage, read> places: array<Place>;
@group(0) @binding(5) var<storage, read> waves: array<Wave>;
@group(0) @binding(6) var<storage, read> powers: array<vec3f>;
@group(0) @binding(7) var<storage, read> state: array<f32>;

// Σ c · λ0^i λ1^j λ2^k over i + j + k = degree, by Horner's rule.
fn polynomialAt(place: Place) -> vec3f {
  let first = 1.0 - place.second - place.third;
  var at = u32(place.element) * (picture.degree + 1u) * (picture.degree + 2u) / 2u;
  var total = vec3f(0.0);
  var thirdPower = 1.0;
  for (var k = 0u; k <= picture.degree; k++) {
    var row = vec3f(0.0);
    var secondPower = 1.0;
    for (var j = 0u; j + k <= picture.degree; j++) {
      row = row * first + powers[at] * secondPower;
      secondPower *= place.second;
      at++;
    }
    total += row * thirdPower;
    thirdPower *= place.third;
  }
  return total;
}

fn incidentAt(wave: Wave, pixel: vec2u) -> vec3f {
  let delay = dot(wave.slope, vec2f(pixel)) + wave.offset;
  let first = floor(delay) - f32(WAVE_STENCIL / 2 - 1);
  var u = 0.0;
  for (var k = 0; k < WAVE_STENCIL; k++) {
    var weight = 1.0;
    for (var other = 0; other < WAVE_STENCIL; other++) {
      if (other != k) {
        weight *= (delay - first - f32(other)) / f32(k - other);
      }
    }
    u += weight * state[wave.start + u32(first) + u32(k)];
  }
  return u * vec3f(1.0, wave.admittance);
}

fn fieldsAt(pixel: vec2u, scattered: bool) -> vec3f {
  let place = places[pixel.y * picture.width + pixel.x];
  if (place.element < 0) {
    return vec3f(0.0);
  }
  var fields = polynomialAt(place);
  if (scattered != (picture.isScattered != 0u)) {
    for (var wave = 0u; wave < picture.waves; wave++) {
      fields += select(1.0, -1.0, scattered) * incidentAt(waves[wave], pixel);
    }
  }
  return fields;
}
