// A pixel's fields, less the plane waves if asked. The twin of paintCells in src/staggered/fields.ts.
// The method supplies `grid`, `state`, `lines` and:
//   fn fieldsInCell(cell: vec2u) -> vec3f

// A plane wave's line of nodes; see IncidentLine in src/staggered/data.ts.
struct IncidentLine {
  direction: vec2f,
  slope: vec2f,
  offset: f32,
  scalarStart: u32,
  fluxStart: u32,
}

fn cubic(start: u32, place: f32) -> f32 {
  let t = fract(place);
  let k = start + u32(place);
  let outer = (t + 1.0) * state[k + 2u] - (t - 2.0) * state[k - 1u];
  let inner = (t - 1.0) * state[k] - t * state[k + 1u];
  return t * (t - 1.0) * outer / 6.0 + (t + 1.0) * (t - 2.0) * inner / 2.0;
}

// The mean of the line's flux at a cell's two faces, which lie `across` apart along the line.
fn meanFlux(line: IncidentLine, place: f32, across: f32) -> f32 {
  return 0.5 * (cubic(line.fluxStart, place + 0.5 * (1.0 - across)) + cubic(line.fluxStart, place + 0.5 * (1.0 + across)));
}

fn fieldsAt(pixel: vec2u, scattered: bool) -> vec3f {
  let cell = grid.first + min(pixel * grid.rasterStride + grid.rasterStride / 2u, grid.count - 1u);
  var fields = fieldsInCell(cell);
  for (var k = 0u; scattered && k < grid.planeWaves; k++) {
    let line = lines[k];
    let place = dot(line.slope, vec2f(cell) + 0.5) + line.offset;
    let flux = line.direction * vec2f(meanFlux(line, place, line.slope.x), meanFlux(line, place, line.slope.y));
    fields -= vec3f(cubic(line.scalarStart, place), flux);
  }
  return fields;
}
