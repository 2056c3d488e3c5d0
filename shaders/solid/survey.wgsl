// The energy that the scheme conserves, and the largest magnitude. The twin of surveyState in src/staggered/solid/fields.ts.

@group(0) @binding(0) var<storage, read> cellKinds: array<u32>;
@group(0) @binding(1) var<storage, read> table: array<f32>;

fn tableVector(first: u32) -> vec3f {
  return vec3f(table[first], table[first + 1u], table[first + 2u]);
}

// Along each axis, how much of a cell lies in the domain.
fn shares(site: vec3u, half: u32) -> vec3f {
  return vec3f(
    table[profileAt(0u, half, 3u, site.x)],
    table[profileAt(1u, half, 3u, site.y)],
    table[profileAt(2u, half, 3u, site.z)],
  );
}

fn twiceCellEnergy(site: vec3u, cell: u32, e: vec3f, h: vec3f) -> f32 {
  let strides = stridesIn(grid.size);
  let alongX = (vectorAt(0u, cell + strides.x) - e) * grid.inverseSpacing.x;
  let alongY = (vectorAt(0u, cell + strides.y) - e) * grid.inverseSpacing.y;
  let alongZ = (vectorAt(0u, cell + strides.z) - e) * grid.inverseSpacing.z;
  let curl = vec3f(alongY.z - alongZ.y, alongZ.x - alongX.z, alongX.y - alongY.x);
  let onNodes = shares(site, 0u);
  let between = shares(site, 1u);
  let kind = KIND_STRIDE * cellKinds[cell] + INERTIA;
  let electric = dot(between * onNodes.yzx * onNodes.zxy, tableVector(kind) * e * e);
  return electric + dot(onNodes * between.yzx * between.zxy, h * (tableVector(kind + 3u) * h - grid.dt * curl));
}

@compute @workgroup_size(THREADS)
fn survey(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  var twice = 0.0;
  var peak = 0u;
  for (var cell = part.x * THREADS + thread; cell < cellCount(); cell += parts.x * THREADS) {
    let site = (cell / stridesIn(grid.size)) % grid.size;
    let e = vectorAt(0u, cell);
    let h = vectorAt(1u, cell);
    // Magnitudes are compared as integers, which ranks infinity and NaN above every number even under fast math.
    let bits = max(bitcast<vec3u>(e) & vec3u(0x7fffffffu), bitcast<vec3u>(h) & vec3u(0x7fffffffu));
    peak = max(max(peak, bits.x), max(bits.y, bits.z));
    if (all(site >= grid.first) && all(site <= min(grid.first + grid.count, grid.size - 2u))) {
      twice += twiceCellEnergy(site, cell, e, h);
    }
  }
  for (var i = part.x * THREADS + thread; i < grid.auxiliaries; i += parts.x * THREADS) {
    let value = stateAt(grid.firstAuxiliary + i);
    twice += table[grid.inertias + i] * value * value;
  }
  let found = combineDensities(thread, twice / 2.0, peak);
  if (thread == 0u) {
    surveys[slot * parts.x + part.x] = found;
  }
}
