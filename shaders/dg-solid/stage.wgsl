// A Runge-Kutta stage of nodal DG on tetrahedra. The twin of src/methods/nodal-dg/solid/step.as.

struct Stage {
  a: f32,
  b: f32,
  dt: f32,
}

@group(0) @binding(0) var<uniform> stage: Stage;
// First the flux at each node of each face, and later the weighted curl at each point of each curved element.
@group(0) @binding(1) var<storage, read_write> scratch: array<f32>;
@group(0) @binding(2) var<storage, read> weightedElements: array<u32>;

fn setScratch(entry: u32, fields: mat2x3f) {
  for (var axis = 0u; axis < 3u; axis++) {
    scratch[6u * entry + axis] = fields[0][axis];
    scratch[6u * entry + 3u + axis] = fields[1][axis];
  }
}

// A row of a matrix among the reals, times `count` entries of the scratch.
fn rowTimesScratch(row: u32, first: u32, count: u32) -> mat2x3f {
  var total = mat2x3f();
  for (var k = 0u; k < count; k++) {
    let at = 6u * (first + k);
    let entry = mat2x3f(scratch[at], scratch[at + 1u], scratch[at + 2u], scratch[at + 3u], scratch[at + 4u], scratch[at + 5u]);
    total += reals[row + k] * entry;
  }
  return total;
}

fn setNode(at: u32, fields: mat2x3f) {
  for (var axis = 0u; axis < 3u; axis++) {
    state[at + 2u * axis] = fields[0][axis];
    state[at + 2u * axis + 1u] = fields[1][axis];
  }
}

fn crossBoth(a: vec3f, fields: mat2x3f) -> mat2x3f {
  return mat2x3f(cross(a, fields[0]), cross(a, fields[1]));
}

fn timesBoth(factors: vec3f, fields: mat2x3f) -> mat2x3f {
  return mat2x3f(factors * fields[0], factors * fields[1]);
}

// (21) and (22).
@compute @workgroup_size(64)
fn findFluxes(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let index = listIndex(id, workgroups);
  let element = index / (4u * shape.faceNodes);
  if (element >= shape.elements) {
    return;
  }
  let k = index % (4u * shape.faceNodes);
  let face = k / shape.faceNodes;
  let record = element * REALS + FACES_START + FACE_REALS * face;
  let own = nodeAt(6u * (element * shape.nodes + u32(links[shape.faceList + k])));
  var jump = scaledBy(record + 7u, nodeAt(u32(linkOf(element, FIXED_LINKS + k)))) - own;
  let incident = linkOf(element, 2u + face);
  if (incident >= 0) {
    jump += nodeAt(u32(incident) + 6u * (k % shape.faceNodes));
  }
  let normal = realsAt(record);
  let turned = crossBoth(normal, jump);
  setScratch(index, scaledBy(record + 3u, mat2x3f(turned[1], turned[0])) + scaledBy(record + 5u, crossBoth(normal, turned)));
}

// curl H and −curl E, plus the lifted fluxes.
@compute @workgroup_size(64)
fn findCurls(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let index = listIndex(id, workgroups);
  let element = index / shape.nodes;
  if (element >= shape.elements) {
    return;
  }
  let node = index % shape.nodes;
  let record = element * REALS;
  let edges = mat3x3f(realsAt(record), realsAt(record + 3u), realsAt(record + 6u));
  // Slopes ignore a constant, and differences keep their digits in float32.
  let own = nodeAt(6u * index);
  var curls = mat2x3f();
  for (var other = 0u; other < shape.nodes; other++) {
    let alongEdges = transpose(edges) * (nodeAt(6u * (element * shape.nodes + other)) - own);
    curls += crossBoth(realsAt(shape.slopes + 3u * (node * shape.nodes + other)), alongEdges);
  }
  curls = reals[record + INVERSE_VOLUME] * (edges * curls);
  let count = 4u * shape.faceNodes;
  let lifted = rowTimesScratch(shape.lift + node * count, element * count, count);
  setNode(shape.toCurl + 6u * index, lifted + mat2x3f(curls[1], -curls[0]));
}

// The first half of the weight-adjusted inverse of the mass matrix: to the quadrature's points, and times the tensor there.
@compute @workgroup_size(64)
fn weigh(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let index = listIndex(id, workgroups);
  if (index >= shape.weighted * shape.points) {
    return;
  }
  let element = weightedElements[index / shape.points];
  let curls = atPoint(shape.toCurl + 6u * element * shape.nodes, index % shape.points);
  let tensor = shape.tensors + TENSOR_REALS * index;
  setScratch(index, tensorAt(tensor) * scaledBy(tensor + 6u, curls));
}

fn advance(at: u32, rate: mat2x3f) {
  let residual = stage.a * nodeAt(at + shape.toResidual) + stage.dt * rate;
  setNode(at + shape.toResidual, residual);
  setNode(at, nodeAt(at) + stage.b * residual);
}

// In an absorber, Ex′ loses (σy + σz − σx) Ex + Px, with Px′ = (σx − σy)(σx − σz) Ex − σx Px, and likewise all round.
@compute @workgroup_size(64)
fn finishStage(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let index = listIndex(id, workgroups);
  let element = index / shape.nodes;
  if (element >= shape.elements) {
    return;
  }
  let node = index % shape.nodes;
  let record = element * REALS;
  let fields = nodeAt(6u * index);
  var rate = scaledBy(record + COMPLIANCE, nodeAt(shape.toCurl + 6u * index));
  let tensors = linkOf(element, 0u);
  if (tensors >= 0) {
    rate = rowTimesScratch(shape.fromPoints + node * shape.points, (u32(tensors) - shape.tensors) / TENSOR_REALS, shape.points);
  }
  rate -= scaledBy(record + LOSS, fields);

  let memory = linkOf(element, 1u);
  if (memory >= 0) {
    let sigma = realsAt(record + ABSORBER_RATES);
    let held = nodeAt(u32(memory) + 6u * node);
    rate -= timesBoth(sigma.yzx + sigma.zxy - sigma, fields) + held;
    advance(u32(memory) + 6u * node, timesBoth((sigma - sigma.yzx) * (sigma - sigma.zxy), fields) - timesBoth(sigma, held));
  }
  advance(6u * index, rate);
}
