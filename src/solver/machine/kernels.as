// The vector kernels of cpu.ts, and the twins of shaders/krylov. Every `usize` that is not a count is a byte address.

// @ts-ignore: decorator
@inline function put(at: usize, keep: f64, value: f64): void {
  store<f64>(at, keep == 0 ? value : keep * load<f64>(at) + value);
}

export function multiplySparse(offsets: usize, columns: usize, weights: usize, rows: usize, input: usize, output: usize, keep: f64, factor: f64): void {
  let column = columns;
  let weight = weights;
  for (let row: usize = 0; row < rows; row++) {
    const end = columns + 4 * load<u32>(offsets + 4 * row, 4);
    // Separate sums, so that each addition need not wait for the last.
    let a: f64 = 0, b: f64 = 0, c: f64 = 0, d: f64 = 0;
    for (; column + 12 < end; column += 16, weight += 32) {
      a += load<f64>(weight) * load<f64>(input + 8 * load<u32>(column));
      b += load<f64>(weight, 8) * load<f64>(input + 8 * load<u32>(column, 4));
      c += load<f64>(weight, 16) * load<f64>(input + 8 * load<u32>(column, 8));
      d += load<f64>(weight, 24) * load<f64>(input + 8 * load<u32>(column, 12));
    }
    for (; column < end; column += 4, weight += 8) a += load<f64>(weight) * load<f64>(input + 8 * load<u32>(column));
    put(output + 8 * row, keep, factor * (a + b + c + d));
  }
}

// @ts-ignore: decorator
@inline function addPair(at: usize, factor: f64, pair: v128): void {
  v128.store(at, f64x2.add(v128.load(at), f64x2.mul(f64x2.splat(factor), pair)));
}

function addBlock(block: usize, size: usize, input: usize, output: usize, factor: f64): void {
  const bytes = size * 8;
  let row: usize = 0;
  for (; row + 48 <= bytes; row += 48) {
    let a = f64x2.splat(0), b = a, c = a;
    for (let at = block + row, from = input; from < input + bytes; at += bytes, from += 8) {
      const value = v128.load64_splat(from);
      a = f64x2.add(a, f64x2.mul(v128.load(at), value));
      b = f64x2.add(b, f64x2.mul(v128.load(at, 16), value));
      c = f64x2.add(c, f64x2.mul(v128.load(at, 32), value));
    }
    addPair(output + row, factor, a);
    addPair(output + row + 16, factor, b);
    addPair(output + row + 32, factor, c);
  }
  for (; row < bytes; row += 8) {
    let total: f64 = 0;
    for (let at = block + row, from = input; from < input + bytes; at += bytes, from += 8) total += load<f64>(at) * load<f64>(from);
    put(output + row, 1, factor * total);
  }
}

export function multiplyBlocks(offsets: usize, entries: usize, blocks: usize, rows: usize, input: usize, output: usize, keep: f64, factor: f64, size: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const target = output + 8 * size * row;
    for (let i: usize = 0; i < size; i++) put(target + 8 * i, keep, 0);
    const end = entries + 8 * load<u32>(offsets + 4 * row, 4);
    for (let entry = entries + 8 * load<u32>(offsets + 4 * row); entry < end; entry += 8) {
      addBlock(blocks + 8 * size * size * load<u32>(entry, 4), size, input + 8 * size * load<u32>(entry), target, factor);
    }
  }
}

export function combine(size: usize, target: usize, a: f64, x: usize, b: f64, y: usize, c: f64, z: usize): void {
  const bytes = size * 8;
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) {
    const two = f64x2.add(f64x2.mul(f64x2.splat(a), v128.load(x + i)), f64x2.mul(f64x2.splat(b), v128.load(y + i)));
    v128.store(target + i, f64x2.add(two, f64x2.mul(f64x2.splat(c), v128.load(z + i))));
  }
  if (i < bytes) store<f64>(target + i, a * load<f64>(x + i) + b * load<f64>(y + i) + c * load<f64>(z + i));
}

export function dot(size: usize, x: usize, y: usize): f64 {
  const bytes = size * 8;
  let pair = f64x2.splat(0);
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) pair = f64x2.add(pair, f64x2.mul(v128.load(x + i), v128.load(y + i)));
  const last = i < bytes ? load<f64>(x + i) * load<f64>(y + i) : 0;
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1) + last;
}

export function countLarger(size: usize, x: usize, y: usize): f64 {
  let count: f64 = 0;
  for (let i: usize = 0; i < size * 8; i += 8) if (abs<f64>(load<f64>(x + i)) > abs<f64>(load<f64>(y + i))) count++;
  return count;
}
