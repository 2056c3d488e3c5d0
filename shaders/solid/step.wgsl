// Half a step of Yee's scheme, absorbers included. The twin of src/staggered/solid/step.as.
// μ ∂H/∂t = −curl E takes differences with the next cell, and ε ∂E/∂t = curl H with the last.
// Either way the rate is −curl of (neighbour − own).

// 0 updates E, and 1 updates H.
override HALF: u32;

@group(0) @binding(0) var<storage, read> cellKinds: array<u32>;
@group(0) @binding(1) var<storage, read> table: array<f32>;

// What an absorber makes of the two differences D across it: D + squeeze · D + ψ, with ψ ← decay · ψ + response · D.
fn stretch(differences: vec2f, site: vec3u, axis: u32) -> vec2f {
  let place = site[axis];
  if (place > grid.low[axis] && place < grid.high[axis]) {
    return differences;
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
  return differences + squeeze * differences + psi;
}

// The slopes along an axis of the other field's components `pair`.
fn slopes(own: vec2f, pair: vec2u, site: vec3u, cell: u32, axis: u32) -> vec2f {
  let stride = stridesIn(grid.size)[axis];
  let neighbour = (3u * (1u - HALF) + pair) * cellCount() + select(cell - stride, cell + stride, HALF == 1u);
  let differences = vec2f(stateAt(neighbour.x), stateAt(neighbour.y)) - own;
  return stretch(differences, site, axis) * grid.inverseSpacing[axis];
}

@compute @workgroup_size(16, 4)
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
