// One Runge-Kutta stage in every element, at one thread a node. The twin of updateElement in src/methods/nodal-dg/step.as.
// An element's fields and fluxes are read into workgroup memory once, so the state can be updated in place.

struct Stage {
  dt: f32,
  b: f32,
  nextA: f32,
}

@group(0) @binding(4) var<storage, read> fluxes: array<vec4f>;
@group(0) @binding(5) var<uniform> stage: Stage;

var<workgroup> fields: array<vec3f, THREADS>;
// At degree 1 an element has twice as many face nodes as nodes, and at any other degree fewer.
var<workgroup> faceFluxes: array<vec4f, 2u * THREADS>;
var<workgroup> rates: array<vec3f, THREADS>;

// The residual is stored already multiplied by the next stage's a, so that sources can simply add to it.
fn advance(index: u32, rate: f32) {
  let residual = state[index + shape.toResidual] + stage.dt * rate;
  state[index] += stage.b * residual;
  state[index + shape.toResidual] = stage.nextA * residual;
}

// −∂wx/∂x, −∂wy/∂y, −∂u/∂x and −∂u/∂y, each with its faces' term.
fn differentiate(task: Task) -> vec4f {
  let row = u32(elementLink(task.item, MATRICES)) + task.node;
  let size = shape.nodes * shape.stride;
  var alongR = vec3f(0.0);
  var alongS = vec3f(0.0);
  for (var j = 0u; j < shape.nodes; j++) {
    // Constants have no slope. Taking the node's own value off first spares float32 their cancellation.
    let value = fields[task.first + j] - fields[task.first + task.node];
    alongR += reals[row + j * shape.stride] * value;
    alongS += reals[row + size + j * shape.stride] * value;
  }
  let x = elementPair(task.item, ALONG_X);
  let y = elementPair(task.item, ALONG_Y);
  var slopes = -(vec2f(x.x, y.x).xyxy * alongR.yzxx + vec2f(x.y, y.y).xyxy * alongS.yzxx);
  let faceNodes = 3u * (shape.degree + 1u);
  for (var k = 0u; k < faceNodes; k++) {
    slopes += reals[row + 2u * size + k * shape.stride] * faceFluxes[task.local * faceNodes + k];
  }
  return slopes;
}

// The perfectly matched layer divides each slope by 1 + σ / (shift − iω), which takes one memory ψ.
fn stretch(task: Task, slopes: vec4f) -> vec4f {
  let memory = elementLink(task.item, ABSORBER_MEMORY);
  var stretched = slopes;
  let sigma = elementPair(task.item, SIGMA);
  for (var part = 0u; part < 4u && memory >= 0; part++) {
    let index = u32(memory) + part * shape.stride + task.node;
    let psi = state[index];
    if (sigma[part % 2u] > 0.0) {
      advance(index, sigma[part % 2u] * (slopes[part] - psi) - shape.shift * psi);
      stretched[part] -= psi;
    }
  }
  return stretched;
}

// Advances the poles of one part of the electric field, and returns their current.
fn polarize(task: Task, part: u32, field: f32) -> f32 {
  let count = u32(elementLink(task.item, POLE_COUNT));
  var total = 0.0;
  for (var pole = 0u; pole < count; pole++) {
    let record = u32(elementLink(task.item, POLES)) + 5u * pole;
    let p = u32(elementLink(task.item, POLE_MEMORY)) + 2u * (part * count + pole) * shape.stride + task.node;
    let q = p + shape.stride;
    let current = reals[record] * field + reals[record + 1u] * state[q];
    advance(q, reals[record + 2u] * field - reals[record + 3u] * state[p] - reals[record + 4u] * current);
    advance(p, current);
    total += current;
  }
  return total;
}

// Conduction and polarization. A graded element's loss is the third of its matrices.
fn currents(task: Task, own: vec3f) -> vec3f {
  let graded = elementLink(task.item, GRADED);
  var conducted = own;
  if (graded >= 0) {
    conducted = vec3f(0.0);
    for (var j = 0u; j < shape.nodes; j++) {
      conducted += reals[u32(graded) + (2u * shape.nodes + j) * shape.stride + task.node] * fields[task.first + j];
    }
  }
  let total = elementPair(task.item, LOSS).xyy * conducted;
  if (shape.polesOnFlux == 0u) {
    return total + vec3f(polarize(task, 0u, own.x), 0.0, 0.0);
  }
  return total + vec3f(0.0, polarize(task, 0u, own.y), polarize(task, 1u, own.z));
}

// Divides by a and b.
fn acceleration(task: Task) -> vec3f {
  let graded = elementLink(task.item, GRADED);
  if (graded < 0) {
    return elementPair(task.item, INVERSE).xyy * rates[task.first + task.node];
  }
  var total = vec3f(0.0);
  for (var j = 0u; j < shape.nodes; j++) {
    let entry = u32(graded) + j * shape.stride + task.node;
    total += vec2f(reals[entry], reals[entry + shape.nodes * shape.stride]).xyy * rates[task.first + j];
  }
  return total;
}

@compute @workgroup_size(THREADS)
fn updateElements(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
) {
  let task = taskOf(thread, group, groups, shape.nodes, shape.elements);
  let index = scalarIndex(task.item, task.node);
  if (task.isBusy) {
    fields[thread] = fieldsFrom(index);
    let faceNodes = 3u * (shape.degree + 1u);
    for (var k = task.node; k < faceNodes; k += shape.nodes) {
      faceFluxes[task.local * faceNodes + k] = fluxes[task.item * faceNodes + k];
    }
  }
  workgroupBarrier();
  if (task.isBusy) {
    let slopes = stretch(task, differentiate(task));
    rates[thread] = vec3f(slopes.x + slopes.y, slopes.zw) - currents(task, fields[thread]);
  }
  workgroupBarrier();
  if (task.isBusy) {
    let rate = acceleration(task);
    for (var component = 0u; component < 3u; component++) {
      advance(index + component * shape.stride, rate[component]);
    }
  }
}
