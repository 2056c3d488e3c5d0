/** The time step's limit, from the operator's own fastest modes. */
import { ritzValues } from "../../numerics/arnoldi";
import { longestStableStep } from "../../numerics/low-storage-rk";
import { startKernels } from "./cpu-stepper";
import type { Operator } from "./data";

const ARNOLDI_STEPS = 30;
/** The estimates approach a crowd of eigenvalues from inside. */
const SAFETY = 0.97;

/** It so takes in slivers, curved sides, the flux, absorbers, conductivity and poles, for which no formula would do. */
export function stableStepOf(operator: Operator, stateSize: number): number {
  const { toResidual, stride, nodes } = operator.shape;
  const { kernels, state } = startKernels(operator, stateSize);
  const rateOf = (vector: Float64Array): Float64Array => {
    state.fill(0).set(vector);
    kernels.stage(1, 0, 1);
    return state.slice(toResidual, 2 * toResidual);
  };
  return stepLimitOf(toResidual, rateOf, (i) => i % stride < nodes);
}

/** `rateOf` applies the operator to a vector of this size, some of whose entries may be mere padding. */
export function stepLimitOf(
  size: number,
  rateOf: (vector: Float64Array) => Float64Array,
  isUsed: (entry: number) => boolean = () => true,
): number {
  let seed = 1;
  const noise = new Float64Array(size).map((_, i) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return isUsed(i) ? seed / 2_147_483_647 - 0.5 : 0;
  });
  // A few products first bring out the fast modes, which may live in a single small element.
  const start = rateOf(rateOf(rateOf(noise)));
  return SAFETY * Math.min(...ritzValues(rateOf, start, ARNOLDI_STEPS).map(longestStableStep));
}
