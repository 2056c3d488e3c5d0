/** Kernels that take a flat list four values at a time. See `shaders/stream/flat.wgsl`. */
import { listWorkgroups } from "./kernel";

/** The threads in a workgroup, and the vectors that each takes. Which is best depends on the hardware. */
export const QUAD_SHAPES: Record<string, { THREADS: number; TURNS: number }> = {
  "vectors, 64 threads": { THREADS: 64, TURNS: 1 },
  "vectors, 256 threads": { THREADS: 256, TURNS: 1 },
  "vectors, 64 threads of 8": { THREADS: 64, TURNS: 8 },
};

export function quadWorkgroups(values: number, shape: string): [number, number] {
  const { THREADS, TURNS } = QUAD_SHAPES[shape];
  return listWorkgroups(64 * Math.ceil(values / (4 * THREADS * TURNS)));
}
