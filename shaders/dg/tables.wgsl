// What the nodal DG kernels share. The records are laid out as in src/methods/nodal-dg/data.ts.

const THREADS = 128u;

struct Shape {
  elements: u32,
  degree: u32,
  nodes: u32,
  // From one field of an element to the next, and from one column of a matrix to the next.
  stride: u32,
  toResidual: u32,
  polesOnFlux: u32,
  // Where each part of `reals` starts.
  elementReals: u32,
  faceReals: u32,
  toGauss: u32,
  toPowers: u32,
  // Where each part of `links` starts.
  elementLinks: u32,
  faceLinks: u32,
  sideNodes: u32,
  outerNodes: u32,
  // The absorbers' frequency shift.
  shift: f32,
}

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage, read> reals: array<f32>;
@group(0) @binding(2) var<storage, read> links: array<i32>;
@group(0) @binding(3) var<storage, read_write> state: array<f32>;

// The pairs in an element's reals. The first two hold ∂r and ∂s; the others are for the scalar and the flux, or x and y.
const ALONG_X = 0u;
const ALONG_Y = 2u;
const INVERSE = 4u;
const LOSS = 6u;
const SIGMA = 8u;
const ENERGY = 10u;

// An element's links.
const MATRICES = 0u;
const GRADED = 1u;
const ABSORBER_MEMORY = 2u;
const POLE_MEMORY = 3u;
const POLES = 4u;
const POLE_COUNT = 5u;
const SCALAR_MASS = 6u;
const FLUX_MASS = 7u;

fn pairAt(index: u32) -> vec2f {
  return vec2f(reals[index], reals[index + 1u]);
}

fn elementPair(element: u32, place: u32) -> vec2f {
  return pairAt(shape.elementReals + 12u * element + place);
}

fn elementLink(element: u32, place: u32) -> i32 {
  return links[shape.elementLinks + 8u * element + place];
}

fn scalarIndex(element: u32, node: u32) -> u32 {
  return 3u * shape.stride * element + node;
}

// u, wx and wy, given where u lies.
fn fieldsFrom(index: u32) -> vec3f {
  return vec3f(state[index], state[index + shape.stride], state[index + 2u * shape.stride]);
}

// A workgroup takes as many whole items (elements or faces) as it has threads for, at one thread a node.
struct Task {
  item: u32,
  node: u32,
  // The item's place in the workgroup, and the thread that has its first node.
  local: u32,
  first: u32,
  isBusy: bool,
}

fn taskOf(thread: u32, group: vec3u, groups: vec3u, nodes: u32, items: u32) -> Task {
  let perGroup = THREADS / nodes;
  let local = thread / nodes;
  let item = (group.y * groups.x + group.x) * perGroup + local;
  return Task(item, thread % nodes, local, local * nodes, local < perGroup && item < items);
}
