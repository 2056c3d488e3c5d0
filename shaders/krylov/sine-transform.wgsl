// The type-I sine transform of two lines in each workgroup, in place, as an FFT of their odd extensions.
// The twin of src/numerics/sine-transform.ts.

struct Lines {
  gate: u32,
  values: u32,
  cells: u32,
  count: u32,
  stride: u32,
  lineStride: u32,
  oddFactor: u32,
  hasFactors: u32,
  blockSize: u32,
  blockStride: u32,
}

const THREADS = 64u;
// Twice the cells. The 2048 that it may reach fill the 16 KiB that every device has.
override LENGTH: u32;

@group(0) @binding(1) var<uniform> lines: Lines;
@group(0) @binding(2) var<storage, read> twiddles: array<vec2f>;
@group(0) @binding(3) var<storage, read> order: array<u32>;
@group(0) @binding(4) var<storage, read> factors: array<f32>;

var<workgroup> work: array<vec2f, LENGTH>;

fn times(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// Value l of the odd extensions of the two lines that begin at `starts`.
fn extension(starts: vec2u, l: u32) -> vec2f {
  if (l == 0u || l == lines.cells) {
    return vec2f(0.0);
  }
  let places = lines.values + starts + min(l, LENGTH - l) * lines.stride;
  return select(-1.0, 1.0, l < lines.cells) * vec2f(memory[places.x], memory[places.y]);
}

fn store(place: u32, value: f32) {
  if (lines.hasFactors == 0u) {
    memory[lines.values + place] = value;
  } else {
    memory[lines.values + place] = value * factors[place];
  }
}

@compute @workgroup_size(THREADS)
fn sineTransform(@builtin(local_invocation_index) thread: u32, @builtin(workgroup_id) pair: vec3u) {
  // Barriers follow, so the threads must be seen to leave together.
  if (thread == 0u) {
    work[0].x = f32(isShut(lines.gate));
  }
  if (workgroupUniformLoad(&work[0]).x != 0.0) {
    return;
  }
  let line = 2u * pair.x + 1u;
  let both = vec2u(line, min(line + 1u, lines.count));
  let starts = (both % lines.blockSize) * lines.lineStride + (both / lines.blockSize) * lines.blockStride;

  // Direct transforms of the odd length.
  let blocks = LENGTH / lines.oddFactor;
  for (var k = thread; k < LENGTH; k += THREADS) {
    let first = order[k / lines.oddFactor];
    var total = extension(starts, first);
    for (var j = 1u; j < lines.oddFactor; j++) {
      total += times(twiddles[((j * k) % lines.oddFactor) * blocks], extension(starts, first + j * blocks));
    }
    work[k] = total;
  }
  workgroupBarrier();

  for (var size = lines.oddFactor; size < LENGTH; size *= 2u) {
    let turnStep = lines.cells / size;
    for (var butterfly = thread; butterfly < lines.cells; butterfly += THREADS) {
      let k = butterfly % size;
      let low = 2u * butterfly - k;
      let turned = times(twiddles[k * turnStep], work[low + size]);
      work[low + size] = work[low] - turned;
      work[low] += turned;
    }
    workgroupBarrier();
  }

  // The FFT of an odd x + iy is 2S(y) - 2iS(x).
  for (var k = thread + 1u; k < lines.cells; k += THREADS) {
    store(starts.y + k * lines.stride, 0.5 * work[k].x);
    store(starts.x + k * lines.stride, -0.5 * work[k].y);
  }
}
