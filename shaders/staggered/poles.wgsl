// Where the dispersive materials are, and their poles. The symbols are those of src/staggered/polarization.ts.

struct Sites {
  count: u32,
  runs: array<u32>,
}

struct Run {
  first: u32,
  count: u32,
  memory: u32,
  firstTerm: u32,
  terms: u32,
  partner: u32,
  firstSite: u32,
  drain: f32,
  weight: f32,
  fieldEnergy: f32,
  poleEnergy: f32,
}

struct Pole {
  d: f32,
  B0: f32,
  B1: f32,
  A0: f32,
  A1: f32,
}

@group(0) @binding(0) var<storage, read> sites: Sites;
@group(0) @binding(1) var<storage, read> runs: array<Run>;
@group(0) @binding(2) var<storage, read> poles: array<Pole>;

// Where V and Y of one pole are, for a run's i-th unknown.
fn memoryOf(run: Run, pole: u32, i: u32) -> vec2u {
  return run.memory + i + run.count * (2u * pole + vec2u(0u, 1u));
}

// The energy in the poles of one dispersive unknown. V is the x component of a memory, and Y the y.
fn polarizationEnergy(site: u32) -> f32 {
  let run = runs[sites.runs[site]];
  let partner = runs[run.partner];
  let i = site - run.firstSite;
  let fields = vec2f(stateAt(run.first + i), stateAt(partner.first + i));
  var inPoles = 0.0;
  for (var k = 0u; k < run.terms; k++) {
    let pole = poles[run.firstTerm + k];
    let here = memoryOf(run, k, i);
    let there = memoryOf(partner, k, i);
    let own = vec2f(stateAt(here.x), stateAt(here.y)) + pole.d * fields.x;
    let other = vec2f(stateAt(there.x), stateAt(there.y)) + pole.d * fields.y;
    let mixed = pole.A1 * pole.B0;
    inPoles += dot(own, mat2x2f(pole.A0 + pole.A1 * pole.B1, mixed, mixed, pole.A0 * pole.B0) * other);
  }
  return run.fieldEnergy * fields.x * fields.y + run.poleEnergy * inPoles;
}
