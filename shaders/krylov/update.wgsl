// Several weighted sums of vectors in one pass. The twin of combine in src/solver/machine/kernels.as.

struct Update {
  gate: u32,
  size: u32,
  terms: u32,
}

struct Term {
  source: u32,
  // The weight is the scalar there or, if that is nowhere, the constant.
  scalar: u32,
  constant: f32,
  // Set on the last term of a sum.
  destination: u32,
}

@group(0) @binding(1) var<uniform> update: Update;
@group(0) @binding(2) var<storage, read> terms: array<Term>;

@compute @workgroup_size(64)
fn updateVectors(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let i = listIndex(id, workgroups);
  if (i >= update.size || isShut(update.gate)) {
    return;
  }
  var total = 0.0;
  for (var k = 0u; k < update.terms; k++) {
    let term = terms[k];
    var weight = term.constant;
    if (term.scalar != NOWHERE) {
      weight = memory[term.scalar];
    }
    if (weight != 0.0) {
      total += weight * memory[term.source + i];
    }
    if (term.destination != NOWHERE) {
      memory[term.destination + i] = total;
      total = 0.0;
    }
  }
}
