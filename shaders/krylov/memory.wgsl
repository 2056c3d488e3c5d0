// Shared by the kernels that replay src/numerics/krylov/operations.ts. Every vector and scalar is a range of `memory`.

const NOWHERE = 0xffffffffu;

@group(0) @binding(0) var<storage, read_write> memory: array<f32>;

// An operation in a loop does nothing once the loop's scalar, its gate, is 0.
fn isShut(gate: u32) -> bool {
  return gate != NOWHERE && memory[gate] == 0.0;
}
