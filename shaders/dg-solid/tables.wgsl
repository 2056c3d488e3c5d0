// The tables of nodal DG on tetrahedra, as src/methods/nodal-dg/solid/data.ts lays them out.

struct Shape {
  elements: u32,
  nodes: u32,
  faceNodes: u32,
  points: u32,
  toResidual: u32,
  toCurl: u32,
  slopes: u32,
  lift: u32,
  toPoints: u32,
  fromPoints: u32,
  weights: u32,
  tensors: u32,
  faceList: u32,
  weighted: u32,
  rasterWidth: u32,
  rasterHeight: u32,
  planeWaves: u32,
}

const REALS = 54u;
const INVERSE_VOLUME = 9u;
const VOLUME = 10u;
const COMPLIANCE = 11u;
const LOSS = 13u;
const ABSORBER_RATES = 15u;
const FACES_START = 18u;
const FACE_REALS = 9u;
const FIXED_LINKS = 6u;
const TENSOR_REALS = 8u;

@group(0) @binding(3) var<uniform> shape: Shape;
@group(0) @binding(4) var<storage, read_write> state: array<f32>;
@group(0) @binding(5) var<storage, read> reals: array<f32>;
@group(0) @binding(6) var<storage, read> links: array<i32>;

// The columns are E and H.
fn nodeAt(at: u32) -> mat2x3f {
  return mat2x3f(state[at], state[at + 2u], state[at + 4u], state[at + 1u], state[at + 3u], state[at + 5u]);
}

fn realsAt(at: u32) -> vec3f {
  return vec3f(reals[at], reals[at + 1u], reals[at + 2u]);
}

fn linkOf(element: u32, link: u32) -> i32 {
  return links[element * (FIXED_LINKS + 4u * shape.faceNodes) + link];
}

// Scales E and H by the two reals at `at`.
fn scaledBy(at: u32, fields: mat2x3f) -> mat2x3f {
  return mat2x3f(reals[at] * fields[0], reals[at + 1u] * fields[1]);
}

fn tensorAt(at: u32) -> mat3x3f {
  let diagonal = realsAt(at);
  let off = realsAt(at + 3u);
  return mat3x3f(diagonal.x, off.z, off.y, off.z, diagonal.y, off.x, off.y, off.x, diagonal.z);
}

// The nodal values that start at `first`, at a quadrature point.
fn atPoint(first: u32, point: u32) -> mat2x3f {
  var total = mat2x3f();
  for (var node = 0u; node < shape.nodes; node++) {
    total += reals[shape.toPoints + point * shape.nodes + node] * nodeAt(first + 6u * node);
  }
  return total;
}
