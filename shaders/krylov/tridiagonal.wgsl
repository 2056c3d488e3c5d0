// f(T) e1 for Lanczos' or Arnoldi's small matrix T, in one thread. The twin of src/numerics/krylov/tridiagonal.ts.

struct Problem {
  gate: u32,
  size: u32,
  diagonal: u32,
  offDiagonal: u32,
  // Nowhere if T is symmetric.
  upper: u32,
  series: u32,
  terms: u32,
  result: u32,
  change: u32,
  top: f32,
}

const LARGEST_DIMENSION = 64u;

@group(0) @binding(1) var<uniform> problem: Problem;

@compute @workgroup_size(1)
fn tridiagonalFunction() {
  if (isShut(problem.gate)) {
    return;
  }
  // Clenshaw's recurrence, in the matrix X = 2T / top - 1.
  var current: array<f32, LARGEST_DIMENSION>;
  var later: array<f32, LARGEST_DIMENSION>;
  var atZero = 0.0;
  for (var left = problem.terms; left > 0u; left--) {
    let k = left - 1u;
    for (var i = 0u; i < problem.size; i++) {
      var image = memory[problem.diagonal + i] * current[i];
      if (i > 0u) {
        image += memory[problem.offDiagonal + i - 1u] * later[i - 1u];
      }
      if (problem.upper != NOWHERE) {
        for (var j = i + 1u; j < problem.size; j++) {
          image += memory[problem.upper + j * (j - 1u) / 2u + i] * current[j];
        }
      } else if (i + 1u < problem.size) {
        image += memory[problem.offDiagonal + i] * current[i + 1u];
      }
      let next = select(1.0, 2.0, k > 0u) * (2.0 * image / problem.top - current[i]) - later[i];
      later[i] = current[i];
      current[i] = next;
    }
    current[0] += memory[problem.series + k];
    atZero += select(1.0, -1.0, k % 2u == 1u) * memory[problem.series + k];
  }

  var squares = vec2f(0.0);
  for (var i = 0u; i < problem.size; i++) {
    let last = select(memory[problem.result + i], atZero, problem.size == 1u);
    let gaps = current[i] - vec2f(last, select(0.0, atZero, i == 0u));
    squares += gaps * gaps;
    memory[problem.result + i] = current[i];
  }
  memory[problem.change] = select(0.0, sqrt(squares.x / squares.y), squares.y > 0.0);
}
