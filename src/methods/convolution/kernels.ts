/**
 * The scheme of Jenkinson and Banks for E_tt = c²ΔE − W (E − Ψ), where Ψ is E's past, faded at the rate γ, and Φ is Ψ's.
 * The twin of `shaders/convolution/memory.wgsl`.
 *
 * A pole's terms are Ω² = WΔt², Γ = γΔt, 1 − q with q = exp(−Γ), and θ, the weight of the newest E in Ψ. It stores Φ, and Ψ less
 * θE, so that a ghost's E can be found after its memory. A site's own memory is its three previous values of E.
 */
import code from "../../../shaders/convolution/memory.wgsl?raw";
import {
  laplacian,
  type Memory,
  type MemoryKernels,
  OWN_VALUES,
  SITE_STRIDE,
  TERM_STRIDE,
} from "../../nodal/memory";

/** Leaves −Ω² (E − Ψ) in the first scratch plane. */
function predict({ sites, terms, scratch }: Memory, state: Float64Array): void {
  for (let at = 0; at < sites.length; at += SITE_STRIDE) {
    const E = state[sites[at]];
    let force = 0;
    for (let pole = 0; pole < sites[at + 3]; pole++) {
      const term = TERM_STRIDE * (sites[at + 2] + pole);
      force -= terms[term] * (E - (state[sites[at + 1] + OWN_VALUES + 2 * pole] + terms[term + 3] * E));
    }
    state[scratch[0] + sites[at]] = force;
  }
}

/** The poles' share of (25) or (51), and the recursions (26) or (52). */
function correct(memory: Memory, state: Float64Array, cells: number): void {
  const { sites, terms, scratch } = memory;
  const { ORDER, MEMORY_ORDER } = memory.constants;
  for (let site = 0, at = 0; at < sites.length; site++, at += SITE_STRIDE) {
    const node = sites[at];
    const own = sites[at + 1];
    const E = state[node];
    let omegaSquared = 0;
    let twice = 0;
    for (let pole = 0, stored = own + OWN_VALUES; pole < sites[at + 3]; pole++, stored += 2) {
      const term = TERM_STRIDE * (sites[at + 2] + pole);
      const gamma = terms[term + 1];
      const fade = terms[term + 2];
      const psi = state[stored] + terms[term + 3] * E;
      const phi = state[stored + 1];
      omegaSquared += terms[term];
      twice += terms[term] * (E - 2 * psi + phi);

      const q = 1 - fade;
      const E1 = q * state[own];
      const E2 = q * q * state[own + 1];
      const E3 = q * q * q * state[own + 2];
      const recent = MEMORY_ORDER === 4 ? (23 * E - 11 * E1 + 5 * E2 - E3) / 24 : E / 2;
      state[stored] = psi + (gamma * q * recent - fade * psi);
      state[stored + 1] =
        phi + (gamma * q * (psi + (gamma * (16 * E - 7 * E1 + 4 * E2 - E3)) / 24) - fade * phi);
    }

    state[cells + node] += state[scratch[0] + node];
    if (ORDER === 4)
      state[cells + node] += (2 * laplacian(memory, state, site, scratch[0]) + omegaSquared * twice) / 12;
    state[own + 2] = state[own + 1];
    state[own + 1] = state[own];
    state[own] = E;
  }
}

export const kernels: MemoryKernels = { predict, correct, code };
