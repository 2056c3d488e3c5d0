// Reads upright layers of (Ex, Ey). The layout is described in src/methods/convolution/layered/data.ts.
// Each kernel declares `grid`, `layers`, `columns` and `state`. The grid's `count.x` is the columns of one component.

struct Layers {
  drivenStart: u32,
  impedance: f32,
}

struct Column {
  // dt / μ
  gain: f32,
  inverseSpacing: f32,
  // ε and μ, times the width that the column covers of the domain.
  electric: f32,
  magnetic: f32,
}

// (Hz, Ey, -Ex), which are the engine's scalar and flux. Hz is half a step behind.
fn fieldsInCell(cell: vec2u) -> vec3f {
  let node = nodeIndex(cell);
  let potential = 2u * cellCount();
  let ey = potential + grid.count.x + node;
  let alongX = (state[ey + 1u] - state[ey - 1u]) * columns[cell.x].inverseSpacing;
  let north = state[potential + nodeIndex(vec2u(cell.x, after(cell).y))];
  let south = state[potential + nodeIndex(vec2u(cell.x, before(cell).y))];
  let curl = 0.5 * (alongX - (north - south) * grid.inverseSpacing.y);
  return vec3f(state[layers.drivenStart + grid.count.x + node] - columns[cell.x].gain * curl, state[grid.count.x + node], -state[node]);
}
