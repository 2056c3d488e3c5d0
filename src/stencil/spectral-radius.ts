/** Irregular rows can have faster modes than the open grid, by an amount that depends on how they are cut. */
import { innerProduct } from "../numerics/arrays";
import { createRegisters } from "./cpu-stepper";
import type { StencilTable } from "./table";

const [SETTLING, MEASURED] = [16, 6];

/**
 * The size of the largest eigenvalue, by power iteration from the given unknowns. One that stands less than about a
 * tenth above the rest may be missed. `guess` only keeps the numbers in range.
 */
export function spectralRadius(
  table: StencilTable,
  size: number,
  seeds: Iterable<number>,
  guess: number,
): number {
  const { state, advance } = createRegisters(table, size);
  // Any values will do that have no pattern.
  for (const index of seeds) state[size + index] = Math.sin(index * index);
  const normAfter = (pairs: number): number => {
    for (let k = 0; k < pairs; k++) {
      advance(2 * size, 0, size, 1 / guess);
      advance(size, 0, 2 * size, 1 / guess);
    }
    const vector = state.subarray(size, 2 * size);
    return Math.sqrt(innerProduct(vector, vector));
  };
  const before = normAfter(SETTLING);
  return before > 0 ? guess * (normAfter(MEASURED) / before) ** (1 / (2 * MEASURED)) : 0;
}
