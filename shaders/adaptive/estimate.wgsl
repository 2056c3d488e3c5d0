// Harutyunyan's local error problem (4.31) on tetrahedra, with one thread an element. The twin of
// src/methods/adaptive-fem/estimator.ts.

struct Problem {
  cells: u32,
  points: u32,
  squared: f32,
  hasCurrent: u32,
}

// Its corners are in the order of their ranks, so edge (a, b) with a < b needs no sign.
struct Cell {
  // The gradients of the barycentric coordinates.
  slopes: array<vec4f, 4>,
  // The field's integral along each edge.
  edges: array<f32, 6>,
  // The cell across the face opposite each corner, or METAL or MAGNETIC.
  beyond: array<u32, 4>,
  volume: f32,
  epsilon: f32,
  inverseMu: f32,
}

struct Form {
  value: vec3f,
  curl: vec3f,
}

const METAL = 0xffffffffu;
const MAGNETIC = 0xfffffffeu;
const BUBBLES = 8u;
const EDGES = array(vec2u(0, 1), vec2u(0, 2), vec2u(0, 3), vec2u(1, 2), vec2u(1, 3), vec2u(2, 3));
const FACES = array(vec3u(1, 2, 3), vec3u(0, 2, 3), vec3u(0, 1, 3), vec3u(0, 1, 2));

@group(0) @binding(0) var<uniform> problem: Problem;
@group(0) @binding(1) var<storage, read> cells: array<Cell>;
// For each point, three of its barycentric coordinates and its share of the volume.
@group(0) @binding(2) var<storage, read> rule: array<vec4f>;
// J at each point of each cell.
@group(0) @binding(3) var<storage, read> currents: array<vec4f>;
// curl E / mu in each cell.
@group(0) @binding(4) var<storage, read_write> magnetic: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> squares: array<f32>;

fn slope(cell: u32, corner: u32) -> vec3f {
  return cells[cell].slopes[corner].xyz;
}

fn fieldAt(cell: u32, lambda: vec4f) -> Form {
  var field = Form(vec3f(0.0), vec3f(0.0));
  for (var edge = 0u; edge < 6u; edge++) {
    let a = EDGES[edge].x;
    let b = EDGES[edge].y;
    field.value += cells[cell].edges[edge] * (lambda[a] * slope(cell, b) - lambda[b] * slope(cell, a));
    field.curl += cells[cell].edges[edge] * 2.0 * cross(slope(cell, a), slope(cell, b));
  }
  return field;
}

// La Lb grad Lc
fn along(cell: u32, lambda: vec4f, corners: vec3u) -> Form {
  let direction = slope(cell, corners.z);
  let rise = lambda[corners.x] * slope(cell, corners.y) + lambda[corners.y] * slope(cell, corners.x);
  return Form(lambda[corners.x] * lambda[corners.y] * direction, cross(rise, direction));
}

// Section 5.3.2: two for each face in turn.
fn bubble(cell: u32, lambda: vec4f, number: u32) -> Form {
  let face = FACES[number / 2u];
  let first = along(cell, lambda, face);
  let second = along(cell, lambda, select(face.xzy, face.yzx, number % 2u == 1u));
  return Form(first.value - second.value, first.curl - second.curl);
}

// The jump of the magnetic field against a bubble on its own face, by the midpoints of the face's edges.
fn faceTerm(cell: u32, number: u32) -> f32 {
  let face = number / 2u;
  let other = cells[cell].beyond[face];
  var jump = magnetic[cell].xyz;
  if (other < MAGNETIC) {
    jump = 0.5 * (jump - magnetic[other].xyz);
  }
  var total = vec3f(0.0);
  for (var side = 0u; side < 3u; side++) {
    var lambda = vec4f(0.5);
    lambda[face] = 0.0;
    lambda[FACES[face][side]] = 0.0;
    total += bubble(cell, lambda, number).value;
  }
  // A third of the face's area times its normal is -volume * slope. The volume is left out of every term.
  return -dot(cross(slope(cell, face), jump), total);
}

// Gauss and Jordan's elimination with row exchanges. Each row ends with its right side, and then with its unknown.
fn eliminate(rows: ptr<function, array<array<f32, BUBBLES + 1u>, BUBBLES>>) {
  for (var k = 0u; k < BUBBLES; k++) {
    var best = k;
    for (var i = k + 1u; i < BUBBLES; i++) {
      best = select(best, i, abs((*rows)[i][k]) > abs((*rows)[best][k]));
    }
    var pivot = (*rows)[best];
    (*rows)[best] = (*rows)[k];
    for (var j = k; j <= BUBBLES; j++) {
      (*rows)[k][j] = pivot[j] / pivot[k];
    }
    for (var i = 0u; i < BUBBLES; i++) {
      let factor = select((*rows)[i][k], 0.0, i == k);
      for (var j = k; j <= BUBBLES; j++) {
        (*rows)[i][j] -= factor * (*rows)[k][j];
      }
    }
  }
}

fn coordinatesOf(point: u32) -> vec4f {
  return vec4f(1.0 - dot(rule[point].xyz, vec3f(1.0)), rule[point].xyz);
}

@compute @workgroup_size(64)
fn findCurls(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let cell = listIndex(id, workgroups);
  if (cell < problem.cells) {
    magnetic[cell] = vec4f(cells[cell].inverseMu * fieldAt(cell, vec4f(0.25)).curl, 0.0);
  }
}

@compute @workgroup_size(64)
fn estimate(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let cell = listIndex(id, workgroups);
  if (cell >= problem.cells) {
    return;
  }
  let inertia = problem.squared * cells[cell].epsilon;
  var rows: array<array<f32, BUBBLES + 1u>, BUBBLES>;
  var forms: array<Form, BUBBLES>;
  for (var point = 0u; point < problem.points; point++) {
    let lambda = coordinatesOf(point);
    var residual = inertia * fieldAt(cell, lambda).value;
    if (problem.hasCurrent != 0u) {
      residual += currents[cell * problem.points + point].xyz;
    }
    for (var i = 0u; i < BUBBLES; i++) {
      forms[i] = bubble(cell, lambda, i);
    }
    for (var i = 0u; i < BUBBLES; i++) {
      rows[i][BUBBLES] += rule[point].w * dot(residual, forms[i].value);
      for (var j = 0u; j < BUBBLES; j++) {
        let stiffness = cells[cell].inverseMu * dot(forms[i].curl, forms[j].curl);
        rows[i][j] += rule[point].w * (stiffness - inertia * dot(forms[i].value, forms[j].value));
      }
    }
  }
  for (var i = 0u; i < BUBBLES; i++) {
    rows[i][BUBBLES] += faceTerm(cell, i);
    // A bubble on metal is held at zero.
    if (cells[cell].beyond[i / 2u] == METAL) {
      let diagonal = rows[i][i];
      rows[i] = array<f32, BUBBLES + 1u>();
      rows[i][i] = diagonal;
    }
  }
  eliminate(&rows);

  var square = 0.0;
  for (var point = 0u; point < problem.points; point++) {
    // The zeros are spelt out, since some adapters do not clear a variable on each pass of a loop.
    var error = Form(vec3f(0.0), vec3f(0.0));
    for (var i = 0u; i < BUBBLES; i++) {
      let form = bubble(cell, coordinatesOf(point), i);
      error.value += rows[i][BUBBLES] * form.value;
      error.curl += rows[i][BUBBLES] * form.curl;
    }
    square += rule[point].w * (dot(error.value, error.value) + dot(error.curl, error.curl));
  }
  squares[cell] = cells[cell].volume * square;
}
