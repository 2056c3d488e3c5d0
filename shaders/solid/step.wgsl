// Half a step of Yee's scheme, absorbers included. The twin of src/staggered/solid/step.as.
// μ ∂H/∂t = −curl E takes differences with the next cell, and ε ∂E/∂t = curl H with the last.
// Either way the rate is −curl of (neighbour − own).

// 0 updates E, and 1 updates H.
override HALF: u32;
// The shape of a workgroup.
override ACROSS = 16u;
override UP = 4u;
override DEEP = 1u;
// The axis that `absorb` works on.
override AXIS = 0u;

@group(0) @binding(0) var<storage, read> cellKinds: array<u32>;
@group(0) @binding(1) var<storage, read> table: array<f32>;

// What an absorber adds to the two differences D across it: squeeze · D + ψ, with ψ ← decay · ψ + response · D.
fn absorbed(differences: vec2f, site: vec3u, axis: u32) -> vec2f {
  let place = site[axis];
  if (place > grid.low[axis] && place < grid.high[axis]) {
    return vec2f();
  }
  var size = grid.size;
  var within = site;
  size[axis] = grid.layers[axis];
  within[axis] = select(place - grid.high[axis] + grid.low[axis], place - 1u, place < grid.high[axis]);
  let volume = size.x * size.y * size.z;
  let memory = grid.memory[axis] + 2u * HALF * volume + dot(within, stridesIn(size));

  let decay = table[profileAt(axis, HALF, 0u, place)];
  let response = table[profileAt(axis, HALF, 1u, place)];
  let squeeze = table[profileAt(axis, HALF, 2u, place)];
  let psi = decay * vec2f(stateAt(memory), stateAt(memory + volume)) + response * differences;
  setState(memory, psi.x);
  setState(memory + volume, psi.y);
  return squeeze * differences + psi;
}

// The differences along an axis of the other field's components `pair`.
fn differencesOf(own: vec2f, pair: vec2u, cell: u32, axis: u32) -> vec2f {
  let stride = stridesIn(grid.size)[axis];
  let neighbour = (3u * (1u - HALF) + pair) * cellCount() + select(cell - stride, cell + stride, HALF == 1u);
  return vec2f(stateAt(neighbour.x), stateAt(neighbour.y)) - own;
}

fn slopes(own: vec2f, pair: vec2u, site: vec3u, cell: u32, axis: u32) -> vec2f {
  let differences = differencesOf(own, pair, cell, axis);
  return (differences + absorbed(differences, site, axis)) * grid.inverseSpacing[axis];
}

@compute @workgroup_size(ACROSS, UP, DEEP)
fn update(@builtin(global_invocation_id) id: vec3u) {
  let site = id + 1u;
  if (any(site + 1u >= grid.size)) {
    return;
  }
  let cell = dot(site, stridesIn(grid.size));
  let other = vectorAt(1u - HALF, cell);
  let alongX = slopes(other.zy, vec2u(2u, 1u), site, cell, 0u);
  let alongY = slopes(other.xz, vec2u(0u, 2u), site, cell, 1u);
  let alongZ = slopes(other.yx, vec2u(1u, 0u), site, cell, 2u);
  let rate = vec3f(alongZ.x - alongY.y, alongX.x - alongZ.y, alongY.x - alongX.y);

  let kind = KIND_STRIDE * cellKinds[cell] + 3u * HALF;
  for (var axis = 0u; axis < 3u; axis++) {
    let index = (3u * HALF + axis) * cellCount() + cell;
    let value = stateAt(index);
    setState(index, (value - table[kind + axis] * value) + table[kind + GAIN + axis] * rate[axis]);
  }
}

// Adds one axis's absorbers to the plain update of quads.wgsl, with a thread for each of their cells.
@compute @workgroup_size(ACROSS, UP, DEEP)
fn absorb(@builtin(global_invocation_id) id: vec3u) {
  var site = id;
  site[AXIS] += select(grid.high[AXIS] - grid.low[AXIS], 1u, site[AXIS] < grid.low[AXIS]);
  if (any(site == vec3u()) || any(site + 1u >= grid.size)) {
    return;
  }
  let cell = dot(site, stridesIn(grid.size));
  // The slope of each of these components drives the other one.
  let pair = (AXIS + vec2u(2u, 1u)) % 3u;
  let others = (3u * (1u - HALF) + pair) * cellCount() + cell;
  let differences = differencesOf(vec2f(stateAt(others.x), stateAt(others.y)), pair, cell, AXIS);
  let extra = absorbed(differences, site, AXIS) * grid.inverseSpacing[AXIS];
  let gains = KIND_STRIDE * cellKinds[cell] + GAIN + 3u * HALF + pair.yx;
  let own = (3u * HALF + pair.yx) * cellCount() + cell;
  setState(own.x, stateAt(own.x) + table[gains.x] * extra.x);
  setState(own.y, stateAt(own.y) - table[gains.y] * extra.y);
}
