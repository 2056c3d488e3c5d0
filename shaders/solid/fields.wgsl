// The fields at the middle of a voxel's cell. The twin of readFields in src/staggered/solid/fields.ts.

struct PlaneWave {
  slope: vec3f,
  offset: f32,
  electric: vec3f,
  scalarStart: u32,
  magnetic: vec3f,
  fluxStart: u32,
}

@group(0) @binding(8) var<storage, read> planeWaves: array<PlaneWave>;

fn onLine(start: u32, place: f32) -> f32 {
  let low = start + u32(place);
  return mix(stateAt(low), stateAt(low + 1u), fract(place));
}

fn fieldsAt(voxel: vec3u, scattered: bool) -> mat2x3f {
  let site = grid.first + min(voxel * grid.rasterStride + grid.rasterStride / 2u, grid.count - 1u);
  let strides = stridesIn(grid.size);
  var e = vec3f();
  var h = vec3f();
  for (var axis = 0u; axis < 3u; axis++) {
    let edge = axis * cellCount() + dot(site, strides);
    let face = edge + 3u * cellCount();
    let b = strides[(axis + 1u) % 3u];
    let c = strides[(axis + 2u) % 3u];
    e[axis] = (stateAt(edge) + stateAt(edge + b) + stateAt(edge + c) + stateAt(edge + b + c)) / 4.0;
    h[axis] = (stateAt(face) + stateAt(face + strides[axis])) / 2.0;
  }
  for (var i = 0u; scattered && i < grid.planeWaves; i++) {
    let wave = planeWaves[i];
    let along = dot(wave.slope, vec3f(site) + 0.5) + wave.offset;
    e -= wave.electric * onLine(wave.scalarStart, along);
    h -= wave.magnetic * onLine(wave.fluxStart, along + 0.5);
  }
  return mat2x3f(e, h);
}
