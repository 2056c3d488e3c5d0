// state[i] = Σ weight · state[i + shift] along runs of nodes. The twin of src/overlap/sweep.as.

struct Run {
  first: u32,
  length: u32,
  firstShift: u32,
  taps: u32,
  firstWeight: u32,
  // Whether each node has weights of its own.
  varies: u32,
}

// So many threads take a piece of a run. As in gpu-stepper.ts.
const PIECE = 16u;

@group(0) @binding(0) var<uniform> pieceCount: u32;
@group(0) @binding(1) var<storage, read_write> state: array<f32>;
// Each piece's run, and its first node within it.
@group(0) @binding(2) var<storage, read> pieces: array<vec2u>;
@group(0) @binding(3) var<storage, read> runs: array<Run>;
@group(0) @binding(4) var<storage, read> shifts: array<i32>;
@group(0) @binding(5) var<storage, read> weights: array<f32>;

@compute @workgroup_size(64)
fn sweep(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let thread = listIndex(id, workgroups);
  if (thread / PIECE >= pieceCount) {
    return;
  }
  let piece = pieces[thread / PIECE];
  let run = runs[piece.x];
  let along = piece.y + thread % PIECE;
  if (along >= run.length) {
    return;
  }
  let node = i32(run.first + along);
  let firstWeight = run.firstWeight + run.varies * along;
  let weightStride = select(1u, run.length, run.varies != 0u);
  var total = 0.0;
  for (var tap = 0u; tap < run.taps; tap++) {
    total += weights[firstWeight + tap * weightStride] * state[node + shifts[run.firstShift + tap]];
  }
  state[node] = total;
}
