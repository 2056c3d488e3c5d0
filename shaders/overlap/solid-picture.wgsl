// E and H at the voxels of overlapping grids. The twin of readVoxel in src/overlap/solid/picture.ts.

struct Picture {
  inverseSpacings: vec3f,
  // How many voxels there are.
  pixels: u32,
  layer: vec2u,
  waves: u32,
  // How many values at the start of the state are watched for blow-up.
  watched: u32,
  planeStride: i32,
  componentStride: i32,
}

struct Trait {
  strides: vec3i,
  isScattered: f32,
  // The weights of the nodes one and two ahead, times −Δt/μ.
  slope: vec2f,
  energies: vec2f,
}

struct Wave {
  slope: vec3f,
  offset: f32,
  electric: vec3f,
  start: u32,
  magnetic: vec3f,
}

// As in src/overlap/scheme.ts.
const INCREMENT = 1;
const POTENTIAL = 2;

@group(0) @binding(3) var<uniform> picture: Picture;
// Each voxel's node, which is −1 in metal, and its trait.
@group(0) @binding(4) var<storage, read> voxels: array<vec2i>;
@group(0) @binding(5) var<storage, read> traits: array<Trait>;
@group(0) @binding(6) var<storage, read> waves: array<Wave>;
@group(0) @binding(7) var<storage, read> state: array<f32>;

fn vectorAt(index: i32) -> vec3f {
  return vec3f(state[index], state[index + picture.componentStride], state[index + 2 * picture.componentStride]);
}

// ∫E dt / Δt, by the trapezoid rule with its end correction.
fn potentialAt(node: i32) -> vec3f {
  let planes = picture.planeStride;
  return vectorAt(node + POTENTIAL * planes) + vectorAt(node) / 2.0 - vectorAt(node + INCREMENT * planes) / 12.0;
}

fn magneticAt(node: i32, own: Trait) -> vec3f {
  var slopes = mat3x3f();
  for (var axis = 0; axis < 3; axis++) {
    for (var reach = 1; reach <= 2; reach++) {
      let shift = reach * own.strides[axis];
      let weight = own.slope[reach - 1] * picture.inverseSpacings[axis];
      slopes[axis] += weight * (potentialAt(node + shift) - potentialAt(node - shift));
    }
  }
  return vec3f(slopes[1].z - slopes[2].y, slopes[2].x - slopes[0].z, slopes[0].y - slopes[1].x);
}

fn fieldsAt(voxel: vec3u, scattered: bool) -> mat2x3f {
  let place = voxels[(voxel.z * picture.layer.y + voxel.y) * picture.layer.x + voxel.x];
  if (place.x < 0) {
    return mat2x3f();
  }
  let own = traits[place.y];
  var fields = mat2x3f(vectorAt(place.x), magneticAt(place.x, own));
  let share = own.isScattered - f32(scattered);
  for (var k = 0u; share != 0.0 && k < picture.waves; k++) {
    let wave = waves[k];
    let value = delayedAt(wave.start, dot(wave.slope, vec3f(voxel)) + wave.offset);
    fields += share * value * mat2x3f(wave.electric, wave.magnetic);
  }
  return fields;
}

fn energyAt(voxel: u32) -> f32 {
  let row = voxel / picture.layer.x;
  let fields = fieldsAt(vec3u(voxel % picture.layer.x, row % picture.layer.y, row / picture.layer.y), false);
  return dot(traits[voxels[voxel].y].energies, vec2f(dot(fields[0], fields[0]), dot(fields[1], fields[1])));
}
