// Combines what the threads of a survey's workgroup have found. The kernel supplies THREADS.

var<workgroup> energies: array<f32, THREADS>;
var<workgroup> peaks: array<u32, THREADS>;

// Gives the bits of the summed energy and of the largest peak. Only thread 0's result is complete.
// Peaks are compared as integers, which ranks infinity and NaN above every number even under fast math.
fn combine(thread: u32, energy: f32, peak: u32) -> vec2u {
  energies[thread] = energy;
  peaks[thread] = peak;
  workgroupBarrier();
  var total = energy;
  var largest = peak;
  for (var other = 1u; thread == 0u && other < THREADS; other++) {
    total += energies[other];
    largest = max(largest, peaks[other]);
  }
  return vec2u(bitcast<u32>(total), largest);
}
