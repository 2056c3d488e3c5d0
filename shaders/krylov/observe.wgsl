// Between the engine and a method that is a list of operations. The twin of createCpu in src/edge/stepping/steppers.ts.

struct Places {
  signals: u32,
  signalCount: u32,
  field: u32,
  fieldSize: u32,
  energy: u32,
  envelope: u32,
}

const THREADS = 64u;

@group(0) @binding(1) var<uniform> places: Places;
@group(0) @binding(2) var<storage, read> signals: array<f32>;
@group(0) @binding(3) var<storage, read_write> surveys: array<vec2u>;

@compute @workgroup_size(THREADS)
fn takeSignals(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < places.signalCount) {
    memory[places.signals + id.x] = signals[slot * places.signalCount + id.x];
  }
}

@compute @workgroup_size(THREADS)
fn survey(
  @builtin(local_invocation_index) thread: u32,
  @builtin(workgroup_id) part: vec3u,
  @builtin(num_workgroups) parts: vec3u,
) {
  var peak = bitcast<u32>(memory[places.envelope]) & 0x7fffffffu;
  for (var i = part.x * THREADS + thread; i < places.fieldSize; i += parts.x * THREADS) {
    peak = max(peak, bitcast<u32>(memory[places.field + i]) & 0x7fffffffu);
  }
  let found = combine(thread, select(0.0, memory[places.energy], part.x == 0u && thread == 0u), peak);
  if (thread == 0u) {
    surveys[slot * parts.x + part.x] = found;
  }
}
