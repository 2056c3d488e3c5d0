// A plane wave's waveform between the delays that the state keeps. The twin of delayedAt in src/overlap/cpu-stepper.ts.

// Lagrange's formula on the six delays from −2 to 3.
fn delayedAt(start: u32, delay: f32) -> f32 {
  let at = start + u32(delay);
  let t = fract(delay);
  let inner = t * (t - 1.0);
  let middle = (t + 1.0) * (t - 2.0);
  let outer = (t + 2.0) * (t - 3.0);
  return middle * outer * (t * state[at + 1u] - (t - 1.0) * state[at]) / 12.0
    + inner * outer * ((t - 2.0) * state[at - 1u] - (t + 1.0) * state[at + 2u]) / 24.0
    + inner * middle * ((t + 2.0) * state[at + 3u] - (t - 3.0) * state[at - 2u]) / 120.0;
}
