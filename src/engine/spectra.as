// Folds a few samples at once into running Fourier sums, so that the sums pass through the cache once for all of them.
// Every `usize` is a byte address or a count. The layouts are those of cpu-spectra.ts.

export function fold(sums: usize, rows: usize, count: usize, values: usize, samples: usize, phases: usize, frequencies: usize): void {
  const nextSample = 8 * count;
  const nextPhase = 16 * frequencies;
  for (let number: usize = 0; number < count; number++) {
    const first = values + 8 * number;
    const end = first + samples * nextSample;
    let sum = sums + 32 * frequencies * load<u32>(rows + 4 * number);
    let f: usize = 0;
    // Three frequencies at a time, because each sum waits for its last addition.
    for (; f + 3 <= frequencies; f += 3, sum += 96) {
      let a = v128.load(sum);
      let b = v128.load(sum, 32);
      let c = v128.load(sum, 64);
      for (let at = first, phase = phases + 16 * f; at < end; at += nextSample, phase += nextPhase) {
        const value = v128.load64_splat(at);
        a = f64x2.add(a, f64x2.mul(value, v128.load(phase)));
        b = f64x2.add(b, f64x2.mul(value, v128.load(phase, 16)));
        c = f64x2.add(c, f64x2.mul(value, v128.load(phase, 32)));
      }
      v128.store(sum, a);
      v128.store(sum, b, 32);
      v128.store(sum, c, 64);
    }
    for (; f < frequencies; f++, sum += 32) {
      let a = v128.load(sum);
      for (let at = first, phase = phases + 16 * f; at < end; at += nextSample, phase += nextPhase) {
        a = f64x2.add(a, f64x2.mul(v128.load64_splat(at), v128.load(phase)));
      }
      v128.store(sum, a);
    }
  }
}
