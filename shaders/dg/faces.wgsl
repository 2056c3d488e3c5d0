// The numerical flux on every face. The twin of updateFace in src/methods/nodal-dg/step.as.
// With [q] the neighbour's value less the element's own, and Z⁻, Z⁺ their impedances (Hesthaven and Warburton, (21), (22)):
//   for u:  (α [u] − Z⁺ [wₙ]) / (Z⁻ + Z⁺)        for w:  n Z⁻ (α Z⁺ [wₙ] − [u]) / (Z⁻ + Z⁺)

// For each node of each face: the x and y parts of u's flux, which the absorbers stretch apart, then wx's and wy's.
@group(0) @binding(4) var<storage, read_write> fluxes: array<vec4f>;

var<workgroup> jumps: array<vec3f, THREADS>;

// A face's reals.
const NORMAL = 0u;
const SCALE = 2u;
const IMPEDANCES = 3u;
const KEEP = 5u;
const UPWIND = 7u;

fn jumpAt(face: u32, node: u32) -> vec3f {
  let count = shape.degree + 1u;
  let own = scalarIndex(face / 3u, u32(links[shape.sideNodes + (face % 3u) * count + node]));
  let outer = u32(links[shape.outerNodes + face * count + node]);
  var jump = pairAt(shape.faceReals + 8u * face + KEEP).xyy * fieldsFrom(outer) - fieldsFrom(own);
  let incident = links[shape.faceLinks + 2u * face];
  if (incident >= 0) {
    let given = u32(incident) + 3u * node;
    jump += vec3f(state[given], state[given + 1u], state[given + 2u]);
  }
  return jump;
}

@compute @workgroup_size(THREADS)
fn updateFaces(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
) {
  let count = shape.degree + 1u;
  let task = taskOf(thread, group, groups, count, 3u * shape.elements);
  if (task.isBusy) {
    jumps[thread] = jumpAt(task.item, task.node);
  }
  workgroupBarrier();
  if (!task.isBusy) {
    return;
  }

  let record = shape.faceReals + 8u * task.item;
  var jump = jumps[thread];
  var normal = pairAt(record + NORMAL);
  // A curved face takes its flux at Gauss points, each with its own normal.
  let normals = links[shape.faceLinks + 2u * task.item + 1u];
  if (normals >= 0) {
    normal = pairAt(u32(normals) + 2u * task.node);
    jump = vec3f(0.0);
    for (var k = 0u; k < count; k++) {
      jump += reals[shape.toGauss + task.node * count + k] * jumps[task.first + k];
    }
  }

  let impedances = pairAt(record + IMPEDANCES);
  let upwind = reals[record + UPWIND];
  // In an absorber each part of w is penalised by its own jump, since the two are stretched differently.
  let isSplit = elementLink(task.item / 3u, ABSORBER_MEMORY) >= 0;
  let normalJump = select(vec2f(dot(normal, jump.yz)), normal * jump.yz, isSplit);
  let ofScalar = normal * (upwind * normal * jump.x - impedances.y * jump.yz);
  let ofFlux = normal * impedances.x * (upwind * impedances.y * normalJump - jump.x);
  fluxes[task.item * count + task.node] = vec4f(ofScalar, ofFlux) * (reals[record + SCALE] / (impedances.x + impedances.y));
}
