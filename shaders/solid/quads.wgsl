// The plain update of step.wgsl, four cells at a time, for a state in one buffer whose cells number a multiple of four.
// `absorb` of step.wgsl then adds what the absorbers change.

// 0 updates E, and 1 updates H.
override HALF: u32;
override LOSSY: bool;
// The cells in a row and in a layer, modulo 4. They fix how each neighbour lies across two vectors.
override ROW_SKEW: u32;
override LAYER_SKEW: u32;

struct Quads {
  inverseSpacing: vec3f,
  // The vectors in one component.
  count: u32,
  row: u32,
  layer: u32,
}

@group(0) @binding(0) var<uniform> grid: Quads;
@group(0) @binding(1) var<storage, read_write> state: array<vec4f>;
// For `updatePlain`, each vector's kind, or 0 if its cells differ. For `updateMixed`, how many such vectors there are,
// and then each one's number and its four kinds.
@group(0) @binding(2) var<storage, read> kinds: array<u32>;
// For each kind, this half's gains and then its losses.
@group(0) @binding(3) var<storage, read> table: array<vec4f>;

// The four values that lie `stride` cells after a vector for H, or before it for E.
fn neighbours(quad: u32, stride: u32, strideSkew: u32) -> vec4f {
  let skew = select(4u - strideSkew, strideSkew, HALF == 1u) % 4u;
  return fourFrom(select(4u * quad - stride, 4u * quad + stride, HALF == 1u), skew);
}

fn alongX(own: vec4f, quad: u32) -> vec4f {
  if (HALF == 1u) {
    return (vec4f(own.yzw, state[quad + 1u].x) - own) * grid.inverseSpacing.x;
  }
  return (vec4f(state[quad - 1u].w, own.xyz) - own) * grid.inverseSpacing.x;
}

fn alongY(own: vec4f, quad: u32) -> vec4f {
  return (neighbours(quad, grid.row, ROW_SKEW) - own) * grid.inverseSpacing.y;
}

fn alongZ(own: vec4f, quad: u32) -> vec4f {
  return (neighbours(quad, grid.layer, LAYER_SKEW) - own) * grid.inverseSpacing.z;
}

fn advance(quad: u32, loss: vec4f, change: vec4f) {
  let own = state[quad];
  state[quad] = select(own, own - loss * own, LOSSY) + change;
}

// The coefficients have a column for each axis, and a row for each of the four cells.
fn updateQuad(quad: u32, gains: mat3x4f, losses: mat3x4f) {
  let atX = quad + 3u * (1u - HALF) * grid.count;
  let atY = atX + grid.count;
  let atZ = atY + grid.count;
  let x = state[atX];
  let y = state[atY];
  let z = state[atZ];
  let own = quad + 3u * HALF * grid.count;
  advance(own, losses[0], gains[0] * (alongZ(y, atY) - alongY(z, atZ)));
  advance(own + grid.count, losses[1], gains[1] * (alongX(z, atZ) - alongZ(x, atX)));
  advance(own + 2u * grid.count, losses[2], gains[2] * (alongY(x, atX) - alongX(y, atY)));
}

fn coefficientsOf(kind: u32, part: u32) -> vec3f {
  if (part == 1u && !LOSSY) {
    return vec3f();
  }
  return table[2u * kind + part].xyz;
}

fn alike(values: vec3f) -> mat3x4f {
  return mat3x4f(values.xxxx, values.yyyy, values.zzzz);
}

fn apart(four: vec4u, part: u32) -> mat3x4f {
  let first = mat2x3f(coefficientsOf(four.x, part), coefficientsOf(four.y, part));
  return transpose(mat4x3f(first[0], first[1], coefficientsOf(four.z, part), coefficientsOf(four.w, part)));
}

@compute @workgroup_size(THREADS)
fn updatePlain(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  // The first and last layers are never stepped, and kind 0 changes nothing.
  let first = (grid.layer + 3u) / 4u + firstQuad(group, groups, thread);
  for (var turn = 0u; turn < TURNS; turn++) {
    let quad = first + turn * THREADS;
    if (4u * quad + grid.layer + 4u > 4u * grid.count) {
      return;
    }
    let kind = kinds[quad];
    updateQuad(quad, alike(coefficientsOf(kind, 0u)), alike(coefficientsOf(kind, 1u)));
  }
}

@compute @workgroup_size(THREADS)
fn updateMixed(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  for (var turn = 0u; turn < TURNS; turn++) {
    let number = firstQuad(group, groups, thread) + turn * THREADS;
    if (number >= kinds[0]) {
      return;
    }
    let at = 1u + 5u * number;
    let four = vec4u(kinds[at + 1u], kinds[at + 2u], kinds[at + 3u], kinds[at + 4u]);
    updateQuad(kinds[at], apart(four, 0u), apart(four, 1u));
  }
}
