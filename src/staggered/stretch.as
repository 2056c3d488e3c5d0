// The convolutional absorbing layer of absorber.ts, for the 2D and 3D kernels.
import { add, get, getOne, mul, put } from "../solver/lanes";

// A coefficient varies from lane to lane only in the absorbers across x.
@inline export function coefficient(address: usize, varies: bool): v128 {
  return varies ? get(address) : getOne(address);
}

// What the absorber adds to a difference D: squeeze · D + ψ, with ψ ← decay · ψ + response · D at `memory`.
@inline export function stretch(difference: v128, memory: usize, decay: v128, response: v128, squeeze: v128, left: usize): v128 {
  const psi = add(mul(decay, get(memory)), mul(response, difference));
  put(memory, psi, left);
  return add(mul(squeeze, difference), psi);
}
