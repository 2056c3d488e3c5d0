// A state vector that may be too long for one binding, and so lies in up to four, end to end. See src/gpu/banks.ts.

@group(0) @binding(3) var<storage, read_write> bank0: array<f32>;
@group(0) @binding(4) var<storage, read_write> bank1: array<f32>;
@group(0) @binding(5) var<storage, read_write> bank2: array<f32>;
@group(0) @binding(6) var<storage, read_write> bank3: array<f32>;

// Whether any but the first is in use. A kernel for one bank then has no branches.
override IS_SPLIT: bool = true;

fn stateAt(index: u32) -> f32 {
  let size = arrayLength(&bank0);
  if (!IS_SPLIT || index < size) {
    return bank0[index];
  }
  if (index < 2u * size) {
    return bank1[index - size];
  }
  if (index < 3u * size) {
    return bank2[index - 2u * size];
  }
  return bank3[index - 3u * size];
}

fn setState(index: u32, value: f32) {
  let size = arrayLength(&bank0);
  if (!IS_SPLIT || index < size) {
    bank0[index] = value;
  } else if (index < 2u * size) {
    bank1[index - size] = value;
  } else if (index < 3u * size) {
    bank2[index - 2u * size] = value;
  } else {
    bank3[index - 3u * size] = value;
  }
}
