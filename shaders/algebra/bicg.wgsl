// The vector updates of the biconjugate gradient method, in one workgroup. The twin of src/numerics/bicg.ts.
// The host queues a fixed number of iterations. Once `isRunning` is 0, those that remain do nothing.

struct Limits {
  size: u32,
  tolerance: f32,
}

struct Status {
  isRunning: u32,
  // Relative to the right side.
  residual: f32,
  initialSquare: f32,
  rho: f32,
  scale: f32,
}

const THREADS = 128u;
const BREAKDOWN = 1e-5;
// A right side below this is taken as zero, since float32 is about to underflow.
const NEGLIGIBLE = 1e-30;

@group(0) @binding(0) var<uniform> limits: Limits;
@group(0) @binding(1) var<storage, read_write> status: Status;
@group(0) @binding(2) var<storage, read_write> solution: array<f32>;
// The residual and its shadow, which follows the transposed system.
@group(0) @binding(3) var<storage, read_write> residuals: array<vec2f>;
@group(0) @binding(4) var<storage, read_write> direction: array<f32>;
@group(0) @binding(5) var<storage, read_write> shadowDirection: array<f32>;
// The operator times the direction. At the start, the right side.
@group(0) @binding(6) var<storage, read> image: array<f32>;
@group(0) @binding(7) var<storage, read> shadowImage: array<f32>;

var<workgroup> partials: array<vec3f, THREADS>;
var<workgroup> previous: Status;

// Over all threads, the sums of x and of y, and the largest z.
fn combine(thread: u32, own: vec3f) -> vec3f {
  partials[thread] = own;
  for (var half = THREADS / 2u; half > 0u; half /= 2u) {
    workgroupBarrier();
    if (thread < half) {
      let other = partials[thread + half];
      partials[thread] = vec3f(partials[thread].xy + other.xy, max(partials[thread].z, other.z));
    }
  }
  return workgroupUniformLoad(&partials[0]);
}

@compute @workgroup_size(THREADS)
fn start(@builtin(local_invocation_index) thread: u32) {
  var largest = 0.0;
  for (var i = thread; i < limits.size; i += THREADS) {
    largest = max(largest, abs(image[i]));
  }
  let scale = max(combine(thread, vec3f(0.0, 0.0, largest)).z, NEGLIGIBLE);
  var square = 0.0;
  for (var i = thread; i < limits.size; i += THREADS) {
    let value = image[i] / scale;
    solution[i] = 0.0;
    residuals[i] = vec2f(value);
    direction[i] = value;
    shadowDirection[i] = value;
    square += value * value;
  }
  square = combine(thread, vec3f(square, 0.0, 0.0)).x;
  if (thread == 0u) {
    status = Status(u32(scale > NEGLIGIBLE), f32(scale > NEGLIGIBLE), square, square, scale);
  }
}

@compute @workgroup_size(THREADS)
fn iterate(@builtin(local_invocation_index) thread: u32) {
  if (thread == 0u) {
    previous = status;
  }
  let before = workgroupUniformLoad(&previous);
  if (before.isRunning == 0u) {
    return;
  }
  var curvature = 0.0;
  for (var i = thread; i < limits.size; i += THREADS) {
    curvature += shadowDirection[i] * image[i];
  }
  let alpha = before.rho / combine(thread, vec3f(curvature, 0.0, 0.0)).x;

  // The residual's square, and its overlap with the shadow.
  var products = vec2f(0.0);
  for (var i = thread; i < limits.size; i += THREADS) {
    solution[i] += alpha * before.scale * direction[i];
    residuals[i] -= alpha * vec2f(image[i], shadowImage[i]);
    products += residuals[i].x * residuals[i];
  }
  products = combine(thread, vec3f(products, 0.0)).xy;

  let restarts = abs(products.y) < BREAKDOWN * products.x;
  let beta = select(products.y / before.rho, 0.0, restarts);
  for (var i = thread; i < limits.size; i += THREADS) {
    if (restarts) {
      residuals[i].y = residuals[i].x;
    }
    direction[i] = residuals[i].x + beta * direction[i];
    shadowDirection[i] = residuals[i].y + beta * shadowDirection[i];
  }
  if (thread == 0u) {
    status.residual = sqrt(products.x / before.initialSquare);
    status.isRunning = u32(status.residual > limits.tolerance);
    status.rho = select(products.y, products.x, restarts);
  }
}
