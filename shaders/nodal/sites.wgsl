// Runs a method's two passes over the nodes that have memory. The layout is described in src/nodal/memory.ts.
// The method supplies:
//   fn predict(site: Site, number: u32)
//   fn correct(site: Site, number: u32)

struct Planes {
  scratch: vec2u,
  sites: u32,
  // From a node's u to its w.
  increment: u32,
}

struct Site {
  node: u32,
  memory: u32,
  firstTerm: u32,
  terms: u32,
  neighbours: vec4u,
}

const OWN_VALUES = 3u;

@group(0) @binding(0) var<uniform> planes: Planes;
@group(0) @binding(1) var<storage, read_write> state: array<f32>;
@group(0) @binding(2) var<storage, read> sites: array<Site>;
@group(0) @binding(3) var<storage, read> couplings: array<vec4f>;
@group(0) @binding(4) var<storage, read> terms: array<vec4f>;

// The first of a pole's two values.
fn poleMemory(site: Site, pole: u32) -> u32 {
  return site.memory + OWN_VALUES + 2u * pole;
}

// dt² c² Δ₂ of the plane that starts at `start`.
fn laplacian(site: Site, number: u32, start: u32) -> f32 {
  let at = start + site.neighbours;
  let around = vec4f(state[at.x], state[at.y], state[at.z], state[at.w]);
  return dot(couplings[number], around - state[start + site.node]);
}

@compute @workgroup_size(64)
fn predictSites(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let number = listIndex(id, workgroups);
  if (number < planes.sites) {
    predict(sites[number], number);
  }
}

@compute @workgroup_size(64)
fn correctSites(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let number = listIndex(id, workgroups);
  if (number < planes.sites) {
    correct(sites[number], number);
  }
}
