// Dot products in two passes, and then the arithmetic on scalars that follows from them. The twin of "reduce" in
// src/solver/machine/cpu.ts.

struct Reduction {
  gate: u32,
  size: u32,
  // The threads of the first pass, each of which leaves one partial sum for each dot product.
  parts: u32,
  dots: u32,
  instructions: u32,
  // If set, each "dot product" counts the entries of its first vector that are the larger in size.
  compares: u32,
}

const THREADS = 64u;
const MOST_DOTS = 4u;
// Codes 0 to 6 are the OPERATORS of src/numerics/krylov/operations.ts, on the top two values of a stack.
const PUSH_CONSTANT = 7u;
const PUSH_SCALAR = 8u;
const STORE = 9u;

@group(0) @binding(1) var<uniform> reduction: Reduction;
// For each dot product, its target and its two vectors. Then for each instruction, its code and its operand.
@group(0) @binding(2) var<storage, read> words: array<u32>;
@group(0) @binding(3) var<storage, read_write> partials: array<vec4f>;

var<workgroup> sums: array<vec4f, THREADS>;

@compute @workgroup_size(THREADS)
fn sumParts(@builtin(global_invocation_id) id: vec3u) {
  if (isShut(reduction.gate)) {
    return;
  }
  var totals = vec4f(0.0);
  for (var k = 0u; k < min(reduction.dots, MOST_DOTS); k++) {
    let x = words[3u * k + 1u];
    let y = words[3u * k + 2u];
    var total = 0.0;
    for (var i = id.x; i < reduction.size; i += reduction.parts) {
      let pair = vec2f(memory[x + i], memory[y + i]);
      total += select(pair.x * pair.y, f32(abs(pair.x) > abs(pair.y)), reduction.compares != 0u);
    }
    totals[k] = total;
  }
  partials[id.x] = totals;
}

fn arithmetic(code: u32, a: f32, b: f32) -> f32 {
  switch (code) {
    case 0u: { return a + b; }
    case 1u: { return a - b; }
    case 2u: { return a * b; }
    case 3u: { return select(a / b, 0.0, abs(b) < 1e-36); }
    case 4u: { return max(a, b); }
    case 5u: { return f32(a > b); }
    default: { return sqrt(max(a, 0.0)); }
  }
}

fn runInstructions() {
  var stack: array<f32, 8>;
  var depth = 0u;
  for (var k = 0u; k < reduction.instructions; k++) {
    let code = words[3u * reduction.dots + 2u * k];
    let operand = words[3u * reduction.dots + 2u * k + 1u];
    if (code == PUSH_CONSTANT) {
      stack[depth] = bitcast<f32>(operand);
      depth++;
    } else if (code == PUSH_SCALAR) {
      stack[depth] = memory[operand];
      depth++;
    } else if (code == STORE) {
      depth--;
      memory[operand] = stack[depth];
    } else {
      depth--;
      stack[depth - 1u] = arithmetic(code, stack[depth - 1u], stack[depth]);
    }
  }
}

@compute @workgroup_size(THREADS)
fn finish(@builtin(local_invocation_index) thread: u32) {
  var totals = vec4f(0.0);
  for (var part = thread; part < reduction.parts; part += THREADS) {
    totals += partials[part];
  }
  sums[thread] = totals;
  workgroupBarrier();
  if (thread > 0u || isShut(reduction.gate)) {
    return;
  }
  for (var other = 1u; other < THREADS; other++) {
    totals += sums[other];
  }
  for (var k = 0u; k < reduction.dots; k++) {
    memory[words[3u * k]] = totals[k];
  }
  runInstructions();
}
