// output = matrix * input, with a workgroup for each row. The twin of multiplyDense in src/numerics/dense-inverse.ts.

const THREADS = 32u;

@group(0) @binding(0) var<storage, read> matrix: array<f32>;
@group(0) @binding(1) var<storage, read> input: array<f32>;
@group(0) @binding(2) var<storage, read_write> output: array<f32>;

var<workgroup> partials: array<f32, THREADS>;

@compute @workgroup_size(THREADS)
fn multiplyDense(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) row: vec3u,
  @builtin(num_workgroups) size: vec3u,
) {
  var total = 0.0;
  for (var column = thread; column < size.x; column += THREADS) {
    total += matrix[row.x * size.x + column] * input[column];
  }
  partials[thread] = total;
  workgroupBarrier();
  if (thread == 0u) {
    for (var other = 1u; other < THREADS; other++) {
      total += partials[other];
    }
    output[row.x] = total;
  }
}
